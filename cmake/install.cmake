# What `cmake --install` and CPack ship.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS lazyta lazyta-certify)
install(FILES docs/lazyta.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(FILES benchmarks/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/benchmarks)
install(DIRECTORY docs examples TYPE DOC PATTERN lazyta.1 EXCLUDE PATTERN build EXCLUDE)

# The library and its CMake package.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lazyta)
install(DIRECTORY include/lazyta TYPE INCLUDE)
install(TARGETS lazyta_api lazyta_checker lazyta_semantics lazyta_steps lazyta_frontend lazyta_zones
        EXPORT lazyta-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT lazyta-targets NAMESPACE lazyta:: DESTINATION ${package_folder})
write_basic_package_version_file(lazyta-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/lazyta-config.cmake ${PROJECT_BINARY_DIR}/lazyta-config-version.cmake
        DESTINATION ${package_folder})

# verifyta always exists in a folder of its own, and beside lazyta only where the name is free. A staged installation
# (DESTDIR) cannot know that, and leaves it to the package's scripts.
set(stand_in_folder ${CMAKE_INSTALL_LIBEXECDIR}/lazyta)
file(RELATIVE_PATH program ${CMAKE_INSTALL_FULL_LIBEXECDIR}/lazyta ${CMAKE_INSTALL_FULL_BINDIR}/lazyta)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/packaging)
file(CREATE_LINK ${program} ${PROJECT_BINARY_DIR}/packaging/verifyta SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/packaging/verifyta DESTINATION ${stand_in_folder})
install(TARGETS lazyta_4_1 DESTINATION ${stand_in_folder}/verifyta-4.1)
string(CONFIGURE [[
  if("$ENV{DESTDIR}" STREQUAL "")
    get_filename_component(bin "@CMAKE_INSTALL_BINDIR@" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
    get_filename_component(own "@stand_in_folder@" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
    execute_process(COMMAND sh "@PROJECT_SOURCE_DIR@/cmake/link-verifyta.sh" "${bin}" "${own}"
                    COMMAND_ERROR_IS_FATAL ANY)
    if(IS_SYMLINK "${bin}/verifyta")
      file(READ_SYMLINK "${bin}/verifyta" linked)
      if(linked STREQUAL "lazyta")
        list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${bin}/verifyta")
      endif()
    endif()
  endif()
]] link_code @ONLY)
install(CODE "${link_code}")

# The Debian package.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/link-verifyta.sh)
file(READ cmake/link-verifyta.sh link_verifyta)
foreach(script postinst prerm)
  configure_file(cmake/debian/${script}.in packaging/${script} @ONLY)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/packaging/${script})
endforeach()
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The lazyta project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "lazyta reads UPPAAL's models and queries unchanged, and stands in for verifyta.
The package also holds its certificate checker and its C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libpugixml-dev")  # For users of the library.
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
