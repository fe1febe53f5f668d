teplo_library(time FOLDER time)
teplo_library(parallel FOLDER parallel MPI::MPI_CXX PkgConfig::PETSC)
teplo_library(materials FOLDER materials PRIVATE Boost::headers)
teplo_library(ground FOLDER ground teplo_materials teplo_mesh teplo_parallel teplo_time)
