cmake_minimum_required(VERSION 3.20)
project(controller LANGUAGES CXX)

find_package(teplo REQUIRED)
add_executable(controller controller.cpp)
target_link_libraries(controller PRIVATE teplo::teplo)
