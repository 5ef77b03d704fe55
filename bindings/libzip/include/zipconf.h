/* The version and the integer types of zipwright's drop-in for libzip. */

#ifndef ZIPWRIGHT_ZIPCONF_H
#define ZIPWRIGHT_ZIPCONF_H

#include <inttypes.h>

/* The release of libzip whose functions are all here. */
#define LIBZIP_VERSION "1.11.0"
#define LIBZIP_VERSION_MAJOR 1
#define LIBZIP_VERSION_MINOR 11
#define LIBZIP_VERSION_MICRO 0

/* Defined only by this header, for a program that wants to know. */
#define LIBZIP_IS_ZIPWRIGHT 1

typedef int8_t zip_int8_t;
typedef int16_t zip_int16_t;
typedef int32_t zip_int32_t;
typedef int64_t zip_int64_t;
typedef uint8_t zip_uint8_t;
typedef uint16_t zip_uint16_t;
typedef uint32_t zip_uint32_t;
typedef uint64_t zip_uint64_t;

#define ZIP_INT8_MIN INT8_MIN
#define ZIP_INT8_MAX INT8_MAX
#define ZIP_UINT8_MAX UINT8_MAX
#define ZIP_INT16_MIN INT16_MIN
#define ZIP_INT16_MAX INT16_MAX
#define ZIP_UINT16_MAX UINT16_MAX
#define ZIP_INT32_MIN (INT32_MIN + 0L)
#define ZIP_INT32_MAX (INT32_MAX + 0L)
#define ZIP_UINT32_MAX (UINT32_MAX + 0UL)
#define ZIP_INT64_MIN INT64_MIN
#define ZIP_INT64_MAX INT64_MAX
#define ZIP_UINT64_MAX UINT64_MAX

#endif
