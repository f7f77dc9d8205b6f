cmake_minimum_required(VERSION 3.20)
project(taico VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Very fast simulation of Markov chains, queues and interconnects")

option(TAICO_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(TAICO_FUZZ "Build for libFuzzer, as scripts/fuzz does" OFF)
option(TAICO_WERROR "Treat the compiler's warnings as errors" OFF)
option(TAICO_TESTS "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay in every build.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET gsl jansson libutf8proc libxxhash)
find_package(MPI REQUIRED COMPONENTS C)
find_library(METIS_LIBRARY metis REQUIRED)
find_library(CONTEXT_LIBRARY NAMES libboost_context.a boost_context REQUIRED)

add_compile_definitions(_GNU_SOURCE)
# Fused multiply-adds would make thresholds, and so counters, differ between processors.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wno-psabi -ffp-contract=off)
if(TAICO_WERROR)
  add_compile_options(-Werror)
endif()
if(TAICO_SANITIZE)
  add_compile_options(-g1 -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined,float-cast-overflow)
endif()
if(TAICO_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# It is linked with the user's program, which has no sanitizers.
file(GLOB MGEN_SOURCES CONFIGURE_DEPENDS models/nsim/runtime/*.c)
add_library(mgen STATIC ${MGEN_SOURCES})
set_target_properties(mgen PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_compile_options(mgen PRIVATE -g0 -fno-sanitize=all -fno-lto -U_FORTIFY_SOURCE -fcf-protection=none)

file(GLOB EMBEDDED RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS
  rtl/*.v translator/verilog/*.in translator/vector/runtime/* cosim/harness/* cosim/virtual/*
  boards/*.json boards/templates/* translator/diagram/*.in cli/report/* cli/*.in
  translator/hncc/runtime/* models/eos/microcode/*
  models/nsim/presets/* models/nsim/runtime/*mpi.h models/nsim/runtime/wrapped.txt
  models/nsim/runtime/rank.ld)
add_custom_command(OUTPUT embedded_files.c
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${EMBEDDED}"
          "-DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.c" "-DARCHIVE=$<TARGET_FILE:mgen>"
          -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
  DEPENDS ${EMBEDDED} mgen cmake/embed.cmake cmake/embedded_files.c.in
  VERBATIM)

# One library for each layer, made of the C files in FOLDERS, and able to use those in USES.
function(add_layer name)
  cmake_parse_arguments(LAYER "" "" "FOLDERS;USES" ${ARGN})
  list(TRANSFORM LAYER_FOLDERS APPEND "/*.c")
  file(GLOB sources CONFIGURE_DEPENDS ${LAYER_FOLDERS})
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${LAYER_USES})
endfunction()

add_layer(taico_support FOLDERS support
  USES PkgConfig::LIBRARIES Threads::Threads MPI::MPI_C ${METIS_LIBRARY} ${CONTEXT_LIBRARY}
       ${CMAKE_DL_LIBS} m)
target_sources(taico_support PRIVATE embedded_files.c)
target_include_directories(taico_support PUBLIC "${PROJECT_SOURCE_DIR}" include)
add_layer(taico_pdes FOLDERS models/pdes models/pdes/sync USES taico_support)
add_layer(taico_translator
  FOLDERS translator translator/taico translator/prism translator/model translator/network
          translator/circuit translator/diagram translator/split translator/vector translator/verilog
          translator/hncc translator/c
  USES taico_support)
add_layer(taico_models
  FOLDERS models/markov models/markov/chain models/markov/rare models/markov/solve
          models/markov/check models/pdes/workloads models/pdes/queues models/hncc models/eos
          models/nsim
  USES taico_translator taico_pdes)
add_layer(taico_cosim FOLDERS cosim USES taico_models)
add_layer(taico_boards FOLDERS boards USES taico_translator)

# The public library shows only the names of include/taico/, so that none clashes with a user's.
set_target_properties(taico_support taico_pdes PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(taico_support PRIVATE -fno-semantic-interposition)
target_compile_options(taico_pdes PRIVATE -fno-semantic-interposition)
add_library(libtaico SHARED models/pdes/run.c)
set_target_properties(libtaico PROPERTIES OUTPUT_NAME taico SOVERSION 0)
target_link_libraries(libtaico PRIVATE taico_pdes)
target_include_directories(libtaico PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_options(libtaico PRIVATE "LINKER:--as-needed,-Bsymbolic-functions"
  "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/libtaico.map" "LINKER:-u,taico_send")

file(GLOB CLI_SOURCES CONFIGURE_DEPENDS cli/*.c)
add_executable(taico ${CLI_SOURCES})
target_compile_definitions(taico PRIVATE TAICO_VERSION="${PROJECT_VERSION}")
target_link_libraries(taico PRIVATE taico_cosim taico_boards)

include(packaging/install.cmake)

if(TAICO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
