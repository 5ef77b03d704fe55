# Installs the command, and the links that call it by its legacy names.

install(PROGRAMS "${zipwright_command}" TYPE BIN)

# The links are relative, and in a folder of their own, so they shadow nothing until it is on PATH.
set(legacy_dir "${CMAKE_INSTALL_LIBEXECDIR}/zipwright")
file(RELATIVE_PATH legacy_target
  "${CMAKE_INSTALL_FULL_LIBEXECDIR}/zipwright" "${CMAKE_INSTALL_FULL_BINDIR}/zipwright")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/legacy")
foreach(name IN ITEMS unzip zipinfo zip pkzip pkunzip)
  file(CREATE_LINK "${legacy_target}" "${PROJECT_BINARY_DIR}/legacy/${name}" SYMBOLIC)
endforeach()
install(DIRECTORY "${PROJECT_BINARY_DIR}/legacy/" DESTINATION "${legacy_dir}")
