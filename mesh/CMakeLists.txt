teplo_library(mesh PRIVATE Eigen3::Eigen)
