# What `cmake --install` and the Debian package hold. All of it may be moved as a whole.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(PACKAGING "${CMAKE_CURRENT_LIST_DIR}")

add_custom_command(OUTPUT taico.1 COMMAND taico --man > taico.1.part
  COMMAND "${CMAKE_COMMAND}" -E rename taico.1.part taico.1 DEPENDS taico)
add_custom_target(manual ALL DEPENDS taico.1)

# One file for pkg-config serves the build folder, and the other is installed.
set(PC_LIBDIR "${PROJECT_BINARY_DIR}")
set(PC_INCLUDEDIR "${PROJECT_SOURCE_DIR}/include")
configure_file("${PACKAGING}/taico.pc.in" taico.pc @ONLY)
file(RELATIVE_PATH includes "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
set(PC_LIBDIR "\${pcfiledir}/..")
set(PC_INCLUDEDIR "\${libdir}/${includes}")
configure_file("${PACKAGING}/taico.pc.in" installed/taico.pc @ONLY)
write_basic_package_version_file(installed/taico-config-version.cmake COMPATIBILITY AnyNewerVersion)

set_target_properties(libtaico PROPERTIES EXPORT_NAME taico)
install(TARGETS taico)
install(TARGETS libtaico EXPORT taico-config INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT taico-config NAMESPACE taico:: DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/taico")
install(FILES "${PROJECT_BINARY_DIR}/installed/taico-config-version.cmake"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/taico")
install(FILES "${PROJECT_BINARY_DIR}/installed/taico.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(DIRECTORY include/taico TYPE INCLUDE)
install(PROGRAMS scripts/setup-boards TYPE BIN RENAME taico-setup-boards)
install(FILES "${PROJECT_BINARY_DIR}/taico.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PACKAGING}/taico.bash" RENAME taico
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The taico project")
set(CPACK_PACKAGE_DESCRIPTION "taico turns a model into vector C and Verilog, and says how sure each answer is.
It also has a parallel discrete-event kernel, which is a C library too.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "openmpi-bin, verilator, g++, make, iverilog, yosys, nextpnr-ice40, fpga-icestorm, openfpgaloader, python3-venv")
include(CPack)
