# Builds the examples against both libraries. It also stands alone, as a model for a project that
# uses zipwright: an installed copy by default, or the source tree with -DZIPWRIGHT_SOURCE=FOLDER.
cmake_minimum_required(VERSION 3.21)
project(zipwright_examples LANGUAGES C CXX)

if(ZIPWRIGHT_SOURCE AND PROJECT_IS_TOP_LEVEL)
  add_subdirectory("${ZIPWRIGHT_SOURCE}" zipwright)
elseif(PROJECT_IS_TOP_LEVEL)
  find_package(zipwright 0.1 REQUIRED)
endif()

enable_testing()
set(archive "${PROJECT_SOURCE_DIR}/../reference/pkzip-1.01-implode.zip")

function(add_example name source expected_output)
  foreach(library zipwright static)
    set(example example_${name}_${library})
    add_executable(${example} ${source})
    target_compile_options(${example} PRIVATE -Wall -Wextra -Werror)
    target_link_libraries(${example} PRIVATE zipwright::${library})
    list(TRANSFORM ARGN REPLACE "^OUTPUT$" "${example}.out" OUTPUT_VARIABLE arguments)
    add_test(NAME ${example} COMMAND ${example} ${arguments})
    set_tests_properties(${example} PROPERTIES PASS_REGULAR_EXPRESSION "${expected_output}")
  endforeach()
endfunction()

add_example(extract extract.c "extracted" "${archive}" OUTPUT)
add_example(create create.c "wrote" OUTPUT "${archive}")
add_example(list list.cpp "70021 LEDGER.TXT" "${archive}")
