# The C tests and the examples, as CTest runs them. `cargo test` builds the same sources.

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 11)
add_compile_options(-Wall -Wextra -Werror)
set(reference "${CMAKE_CURRENT_SOURCE_DIR}/reference")

find_package(Threads REQUIRED)
file(GLOB driver_sources CONFIGURE_DEPENDS *.c)
add_executable(zipwright_c_tests ${driver_sources})
target_link_libraries(zipwright_c_tests PRIVATE zipwright::zipwright Threads::Threads)
add_test(NAME c_api COMMAND zipwright_c_tests "${reference}")

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  add_subdirectory(examples)
endif()

if(ZIPWRIGHT_BUILD_COMMAND)
  add_test(NAME command COMMAND "${zipwright_command}" test "${reference}/pkzip-1.01-implode.zip")
endif()
