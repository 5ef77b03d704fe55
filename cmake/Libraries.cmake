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

# Adds `target`, a shared library linked from Cargo's static `archive`, which exports only the names
# that follow. Cargo's own shared library has no soname, because Cargo makes no libzipwright.so.0
# beside it, and programs linked against it would not start.
function(zipwright_link_shared target archive)
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/${target}")
  file(CONFIGURE OUTPUT "${stem}.c" CONTENT "typedef int cmake_needs_a_source_file;\n")
  add_library(${target} SHARED "${stem}.c")
  add_dependencies(${target} zipwright_cargo)
  set_property(TARGET ${target} PROPERTY LINK_DEPENDS "${archive}")
  if(APPLE)
    list(TRANSFORM ARGN PREPEND "LINKER:-exported_symbol,_" OUTPUT_VARIABLE exports)
    target_link_options(${target} PRIVATE
      "LINKER:-force_load,${archive}" ${exports} LINKER:-dead_strip)
  else()
    # A CMake list has its semicolons where a version script wants them.
    file(CONFIGURE OUTPUT "${stem}.map" CONTENT "{ global: ${ARGN}; local: *; };\n")
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${stem}.map")
    target_link_options(${target} PRIVATE
      "LINKER:--version-script=${stem}.map"
      LINKER:--gc-sections,--strip-debug,--as-needed,-z,relro,-z,now)
    target_link_libraries(${target} PRIVATE -Wl,--whole-archive "${archive}" -Wl,--no-whole-archive)
  endif()
  target_link_libraries(${target} PRIVATE ${zipwright_system_libraries})
endfunction()

zipwright_link_shared(zipwright_shared "${zipwright_archive}" zw_*)
add_library(zipwright::zipwright ALIAS zipwright_shared)
set_target_properties(zipwright_shared PROPERTIES
  OUTPUT_NAME zipwright
  EXPORT_NAME zipwright
  VERSION ${PROJECT_VERSION}
  SOVERSION 0) # The ABI only grows, so this does not follow the version.
target_include_directories(zipwright_shared INTERFACE ${zipwright_headers})
