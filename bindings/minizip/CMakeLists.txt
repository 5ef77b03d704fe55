zipwright_add_drop_in(
  LIBRARY minizip
  SOVERSIONS 1
  EXPORTS unz* zip* fill_* call_*
  PACKAGE minizip
  VERSION 1.2.13
  TARGET MINIZIP::minizip
  INCLUDE_SUBDIR minizip)
