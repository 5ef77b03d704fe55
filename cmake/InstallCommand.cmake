# Installs the command, the links that call it by its legacy names, its manual and its completions.

install(PROGRAMS "${zipwright_command}" TYPE BIN)

# The links are relative, and in a folder of their own, so they shadow nothing until it is on PATH.
set(legacy_dir "${CMAKE_INSTALL_LIBEXECDIR}/zipwright")
file(RELATIVE_PATH legacy_target
  "${CMAKE_INSTALL_FULL_LIBEXECDIR}/zipwright" "${CMAKE_INSTALL_FULL_BINDIR}/zipwright")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/legacy")
foreach(name IN ITEMS unzip zipinfo funzip zip pkzip pkunzip)
  file(CREATE_LINK "${legacy_target}" "${PROJECT_BINARY_DIR}/legacy/${name}" SYMBOLIC)
endforeach()
install(DIRECTORY "${PROJECT_BINARY_DIR}/legacy/" DESTINATION "${legacy_dir}")

# The command describes itself, which one that was built for another machine cannot do here.
if(NOT CMAKE_CROSSCOMPILING)
  set(help_dir "${PROJECT_BINARY_DIR}/help")
  add_custom_command(
    OUTPUT "${help_dir}/man1/zipwright.1"
      "${help_dir}/zipwright" "${help_dir}/_zipwright" "${help_dir}/zipwright.fish"
    COMMAND "${zipwright_command}" manual "${help_dir}/man1"
    COMMAND "${zipwright_command}" completions bash > "${help_dir}/zipwright"
    COMMAND "${zipwright_command}" completions zsh > "${help_dir}/_zipwright"
    COMMAND "${zipwright_command}" completions fish > "${help_dir}/zipwright.fish"
    DEPENDS zipwright_cargo "${zipwright_command}" VERBATIM)
  add_custom_target(zipwright_help ALL DEPENDS "${help_dir}/man1/zipwright.1")

  set(data_dir "${CMAKE_INSTALL_DATADIR}")
  install(DIRECTORY "${help_dir}/man1" TYPE MAN)
  install(FILES "${help_dir}/zipwright" DESTINATION "${data_dir}/bash-completion/completions")
  install(FILES "${help_dir}/_zipwright" DESTINATION "${data_dir}/zsh/site-functions")
  install(FILES "${help_dir}/zipwright.fish" DESTINATION "${data_dir}/fish/vendor_completions.d")
endif()
