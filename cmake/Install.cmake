# The installation. No file in it names the prefix, so it can be moved.

include(CMakePackageConfigHelpers)

install(FILES include/zipwright.h include/zipwright.hpp TYPE INCLUDE)
install(FILES "${zipwright_archive}" TYPE LIB)
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/zipwright")
install(TARGETS zipwright_shared zipwright_static EXPORT zipwright)
if(ZIPWRIGHT_BUILD_COMMAND)
  include(cmake/InstallCommand.cmake)
endif()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/zipwright")
set(package_version "${PROJECT_BINARY_DIR}/zipwright-config-version.cmake")
write_basic_package_version_file("${package_version}" COMPATIBILITY AnyNewerVersion)
install(FILES "${package_version}" DESTINATION "${package_dir}")
install(EXPORT zipwright
  NAMESPACE zipwright:: FILE zipwright-config.cmake DESTINATION "${package_dir}")

file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
cmake_path(APPEND pc_libdir "\${prefix}" "${CMAKE_INSTALL_LIBDIR}")
cmake_path(APPEND pc_includedir "\${prefix}" "${CMAKE_INSTALL_INCLUDEDIR}")
list(TRANSFORM zipwright_system_libraries PREPEND -l OUTPUT_VARIABLE pc_private_libraries)
list(JOIN pc_private_libraries " " pc_private_libraries)
configure_file(cmake/zipwright.pc.in zipwright.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/zipwright.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
