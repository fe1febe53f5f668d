# Run at every build, so that results name the commit they came from.
execute_process(COMMAND git describe --always --dirty --abbrev=12 WORKING_DIRECTORY "${SOURCE}"
                OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT commit OR NOT EXISTS "${SOURCE}/.git")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${HEADER}" @ONLY CONTENT [[
#define TEPLO_VERSION "@VERSION@"
#define TEPLO_COMMIT "@commit@"
#define TEPLO_HDF5_VERSION "@HDF5@"
#define TEPLO_VTK_VERSION "@VTK@"
]])
