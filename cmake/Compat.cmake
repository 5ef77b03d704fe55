# The drop-in libraries. Each bindings/NAME holds the crate zipwright-NAME, which Cargo builds as a
# static library, its headers in include/, and a CMakeLists.txt that calls this function:
#
#   zipwright_add_drop_in(
#     LIBRARY zip            makes libzip.so.N, libzip.a, and the target zipwright::zip
#     SOVERSIONS 4 5         one shared library for each; -lzip finds the first
#     EXPORTS zip_*          the only global names; * is a wildcard
#     PACKAGE libzip         the name for pkg-config and find_package
#     VERSION 1.11.0         the version that they report
#     TARGET libzip::zip     what find_package defines, with TARGET_static beside it
#     [INCLUDE_SUBDIR dir])  a folder of include/ that also goes on the search path
#
# The libraries are built in compat/, and installed in zipwright/compat below the library folder,
# where they shadow nothing until that folder is put on a search path.

include(CMakePackageConfigHelpers)

set(zipwright_compat_build "${PROJECT_BINARY_DIR}/compat")
set(zipwright_compat_install "${CMAKE_INSTALL_LIBDIR}/zipwright/compat")
file(MAKE_DIRECTORY "${zipwright_compat_build}")

function(zipwright_add_drop_in)
  cmake_parse_arguments(PARSE_ARGV 0 arg
    "" "LIBRARY;PACKAGE;VERSION;TARGET;INCLUDE_SUBDIR" "SOVERSIONS;EXPORTS")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  set(archive "${PROJECT_BINARY_DIR}/libzipwright_${name}.a")
  set(headers "${CMAKE_CURRENT_SOURCE_DIR}/include")

  foreach(soversion IN LISTS arg_SOVERSIONS)
    set(target zipwright_${name}_${soversion})
    zipwright_link_shared(${target} "${archive}" ${arg_EXPORTS})
    set_target_properties(${target} PROPERTIES
      OUTPUT_NAME ${arg_LIBRARY}
      SUFFIX ".so.${soversion}"
      LIBRARY_OUTPUT_DIRECTORY "${zipwright_compat_build}")
    if(APPLE)
      set_target_properties(${target} PROPERTIES SUFFIX ".${soversion}.dylib")
    endif()
    target_include_directories(${target} INTERFACE "${headers}" "${headers}/${arg_INCLUDE_SUBDIR}")
    list(APPEND shared_targets ${target})
  endforeach()

  list(GET shared_targets 0 first)
  add_library(zipwright::${arg_LIBRARY} ALIAS ${first})
  get_target_property(suffix ${first} SUFFIX)
  set(soname "lib${arg_LIBRARY}${suffix}")
  set(link "${zipwright_compat_build}/lib${arg_LIBRARY}${CMAKE_SHARED_LIBRARY_SUFFIX}")
  file(CREATE_LINK "${soname}" "${link}" SYMBOLIC)

  set(static "${zipwright_compat_build}/lib${arg_LIBRARY}.a")
  zipwright_seal_archive("${archive}" "${static}" ${arg_EXPORTS})
  add_custom_target(zipwright_${name}_static ALL DEPENDS "${static}")
  add_dependencies(zipwright_${name}_static zipwright_cargo)

  if(NOT ZIPWRIGHT_INSTALL)
    return()
  endif()
  list(TRANSFORM zipwright_system_libraries PREPEND -l OUTPUT_VARIABLE private_libraries)
  list(JOIN private_libraries " " private_libraries)
  set(templates "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  set(package "${CMAKE_CURRENT_BINARY_DIR}/${arg_PACKAGE}")
  configure_file("${templates}/compat.pc.in" "${package}.pc" @ONLY)
  configure_file("${templates}/compat-config.cmake.in" "${package}-config.cmake" @ONLY)
  write_basic_package_version_file("${package}-config-version.cmake"
    VERSION ${arg_VERSION} COMPATIBILITY AnyNewerVersion)

  install(TARGETS ${shared_targets} DESTINATION "${zipwright_compat_install}")
  install(FILES "${link}" "${static}" DESTINATION "${zipwright_compat_install}")
  install(DIRECTORY "${headers}" DESTINATION "${zipwright_compat_install}")
  install(FILES "${package}.pc" DESTINATION "${zipwright_compat_install}/pkgconfig")
  install(FILES "${package}-config.cmake" "${package}-config-version.cmake"
    DESTINATION "${zipwright_compat_install}/cmake")
endfunction()

# Makes `sealed` from `archive`, with only the names that follow left global. It can then be linked
# beside libzipwright.a, another drop-in or any other Rust library.
function(zipwright_seal_archive archive sealed)
  if(APPLE)
    set(commands COMMAND "${CMAKE_COMMAND}" -E copy "${archive}" "${sealed}")
  else()
    list(TRANSFORM ARGN PREPEND --keep-global-symbol= OUTPUT_VARIABLE kept)
    set(commands
      COMMAND "${CMAKE_LINKER}" -r --strip-debug --force-group-allocation
        --whole-archive "${archive}" -o sealed.o
      COMMAND "${CMAKE_OBJCOPY}" --wildcard ${kept} -R .llvmbc -R .llvmcmd sealed.o
      COMMAND "${CMAKE_COMMAND}" -E rm -f "${sealed}"
      COMMAND "${CMAKE_AR}" rcs "${sealed}" sealed.o
      COMMAND "${CMAKE_COMMAND}" -E rm sealed.o)
  endif()
  add_custom_command(OUTPUT "${sealed}" ${commands} DEPENDS "${archive}" VERBATIM)
endfunction()
