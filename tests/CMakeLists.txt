pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

set(TAICO_TEST_CACHE "${PROJECT_BINARY_DIR}/test-cache" CACHE PATH "Where tests keep compiled models")
set(TEST_ENVIRONMENT "TAICO=$<TARGET_FILE:taico>" "TAICO_CACHE=${TAICO_TEST_CACHE}"
    PYTHONDONTWRITEBYTECODE=1)
if(TAICO_SANITIZE)
  list(APPEND TEST_ENVIRONMENT TAICO_SANITIZED=1)
endif()
# Verilator compiles the same run-time library for every model, and its makefiles can use ccache.
find_program(CCACHE ccache REQUIRED)
list(APPEND TEST_ENVIRONMENT "OBJCACHE=${CCACHE}" "CCACHE_DIR=${TAICO_TEST_CACHE}-objects")

# unit/ tests the libraries, and system/ the program, as users run it. A new file is a new test.
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS unit_tests)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE taico_cosim taico_boards PkgConfig::CMOCKA)
  add_test(NAME unit.${name} COMMAND ${name})
  set_tests_properties(unit.${name} PROPERTIES ENVIRONMENT "${TEST_ENVIRONMENT}" TIMEOUT 300
                       LABELS unit)
endforeach()

file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(source IN LISTS system_tests)
  get_filename_component(name "${source}" NAME_WE)
  add_test(NAME system.${name} COMMAND Python3::Interpreter -m unittest ${name}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/system")
  set_tests_properties(system.${name} PROPERTIES ENVIRONMENT "${TEST_ENVIRONMENT}" TIMEOUT 900)
endforeach()

# These spend their time in outside tools or in users' code, so the sanitizers would learn nothing.
set_tests_properties(system.test_bitstream system.test_install system.test_net_mpi system.test_rtl PROPERTIES LABELS tools)
# These spend it in taico's own code, so by default they run under the sanitizers alone.
foreach(name checkpoint cli errors hncc_errors intervals language link microcode net_errors net_outputs
        network_errors prism_language random_meaning rare studies synth text transient trouble)
  set_tests_properties(system.test_${name} PROPERTIES LABELS sanitized)
endforeach()
# The longest start first.
set_tests_properties(system.test_bitstream PROPERTIES COST 1000)
set_tests_properties(system.test_random_engines system.test_virtual system.test_checkpoint
                     system.test_rare PROPERTIES COST 500)

# Random event models: against the public library, and with the kernel under ThreadSanitizer, which
# cannot be combined with the other sanitizers.
add_executable(chaos pdes/chaos.c)
target_link_libraries(chaos PRIVATE libtaico)
if(NOT TAICO_SANITIZE)
  get_target_property(KERNEL_SOURCES taico_pdes SOURCES)
  add_executable(chaos_races pdes/chaos.c ${KERNEL_SOURCES})
  target_link_libraries(chaos_races PRIVATE taico_support -fsanitize=thread)
  target_compile_options(chaos_races PRIVATE -g1 -O1 -fsanitize=thread)
endif()

if(TAICO_FUZZ)
  add_subdirectory(fuzz)
endif()
