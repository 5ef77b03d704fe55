zipwright_add_drop_in(
  LIBRARY zip
  SOVERSIONS 5 4
  EXPORTS zip_*
  PACKAGE libzip
  VERSION 1.11.0
  TARGET libzip::zip)

target_sources(zipwright_libzip_4 PRIVATE src/release.c)
target_compile_definitions(zipwright_libzip_4 PRIVATE FOLLOW_1_7)
