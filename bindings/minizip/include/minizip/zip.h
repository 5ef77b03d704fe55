/* Writing archives, in zipwright's drop-in for minizip.
 *
 * A handle has at most one open entry. One thread may use a handle at a time. An int result is
 * ZIP_OK or a negative code, and a NULL handle gives ZIP_PARAMERROR. Once a write has failed,
 * every later call fails too. */
#ifndef _zip12_H
#define _zip12_H

#include "ioapi.h"

#ifdef __cplusplus
extern "C" {
#endif

#if defined(STRICTZIP) || defined(STRICTZIPUNZIP)
typedef struct TagzipFile__ {
    int unused;
} zipFile__;
typedef zipFile__ *zipFile;
#else
typedef voidp zipFile;
#endif

#define ZIP_OK 0
#define ZIP_EOF 0
#define ZIP_ERRNO Z_ERRNO
#define ZIP_PARAMERROR (-102)
#define ZIP_BADZIPFILE (-103)
#define ZIP_INTERNALERROR (-104)

#define Z_BZIP2ED 12

#ifndef DEF_MEM_LEVEL
#define DEF_MEM_LEVEL 8
#endif

/* The values of `append`. */
#define APPEND_STATUS_CREATE 0      /* Make a new file. */
#define APPEND_STATUS_CREATEAFTER 1 /* Start an archive at the end of a file, such as a stub. */
#define APPEND_STATUS_ADDINZIP 2    /* Add to an archive, in place. */

/* The month counts from 0. The year is in full, or counts from 1900. */
typedef struct tm_zip_s {
    uInt tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year;
} tm_zip;

typedef struct {
    tm_zip tmz_date; /* Used if dosDate is 0. */
    uLong dosDate;
    uLong internal_fa, external_fa; /* The attributes. */
} zip_fileinfo;

typedef const char *zipcharpc;

/* ---- The archive ---- */

/* Give a handle, or NULL. `comment` may be NULL, and gets the old archive's comment or NULL; the
 * handle owns it. The callbacks are copied, and NULL means the default ones. */
zipFile zipOpen(const char *path, int append);
zipFile zipOpen64(const void *path, int append);
zipFile zipOpen2(const char *name, int append, zipcharpc *comment, zlib_filefunc_def *callbacks);
zipFile zipOpen2_64(const void *name, int append, zipcharpc *comment,
                    zlib_filefunc64_def *callbacks);
zipFile zipOpen3(const void *name, int append, zipcharpc *comment,
                 zlib_filefunc64_32_def *callbacks);

/* Ends any open entry, writes the directory, and frees the handle whatever the result. A NULL
 * comment keeps the old one. */
int zipClose(zipFile archive, const char *comment);

/* ---- Entries ---- */

/* Start an entry, after ending any open one. Each form adds arguments to an earlier one.
 *
 *   name, info, comment   May be NULL. A NULL name is "-". Names are not checked.
 *   local, central        The two headers' extra fields.
 *   method, level         0 or Z_DEFLATED, and 0 to 9 or Z_DEFAULT_COMPRESSION.
 *   raw                   The data comes compressed already. End with zipCloseFileInZipRaw.
 *   window_bits, memory_level, strategy   As for deflateInit2. A bad one is Z_STREAM_ERROR.
 *   password, crc         Encrypt with ZipCrypto, WHICH IS WEAK. Other readers test the password
 *                         against `crc`, which should be the CRC-32 of the contents.
 *   made_by, flags        The "version made by", and more general-purpose flags.
 *   zip64                 Must be set for an entry that may reach 4 GiB. */
int zipOpenNewFileInZip(zipFile archive, const char *name, const zip_fileinfo *info,
                        const void *local, uInt local_size, const void *central, uInt central_size,
                        const char *comment, int method, int level);
int zipOpenNewFileInZip64(zipFile archive, const char *name, const zip_fileinfo *info,
                          const void *local, uInt local_size, const void *central,
                          uInt central_size, const char *comment, int method, int level, int zip64);
int zipOpenNewFileInZip2(zipFile archive, const char *name, const zip_fileinfo *info,
                         const void *local, uInt local_size, const void *central, uInt central_size,
                         const char *comment, int method, int level, int raw);
int zipOpenNewFileInZip2_64(zipFile archive, const char *name, const zip_fileinfo *info,
                            const void *local, uInt local_size, const void *central,
                            uInt central_size, const char *comment, int method, int level, int raw,
                            int zip64);
int zipOpenNewFileInZip3(zipFile archive, const char *name, const zip_fileinfo *info,
                         const void *local, uInt local_size, const void *central, uInt central_size,
                         const char *comment, int method, int level, int raw, int window_bits,
                         int memory_level, int strategy, const char *password, uLong crc);
int zipOpenNewFileInZip3_64(zipFile archive, const char *name, const zip_fileinfo *info,
                            const void *local, uInt local_size, const void *central,
                            uInt central_size, const char *comment, int method, int level, int raw,
                            int window_bits, int memory_level, int strategy, const char *password,
                            uLong crc, int zip64);
int zipOpenNewFileInZip4(zipFile archive, const char *name, const zip_fileinfo *info,
                         const void *local, uInt local_size, const void *central, uInt central_size,
                         const char *comment, int method, int level, int raw, int window_bits,
                         int memory_level, int strategy, const char *password, uLong crc,
                         uLong made_by, uLong flags);
int zipOpenNewFileInZip4_64(zipFile archive, const char *name, const zip_fileinfo *info,
                            const void *local, uInt local_size, const void *central,
                            uInt central_size, const char *comment, int method, int level, int raw,
                            int window_bits, int memory_level, int strategy, const char *password,
                            uLong crc, uLong made_by, uLong flags, int zip64);

int zipWriteInFileInZip(zipFile archive, const void *data, unsigned size);

/* End the open entry. A raw one needs the size and the CRC-32 of its uncompressed contents. */
int zipCloseFileInZip(zipFile archive);
int zipCloseFileInZipRaw(zipFile archive, uLong size, uLong crc);
int zipCloseFileInZipRaw64(zipFile archive, ZPOS64_T size, uLong crc);

/* Removes every block with this identifier from an extra field, and updates `size`. Gives
 * ZIP_ERRNO if there is none. */
int zipRemoveExtraInfoBlock(char *extra, int *size, short id);

#ifdef __cplusplus
}
#endif

#endif
