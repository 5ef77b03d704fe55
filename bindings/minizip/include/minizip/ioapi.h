/* I/O callbacks, in zipwright's drop-in for minizip.
 *
 * The include guards and the struct tags are the original's, because programs test and declare
 * them. */
#ifndef _ZLIBIOAPI64_H
#define _ZLIBIOAPI64_H

/* Programs count on this header for fopen64 and its kin. */
#ifndef _LARGEFILE64_SOURCE
#define _LARGEFILE64_SOURCE
#endif
#if defined(__GLIBC__) && !defined(__USE_LARGEFILE64)
#define __USE_LARGEFILE64
#endif

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h> /* Only for types and constants. The library does not link with zlib. */

#ifdef USE_FILE32API
#define fopen64 fopen
#define fseeko64 fseek
#define ftello64 ftell
#endif

#ifndef ZCALLBACK
#define ZCALLBACK
#endif

#ifdef HAS_STDINT_H
#include <stdint.h>
typedef uint64_t ZPOS64_T;
#else
typedef unsigned long long ZPOS64_T;
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The `origin` of a seek. */
#define ZLIB_FILEFUNC_SEEK_SET 0
#define ZLIB_FILEFUNC_SEEK_CUR 1
#define ZLIB_FILEFUNC_SEEK_END 2

/* The bits of an open's `mode`. Reading asks for READ | EXISTING. Writing asks for READ | WRITE,
 * with CREATE for a new file and EXISTING otherwise. */
#define ZLIB_FILEFUNC_MODE_READ 1
#define ZLIB_FILEFUNC_MODE_WRITE 2
#define ZLIB_FILEFUNC_MODE_READWRITEFILTER 3
#define ZLIB_FILEFUNC_MODE_EXISTING 4
#define ZLIB_FILEFUNC_MODE_CREATE 8

/* Each callback gets its table's `opaque`, and runs on the thread that called the library. */

/* Give the stream that the other callbacks will get, or NULL. */
typedef voidpf (*open_file_func)(voidpf opaque, const char *name, int mode);
typedef voidpf (*open64_file_func)(voidpf opaque, const void *name, int mode);
/* Give the number of bytes moved. A short write is a failure. */
typedef uLong (*read_file_func)(voidpf opaque, voidpf stream, void *buffer, uLong size);
typedef uLong (*write_file_func)(voidpf opaque, voidpf stream, const void *data, uLong size);
/* Give the position, or -1. */
typedef long (*tell_file_func)(voidpf opaque, voidpf stream);
typedef ZPOS64_T (*tell64_file_func)(voidpf opaque, voidpf stream);
/* Give 0 on success. */
typedef long (*seek_file_func)(voidpf opaque, voidpf stream, uLong offset, int origin);
typedef long (*seek64_file_func)(voidpf opaque, voidpf stream, ZPOS64_T offset, int origin);
typedef int (*close_file_func)(voidpf opaque, voidpf stream);
typedef int (*testerror_file_func)(voidpf opaque, voidpf stream);

typedef struct zlib_filefunc_def_s {
    open_file_func zopen_file;
    read_file_func zread_file;
    write_file_func zwrite_file;
    tell_file_func ztell_file;
    seek_file_func zseek_file;
    close_file_func zclose_file;
    testerror_file_func zerror_file;
    voidpf opaque;
} zlib_filefunc_def;

typedef struct zlib_filefunc64_def_s {
    open64_file_func zopen64_file;
    read_file_func zread_file;
    write_file_func zwrite_file;
    tell64_file_func ztell64_file;
    seek64_file_func zseek64_file;
    close_file_func zclose_file;
    testerror_file_func zerror_file;
    voidpf opaque;
} zlib_filefunc64_def;

/* Either kind of table. A 32-bit callback is used where its 64-bit twin is NULL. */
typedef struct zlib_filefunc64_32_def_s {
    zlib_filefunc64_def zfile_func64;
    open_file_func zopen32_file;
    tell_file_func ztell32_file;
    seek_file_func zseek32_file;
} zlib_filefunc64_32_def;

/* Fill a table with the default callbacks, whose name is a path and whose stream is a FILE *. */
void fill_fopen_filefunc(zlib_filefunc_def *table);
void fill_fopen64_filefunc(zlib_filefunc64_def *table);

void fill_zlib_filefunc64_32_def_from_filefunc32(zlib_filefunc64_32_def *either,
                                                 const zlib_filefunc_def *narrow);

/* Call whichever width of callback the table has. */
voidpf call_zopen64(const zlib_filefunc64_32_def *table, const void *name, int mode);
long call_zseek64(const zlib_filefunc64_32_def *table, voidpf stream, ZPOS64_T offset, int origin);
ZPOS64_T call_ztell64(const zlib_filefunc64_32_def *table, voidpf stream);

/* These take a zlib_filefunc64_32_def itself, not a pointer. */
#define ZOPEN64(table, name, mode) call_zopen64(&(table), name, mode)
#define ZSEEK64(table, stream, offset, origin) call_zseek64(&(table), stream, offset, origin)
#define ZTELL64(table, stream) call_ztell64(&(table), stream)
#define ZREAD64(table, stream, buffer, size) \
    (table).zfile_func64.zread_file((table).zfile_func64.opaque, stream, buffer, size)
#define ZWRITE64(table, stream, data, size) \
    (table).zfile_func64.zwrite_file((table).zfile_func64.opaque, stream, data, size)
#define ZCLOSE64(table, stream) \
    (table).zfile_func64.zclose_file((table).zfile_func64.opaque, stream)
#define ZERROR64(table, stream) \
    (table).zfile_func64.zerror_file((table).zfile_func64.opaque, stream)

#ifdef __cplusplus
}
#endif

#endif
