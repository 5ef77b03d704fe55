/* See release.rs. Cargo compiles the default, and CMake overrules it in libzip.so.4. */

#ifdef FOLLOW_1_7
const int zipwright_libzip_is_1_7 = 1;
#else
__attribute__((weak)) const int zipwright_libzip_is_1_7 = 0;
#endif
