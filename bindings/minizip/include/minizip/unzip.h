/* Reading archives, in zipwright's drop-in for minizip.
 *
 * A handle has a cursor, which stands on the current entry, and at most one open entry. One thread
 * may use a handle at a time. An int result is UNZ_OK or a negative code unless it is said to be a
 * count, and a NULL handle gives UNZ_PARAMERROR. */
#ifndef _unz64_H
#define _unz64_H

#include "ioapi.h"

#ifdef __cplusplus
extern "C" {
#endif

#if defined(STRICTUNZIP) || defined(STRICTZIPUNZIP)
typedef struct TagunzFile__ {
    int unused;
} unzFile__;
typedef unzFile__ *unzFile;
#else
typedef voidp unzFile;
#endif

#define UNZ_OK 0
#define UNZ_EOF 0
#define UNZ_ERRNO Z_ERRNO
#define UNZ_END_OF_LIST_OF_FILE (-100)
#define UNZ_PARAMERROR (-102)
#define UNZ_BADZIPFILE (-103)
#define UNZ_INTERNALERROR (-104)
#define UNZ_CRCERROR (-105)

#define Z_BZIP2ED 12

/* The month counts from 0, and the year is in full. */
typedef struct tm_unz_s {
    uInt tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year;
} tm_unz;

typedef struct unz_global_info_s {
    uLong number_entry;
    uLong size_comment;
} unz_global_info;

typedef struct unz_global_info64_s {
    ZPOS64_T number_entry;
    uLong size_comment;
} unz_global_info64;

/* An entry's central header. `version` is "version made by", and `fa` stands for attributes. */
typedef struct unz_file_info_s {
    uLong version, version_needed, flag, compression_method, dosDate, crc;
    uLong compressed_size, uncompressed_size;
    uLong size_filename, size_file_extra, size_file_comment;
    uLong disk_num_start, internal_fa, external_fa;
    tm_unz tmu_date;
} unz_file_info;

typedef struct unz_file_info64_s {
    uLong version, version_needed, flag, compression_method, dosDate, crc;
    ZPOS64_T compressed_size, uncompressed_size;
    uLong size_filename, size_file_extra, size_file_comment;
    uLong disk_num_start, internal_fa, external_fa;
    tm_unz tmu_date;
} unz_file_info64;

/* A place of the cursor. It holds for any handle on the same archive. */
typedef struct unz_file_pos_s {
    uLong pos_in_zip_directory, num_of_file;
} unz_file_pos;

typedef struct unz64_file_pos_s {
    ZPOS64_T pos_in_zip_directory, num_of_file;
} unz64_file_pos;

/* ---- The archive ---- */

/* Give a handle with its cursor on the first entry, or NULL. The path may name any volume of a
 * set. The callbacks are copied, and NULL means the default ones. */
unzFile unzOpen(const char *path);
unzFile unzOpen64(const void *path);
unzFile unzOpen2(const char *name, zlib_filefunc_def *callbacks);
unzFile unzOpen2_64(const void *name, zlib_filefunc64_def *callbacks);

/* Frees the handle, with any open entry. */
int unzClose(unzFile archive);

int unzGetGlobalInfo(unzFile archive, unz_global_info *info);
int unzGetGlobalInfo64(unzFile archive, unz_global_info64 *info);

/* Copies as much of the comment as fits, then a NUL if that fits. Gives the count. */
int unzGetGlobalComment(unzFile archive, char *comment, uLong room);

/* ---- The cursor ---- */

int unzGoToFirstFile(unzFile archive);

/* On the last entry, gives UNZ_END_OF_LIST_OF_FILE and stays there. */
int unzGoToNextFile(unzFile archive);

/* Compares as strcmp does. A `sensitivity` of 0 or 1 tells case apart, and 2 folds ASCII. */
int unzStringFileNameCompare(const char *first, const char *second, int sensitivity);

/* Moves to the first entry with this name, which must be under 256 bytes. If there is none, gives
 * UNZ_END_OF_LIST_OF_FILE and does not move. */
int unzLocateFile(unzFile archive, const char *name, int sensitivity);

int unzGetFilePos(unzFile archive, unz_file_pos *position);
int unzGetFilePos64(unzFile archive, unz64_file_pos *position);
int unzGoToFilePos(unzFile archive, unz_file_pos *position);
int unzGoToFilePos64(unzFile archive, const unz64_file_pos *position);

/* The offset of the current central header, or 0. Setting it makes the cursor lose count: getting
 * it then gives 0, and the list ends in UNZ_BADZIPFILE. File positions have neither fault. */
uLong unzGetOffset(unzFile archive);
ZPOS64_T unzGetOffset64(unzFile archive);
int unzSetOffset(unzFile archive, uLong offset);
int unzSetOffset64(unzFile archive, ZPOS64_T offset);

/* Describe the current entry. Any pointer may be NULL. Each buffer gets as much as fits, and the
 * name and the comment get a NUL if that fits too. The name is as stored: NOT SAFE AS A PATH. */
int unzGetCurrentFileInfo(unzFile archive, unz_file_info *info, char *name, uLong name_room,
                          void *extra, uLong extra_room, char *comment, uLong comment_room);
int unzGetCurrentFileInfo64(unzFile archive, unz_file_info64 *info, char *name, uLong name_room,
                            void *extra, uLong extra_room, char *comment, uLong comment_room);

/* ---- The open entry ---- */

/* Open the current entry in place of any other. A wrong or missing password is no error here: it
 * shows on reading or on closing. With `raw`, reads give the data still compressed. `method` and
 * `level` may be NULL, and get what zipOpenNewFileInZip2 needs to copy that data. */
int unzOpenCurrentFile(unzFile archive);
int unzOpenCurrentFilePassword(unzFile archive, const char *password);
int unzOpenCurrentFile2(unzFile archive, int *method, int *level, int raw);
int unzOpenCurrentFile3(unzFile archive, int *method, int *level, int raw, const char *password);

/* Gives the count, which is short only at the end, or a code such as Z_DATA_ERROR. */
int unzReadCurrentFile(unzFile archive, voidp buffer, unsigned room);

/* Gives UNZ_CRCERROR if the entry was read to its end and is wrong. Nothing else reports that. */
int unzCloseCurrentFile(unzFile archive);

/* The number of bytes read so far. */
z_off_t unztell(unzFile archive);
ZPOS64_T unztell64(unzFile archive);

/* 1 if that number is the uncompressed size, and 0 if not. */
int unzeof(unzFile archive);

/* Before the first read, the position of the entry's data in the file. 0 if no entry is open. */
ZPOS64_T unzGetCurrentFileZStreamPos64(unzFile archive);

/* Copies as much of the local header's extra field as fits, and gives the count. With a NULL
 * buffer, gives its length. */
int unzGetLocalExtrafield(unzFile archive, voidp buffer, unsigned room);

#ifdef __cplusplus
}
#endif

#endif
