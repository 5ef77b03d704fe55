# Cargo compiles zipwright. This file gives the result a soname, installs it, and offers it to
# other CMake projects as zipwright::zipwright and zipwright::static.
cmake_minimum_required(VERSION 3.21)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(zipwright
  VERSION ${version}
  DESCRIPTION "A ZIP library that opens every archive since PKZIP 0.80"
  LANGUAGES C)

option(ZIPWRIGHT_BUILD_COMMAND "Build the zipwright command" ${PROJECT_IS_TOP_LEVEL})
option(ZIPWRIGHT_BUILD_COMPAT "Build the drop-ins for minizip and libzip" ${PROJECT_IS_TOP_LEVEL})
option(ZIPWRIGHT_BUILD_TESTS "Build the C tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(ZIPWRIGHT_INSTALL "Add zipwright's files to the installation" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Where libraries go, below the prefix")
endif()
include(GNUInstallDirs)

set(zipwright_drop_ins "")
if(ZIPWRIGHT_BUILD_COMPAT)
  set(zipwright_drop_ins minizip libzip)
endif()

include(cmake/Cargo.cmake)
include(cmake/Libraries.cmake)
include(cmake/Compat.cmake)

if(ZIPWRIGHT_INSTALL)
  include(cmake/Install.cmake)
endif()

if(ZIPWRIGHT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(c-tests)
endif()

foreach(name IN LISTS zipwright_drop_ins)
  add_subdirectory(bindings/${name})
endforeach()
