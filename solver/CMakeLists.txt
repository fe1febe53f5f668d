# Each line gives a folder the only others that it can include. What follows PRIVATE is not passed on to its users.

# Plain data and formulas, with no MPI, PETSc or YAML.
teplo_library(time)
teplo_library(archive)
teplo_library(materials PRIVATE Boost::headers)
teplo_library(weather teplo_time)
teplo_library(case teplo_materials teplo_mesh teplo_weather)
teplo_library(store teplo_archive teplo_case)
teplo_library(liquid teplo_store)
teplo_library(plant teplo_store PRIVATE teplo_liquid Boost::headers)

# The readers.
teplo_library(tables teplo_case PRIVATE Boost::headers Iconv::Iconv PkgConfig::ZIP pugixml::pugixml)
teplo_library(input teplo_tables PRIVATE teplo_plant Boost::headers nlohmann_json::nlohmann_json yaml-cpp::yaml-cpp)

# The stores.
teplo_library(parallel MPI::MPI_CXX PkgConfig::PETSC)
teplo_library(linear teplo_mesh teplo_parallel)
teplo_library(ground teplo_archive teplo_case teplo_linear)
teplo_library(groundwater teplo_ground teplo_store)
teplo_library(exchangers teplo_ground teplo_store Boost::headers PRIVATE Eigen3::Eigen)
teplo_library(tank teplo_exchangers teplo_liquid PRIVATE Eigen3::Eigen)
teplo_library(spatial teplo_tank teplo_groundwater teplo_postprocess)
teplo_library(lumped teplo_tank PRIVATE Eigen3::Eigen)

# Runs. The date of a checkpoint is text, which tables reads.
teplo_library(simulation teplo_lumped teplo_plant teplo_spatial nlohmann_json::nlohmann_json PRIVATE teplo_tables Threads::Threads)
teplo_library(studies teplo_input teplo_simulation PRIVATE Eigen3::Eigen)

add_custom_target(teplo_version BYPRODUCTS "${CMAKE_CURRENT_BINARY_DIR}/teplo_version.hpp" COMMAND "${CMAKE_COMMAND}"
                  "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DHEADER=${CMAKE_CURRENT_BINARY_DIR}/teplo_version.hpp"
                  "-DVERSION=${PROJECT_VERSION}" "-DHDF5=${HDF5_VERSION}" "-DVTK=${TEPLO_VTK_VERSION}"
                  -P "${CMAKE_CURRENT_SOURCE_DIR}/simulation/version.cmake" VERBATIM)
add_dependencies(teplo_simulation teplo_version)
target_include_directories(teplo_simulation PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

file(GLOB app_sources CONFIGURE_DEPENDS app/*.cpp)
add_executable(teplo ${app_sources})
# Inlined into its callers, the own operator delete looks like a mismatch to GCC.
set_source_files_properties(app/large_pages.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
teplo_expose(teplo app "${CMAKE_CURRENT_SOURCE_DIR}/app")
target_link_libraries(teplo PRIVATE teplo_studies CLI11::CLI11)
target_compile_definitions(teplo PRIVATE "TEPLO_PYTHON=\"${TEPLO_PYTHON}\"")
set_target_properties(teplo PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# The installed library shows one header, which needs nothing but the standard library.
add_library(teplo_api SHARED api/simulation.cpp)
teplo_expose(teplo_api teplo "${CMAKE_CURRENT_SOURCE_DIR}/api")
target_include_directories(teplo_api INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(teplo_api PRIVATE teplo_input teplo_simulation)
target_link_options(teplo_api PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map")
set_target_properties(teplo_api PROPERTIES OUTPUT_NAME teplo EXPORT_NAME teplo VERSION "${PROJECT_VERSION}" SOVERSION 0)
