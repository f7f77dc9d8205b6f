# Builds the example against an installed taico.
cmake_minimum_required(VERSION 3.20)
project(ring LANGUAGES C)

find_package(taico 0.1 REQUIRED)
add_executable(ring ring.c)
target_link_libraries(ring PRIVATE taico::taico)
