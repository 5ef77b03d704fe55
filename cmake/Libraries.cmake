# Defines zipwright::static and zipwright::zipwright.

# What Rust's standard library needs, besides what the C compiler links anyway.
set(zipwright_system_libraries pthread ${CMAKE_DL_LIBS} m)
set(zipwright_headers
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")

add_library(zipwright_static INTERFACE)
add_library(zipwright::static ALIAS zipwright_static)
add_dependencies(zipwright_static zipwright_cargo)
set_target_properties(zipwright_static PROPERTIES EXPORT_NAME static)
target_include_directories(zipwright_static INTERFACE ${zipwright_headers})
cmake_path(APPEND installed_archive "$<INSTALL_PREFIX>" "${CMAKE_INSTALL_LIBDIR}" libzipwright.a)
target_link_libraries(zipwright_static INTERFACE
  "$<BUILD_INTERFACE:${zipwright_archive}>"
  "$<INSTALL_INTERFACE:${installed_archive}>"
  ${zipwright_system_libraries})

# The shared library is linked here, from the static one. Cargo's own has no soname, because Cargo
# makes no libzipwright.so.0 beside it, and programs linked against it would not start.
set(empty_source "${PROJECT_BINARY_DIR}/zipwright_shared.c")
file(CONFIGURE OUTPUT "${empty_source}" CONTENT "typedef int cmake_needs_a_source_file;\n")
add_library(zipwright_shared SHARED "${empty_source}")
add_library(zipwright::zipwright ALIAS zipwright_shared)
add_dependencies(zipwright_shared zipwright_cargo)
set_target_properties(zipwright_shared PROPERTIES
  OUTPUT_NAME zipwright
  EXPORT_NAME zipwright
  VERSION ${PROJECT_VERSION}
  SOVERSION 0 # The ABI only grows, so this does not follow the version.
  LINK_DEPENDS "${zipwright_archive}")
target_include_directories(zipwright_shared INTERFACE ${zipwright_headers})
if(APPLE)
  target_link_options(zipwright_shared PRIVATE
    "LINKER:-force_load,${zipwright_archive}" "LINKER:-exported_symbol,_zw_*" LINKER:-dead_strip)
else()
  target_link_options(zipwright_shared PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map"
    LINKER:--gc-sections,--strip-debug,--as-needed,-z,relro,-z,now)
  target_link_libraries(zipwright_shared PRIVATE
    -Wl,--whole-archive "${zipwright_archive}" -Wl,--no-whole-archive)
endif()
target_link_libraries(zipwright_shared PRIVATE ${zipwright_system_libraries})
