# Defines zipwright_cargo, the target that runs Cargo, and the paths of what it makes:
# zipwright_archive and zipwright_command. It also makes libzipwright_NAME.a for each drop-in.

find_program(ZIPWRIGHT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)

# On its own, the project shares Cargo's usual folder, so nothing is compiled twice. Inside another
# project, or in a read-only checkout, it leaves the source tree alone.
execute_process(COMMAND test -w "${PROJECT_SOURCE_DIR}" RESULT_VARIABLE source_is_read_only)
if(PROJECT_IS_TOP_LEVEL AND NOT source_is_read_only)
  set(default_target_dir "${PROJECT_SOURCE_DIR}/target")
else()
  set(default_target_dir "${PROJECT_BINARY_DIR}/target")
endif()
set(ZIPWRIGHT_CARGO_TARGET_DIR "${default_target_dir}" CACHE PATH "Cargo's target directory")
set(ZIPWRIGHT_CARGO_PROFILE release CACHE STRING "Cargo's profile: release or dev")
set(ZIPWRIGHT_CARGO_TARGET "" CACHE STRING "Rust's target triple, to cross-compile")
set(ZIPWRIGHT_CARGO_FLAGS "" CACHE STRING "More arguments for `cargo build`, as a CMake list")

if(CMAKE_CROSSCOMPILING AND NOT ZIPWRIGHT_CARGO_TARGET)
  message(FATAL_ERROR "To cross-compile, set ZIPWRIGHT_CARGO_TARGET to Rust's target triple")
endif()

set(cargo_arguments --locked --package zipwright
  --profile "${ZIPWRIGHT_CARGO_PROFILE}" --target-dir "${ZIPWRIGHT_CARGO_TARGET_DIR}")
set(cargo_output "${ZIPWRIGHT_CARGO_TARGET_DIR}")
if(ZIPWRIGHT_CARGO_TARGET)
  list(APPEND cargo_arguments --target "${ZIPWRIGHT_CARGO_TARGET}")
  cmake_path(APPEND cargo_output "${ZIPWRIGHT_CARGO_TARGET}")
endif()
if(ZIPWRIGHT_CARGO_PROFILE STREQUAL "dev")
  cmake_path(APPEND cargo_output debug)
else()
  cmake_path(APPEND cargo_output "${ZIPWRIGHT_CARGO_PROFILE}")
endif()

set(zipwright_archive "${PROJECT_BINARY_DIR}/libzipwright.a")
set(zipwright_command "${PROJECT_BINARY_DIR}/zipwright")
set(cargo_products "${cargo_output}/libzipwright.a")
set(copied_products "${zipwright_archive}")
if(ZIPWRIGHT_BUILD_COMMAND)
  list(APPEND cargo_products "${cargo_output}/zipwright")
  list(APPEND copied_products "${zipwright_command}")
else()
  list(APPEND cargo_arguments --lib)
endif()
foreach(name IN LISTS zipwright_drop_ins)
  list(APPEND cargo_arguments --package zipwright-${name})
  list(APPEND cargo_products "${cargo_output}/libzipwright_${name}.a")
  list(APPEND copied_products "${PROJECT_BINARY_DIR}/libzipwright_${name}.a")
endforeach()

# Cargo runs on every build, since only it knows what is out of date. An unchanged product is not
# copied, so nothing that depends on it is linked again.
add_custom_target(zipwright_cargo ALL
  COMMAND "${ZIPWRIGHT_CARGO}" build ${cargo_arguments} ${ZIPWRIGHT_CARGO_FLAGS}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${cargo_products} "${PROJECT_BINARY_DIR}"
  BYPRODUCTS ${copied_products}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
