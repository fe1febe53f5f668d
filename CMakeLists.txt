cmake_minimum_required(VERSION 3.20)
project(teplo VERSION 0.1.0 DESCRIPTION "Finite-volume solver for heat stored underground" LANGUAGES C CXX)

option(TEPLO_VTK "Write VTK files, through the VTK library" ON)
option(TEPLO_TESTS "Build the tests" ON)
set(TEPLO_PYTHON "python3" CACHE STRING "The Python that reports and tests try first")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# A folder is compiled as one source, which parses its headers once and takes a third of the time. So even the names
# that a file keeps to itself must differ within its folder.
option(CMAKE_UNITY_BUILD "Compile each folder as one source" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
# Without fused multiply-add, every vector width rounds a cell's arithmetic alike. Without traps, which change no
# result, loops that choose between two values are vectorised too.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fopenmp-simd -ffp-contract=off -fno-math-errno
                    -fno-trapping-math -fno-semantic-interposition)

# GCC 12 sees overlaps in plain string assignments (its bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
add_link_options(LINKER:--as-needed)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "GCC ${CMAKE_CXX_COMPILER_VERSION} lacks parts of C++20. Load version 11 or later.")
endif()

include(GNUInstallDirs)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(PkgConfig REQUIRED)
if(DEFINED ENV{PETSC_DIR})
  set(ENV{PKG_CONFIG_PATH} "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc petsc)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "The HDF5 found is serial. Point HDF5_ROOT at one built with MPI.")
endif()
# Only Boost's headers are used, and those may come without its CMake files.
find_path(BOOST_HEADERS boost/crc.hpp HINTS ENV BOOST_ROOT ENV Boost_ROOT PATH_SUFFIXES include REQUIRED)
add_library(Boost::headers INTERFACE IMPORTED)
target_include_directories(Boost::headers INTERFACE "${BOOST_HEADERS}")
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
# Its target has this name from version 0.8 on.
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp INTERFACE IMPORTED)
  target_link_libraries(yaml-cpp::yaml-cpp INTERFACE yaml-cpp)
endif()

# Lets a target, and those who link to it, include a folder's headers as "name/header.hpp". No one else can, so an
# include against the flow of data fails to build.
function(teplo_expose target name folder)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/${name}")
  file(CREATE_LINK "${folder}" "${PROJECT_BINARY_DIR}/include/${name}/${name}" SYMBOLIC)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/${name}>")
endfunction()

# Makes the current folder, or its subfolder of that name, the library teplo_NAME. Further arguments are linked.
function(teplo_library name)
  set(folder "${CMAKE_CURRENT_SOURCE_DIR}")
  if(IS_DIRECTORY "${folder}/${name}")
    string(APPEND folder "/${name}")
  endif()
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  add_library(teplo_${name} STATIC ${sources})
  teplo_expose(teplo_${name} ${name} "${folder}")
  target_link_libraries(teplo_${name} PUBLIC fmt::fmt ${ARGN})
endfunction()

add_subdirectory(mesh)
add_subdirectory(postprocess)
add_subdirectory(solver)
include(scripts/package.cmake)

if(TEPLO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
