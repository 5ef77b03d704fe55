/* zipwright's drop-in for libzip: the API of libzip 1.11, over a library in Rust.
 *
 * libzip's manual pages apply, and docs/libzip.md lists the differences. Unless a comment here says
 * otherwise, a call fails with -1 or NULL and leaves the reason in the error of its first argument.
 * One thread at a time may use an archive together with its files and sources. */

#ifndef ZIPWRIGHT_ZIP_H
#define ZIPWRIGHT_ZIP_H

#include <stdio.h>
#include <sys/types.h>
#include <time.h>
#include <zipconf.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Only for programs that use them in declarations of their own. */
#ifndef ZIP_EXTERN
#define ZIP_EXTERN
#endif
#ifndef ZIP_DEPRECATED
#define ZIP_DEPRECATED(reason)
#endif

typedef struct zip zip_t;
typedef struct zip_file zip_file_t;
typedef struct zip_source zip_source_t;

/* ---- Flags of the calls that take a zip_flags_t ---- */

typedef zip_uint32_t zip_flags_t;

/* Finding a name: in any ASCII case, and by its last part alone. */
#define ZIP_FL_NOCASE 0x0001u
#define ZIP_FL_NODIR 0x0002u
/* Reading: leave the data compressed, or both compressed and encrypted. */
#define ZIP_FL_COMPRESSED 0x0004u
#define ZIP_FL_ENCRYPTED 0x0020u
/* The archive as it was opened, without the changes since. */
#define ZIP_FL_UNCHANGED 0x0008u
/* Has no effect. */
#define ZIP_FL_RECOMPRESS 0x0010u
/* Text that comes out: as UTF-8 by a guess, as stored, or as UTF-8 by the entry's flag alone. */
#define ZIP_FL_ENC_GUESS 0x0000u
#define ZIP_FL_ENC_RAW 0x0040u
#define ZIP_FL_ENC_STRICT 0x0080u
/* Text that goes in: its encoding, if that is not to be guessed. */
#define ZIP_FL_ENC_UTF_8 0x0800u
#define ZIP_FL_ENC_CP437 0x1000u
/* Extra fields: the header that is meant. */
#define ZIP_FL_LOCAL 0x0100u
#define ZIP_FL_CENTRAL 0x0200u
/* Adding: take the place of an entry with the same name. */
#define ZIP_FL_OVERWRITE 0x2000u

/* ---- Errors ---- */

/* zip_error_strerror gives the meaning of each. */
#define ZIP_ER_OK 0
#define ZIP_ER_MULTIDISK 1
#define ZIP_ER_RENAME 2
#define ZIP_ER_CLOSE 3
#define ZIP_ER_SEEK 4
#define ZIP_ER_READ 5
#define ZIP_ER_WRITE 6
#define ZIP_ER_CRC 7
#define ZIP_ER_ZIPCLOSED 8
#define ZIP_ER_NOENT 9
#define ZIP_ER_EXISTS 10
#define ZIP_ER_OPEN 11
#define ZIP_ER_TMPOPEN 12
#define ZIP_ER_ZLIB 13
#define ZIP_ER_MEMORY 14
#define ZIP_ER_CHANGED 15
#define ZIP_ER_COMPNOTSUPP 16
#define ZIP_ER_EOF 17
#define ZIP_ER_INVAL 18
#define ZIP_ER_NOZIP 19
#define ZIP_ER_INTERNAL 20
#define ZIP_ER_INCONS 21
#define ZIP_ER_REMOVE 22
#define ZIP_ER_DELETED 23
#define ZIP_ER_ENCRNOTSUPP 24
#define ZIP_ER_RDONLY 25
#define ZIP_ER_NOPASSWD 26
#define ZIP_ER_WRONGPASSWD 27
#define ZIP_ER_OPNOTSUPP 28
#define ZIP_ER_INUSE 29
#define ZIP_ER_TELL 30
#define ZIP_ER_COMPRESSED_DATA 31
#define ZIP_ER_CANCELLED 32
#define ZIP_ER_DATA_LENGTH 33
#define ZIP_ER_NOT_ALLOWED 34
#define ZIP_ER_TRUNCATED_ZIP 35

/* What an error's system code is. No error here has the last kind. */
#define ZIP_ET_NONE 0
#define ZIP_ET_SYS 1
#define ZIP_ET_ZLIB 2
#define ZIP_ET_LIBZIP 3

/* Start one with zip_error_init and end it with zip_error_fini. */
typedef struct zip_error {
    int zip_err;
    int sys_err;
    char *str;
} zip_error_t;

void zip_error_init(zip_error_t *error);
/* Takes the system code from errno. */
void zip_error_init_with_code(zip_error_t *error, int code);
void zip_error_fini(zip_error_t *error);
void zip_error_set(zip_error_t *error, int code, int system_code);
void zip_error_set_from_source(zip_error_t *error, zip_source_t *source);
int zip_error_code_zip(const zip_error_t *error);
int zip_error_code_system(const zip_error_t *error);
int zip_error_system_type(const zip_error_t *error);
/* The text lasts until the next such call on this error, or its end. */
const char *zip_error_strerror(zip_error_t *error);
/* A source function's answer to ZIP_SOURCE_ERROR. */
zip_int64_t zip_error_to_data(const zip_error_t *error, void *data, zip_uint64_t length);

/* ---- Methods, ciphers and hosts ---- */

/* Deflate, or Store for a small entry that does not shrink. */
#define ZIP_CM_DEFAULT -1
#define ZIP_CM_STORE 0
#define ZIP_CM_SHRINK 1
#define ZIP_CM_REDUCE_1 2
#define ZIP_CM_REDUCE_2 3
#define ZIP_CM_REDUCE_3 4
#define ZIP_CM_REDUCE_4 5
#define ZIP_CM_IMPLODE 6
#define ZIP_CM_DEFLATE 8
#define ZIP_CM_DEFLATE64 9
#define ZIP_CM_PKWARE_IMPLODE 10
#define ZIP_CM_BZIP2 12
#define ZIP_CM_LZMA 14
#define ZIP_CM_TERSE 18
#define ZIP_CM_LZ77 19
#define ZIP_CM_LZMA2 33
#define ZIP_CM_ZSTD 93
#define ZIP_CM_XZ 95
#define ZIP_CM_JPEG 96
#define ZIP_CM_WAVPACK 97
#define ZIP_CM_PPMD 98

#define ZIP_EM_NONE 0
#define ZIP_EM_TRAD_PKWARE 1
#define ZIP_EM_AES_128 0x0101
#define ZIP_EM_AES_192 0x0102
#define ZIP_EM_AES_256 0x0103
/* PKWARE's strong encryption shows as this. It can be read with a password. */
#define ZIP_EM_UNKNOWN 0xffff

#define ZIP_OPSYS_DOS 0u
#define ZIP_OPSYS_AMIGA 1u
#define ZIP_OPSYS_OPENVMS 2u
#define ZIP_OPSYS_UNIX 3u
#define ZIP_OPSYS_VM_CMS 4u
#define ZIP_OPSYS_ATARI_ST 5u
#define ZIP_OPSYS_OS_2 6u
#define ZIP_OPSYS_MACINTOSH 7u
#define ZIP_OPSYS_Z_SYSTEM 8u
#define ZIP_OPSYS_CPM 9u
#define ZIP_OPSYS_WINDOWS_NTFS 10u
#define ZIP_OPSYS_MVS 11u
#define ZIP_OPSYS_VSE 12u
#define ZIP_OPSYS_ACORN_RISC 13u
#define ZIP_OPSYS_VFAT 14u
#define ZIP_OPSYS_ALTERNATE_MVS 15u
#define ZIP_OPSYS_BEOS 16u
#define ZIP_OPSYS_TANDEM 17u
#define ZIP_OPSYS_OS_400 18u
#define ZIP_OPSYS_OS_X 19u
#define ZIP_OPSYS_DEFAULT ZIP_OPSYS_UNIX

/* 1 or 0: whether it can be written, or with `write` 0, read. */
int zip_compression_method_supported(zip_int32_t method, int write);
int zip_encryption_method_supported(zip_uint16_t cipher, int write);
const char *zip_libzip_version(void);

/* ---- Archives ---- */

/* Start a new archive if there is none. */
#define ZIP_CREATE 1
/* Fail if there is one. */
#define ZIP_EXCL 2
/* Refuse the odd archives, methods and ciphers that libzip refuses. */
#define ZIP_CHECKCONS 4
/* Start empty, whatever is there. */
#define ZIP_TRUNCATE 8
#define ZIP_RDONLY 16

/* `path` may be any volume of a set. A failure sets `*code`, and errno if that applies. */
zip_t *zip_open(const char *path, int flags, int *code);
/* Read-only. Success closes `descriptor`. */
zip_t *zip_fdopen(int descriptor, int flags, int *code);
/* Success takes over the caller's reference to `source`. */
zip_t *zip_open_from_source(zip_source_t *source, int flags, zip_error_t *error);
/* Writes the changes and frees the archive. After a failure, it is still open and nothing is
 * changed. An archive that is left without entries is removed. */
int zip_close(zip_t *archive);
/* Frees the archive without writing. */
void zip_discard(zip_t *archive);

zip_error_t *zip_get_error(zip_t *archive);
const char *zip_strerror(zip_t *archive);
void zip_error_clear(zip_t *archive);

#define ZIP_AFL_RDONLY 2u
/* TorrentZip is neither recognised nor written. */
#define ZIP_AFL_IS_TORRENTZIP 4u
#define ZIP_AFL_WANT_TORRENTZIP 8u
#define ZIP_AFL_CREATE_OR_KEEP_FILE_FOR_EMPTY_ARCHIVE 16u

int zip_get_archive_flag(zip_t *archive, zip_flags_t flag, zip_flags_t flags);
int zip_set_archive_flag(zip_t *archive, zip_flags_t flag, int value);
const char *zip_get_archive_comment(zip_t *archive, int *length, zip_flags_t flags);
int zip_set_archive_comment(zip_t *archive, const char *comment, zip_uint16_t length);
/* NULL clears it. */
int zip_set_default_password(zip_t *archive, const char *password);

/* Both run during zip_close, and may ask about the archive but not change it. `release` gets
 * `state` when the callback is replaced or the archive is freed. */
typedef void (*zip_progress_callback)(zip_t *archive, double done, void *state);
typedef int (*zip_cancel_callback)(zip_t *archive, void *state);
int zip_register_progress_callback_with_state(zip_t *archive, double least_step,
                                              zip_progress_callback callback,
                                              void (*release)(void *), void *state);
int zip_register_cancel_callback_with_state(zip_t *archive, zip_cancel_callback callback,
                                            void (*release)(void *), void *state);

/* ---- Entries. A pointer that comes out lasts until its value changes or the archive is freed. */

/* The bits of zip_stat_t.valid. */
#define ZIP_STAT_NAME (1u << 0)
#define ZIP_STAT_INDEX (1u << 1)
#define ZIP_STAT_SIZE (1u << 2)
#define ZIP_STAT_COMP_SIZE (1u << 3)
#define ZIP_STAT_MTIME (1u << 4)
#define ZIP_STAT_CRC (1u << 5)
#define ZIP_STAT_COMP_METHOD (1u << 6)
#define ZIP_STAT_ENCRYPTION_METHOD (1u << 7)
#define ZIP_STAT_FLAGS (1u << 8)

struct zip_stat {
    zip_uint64_t valid;
    const char *name;
    zip_uint64_t index;
    zip_uint64_t size;
    zip_uint64_t comp_size;
    time_t mtime;
    zip_uint32_t crc;
    zip_uint16_t comp_method;
    zip_uint16_t encryption_method;
    zip_uint32_t flags;
};
typedef struct zip_stat zip_stat_t;

/* Deleted entries count, as indexes never shift. */
zip_int64_t zip_get_num_entries(zip_t *archive, zip_flags_t flags);
zip_int64_t zip_name_locate(zip_t *archive, const char *name, zip_flags_t flags);
const char *zip_get_name(zip_t *archive, zip_uint64_t index, zip_flags_t flags);
void zip_stat_init(zip_stat_t *stat);
int zip_stat(zip_t *archive, const char *name, zip_flags_t flags, zip_stat_t *stat);
int zip_stat_index(zip_t *archive, zip_uint64_t index, zip_flags_t flags, zip_stat_t *stat);
const char *zip_file_get_comment(zip_t *archive, zip_uint64_t index, zip_uint32_t *length,
                                 zip_flags_t flags);
int zip_file_get_external_attributes(zip_t *archive, zip_uint64_t index, zip_flags_t flags,
                                     zip_uint8_t *host, zip_uint32_t *attributes);

/* ---- Reading an entry ---- */

zip_file_t *zip_fopen(zip_t *archive, const char *name, zip_flags_t flags);
zip_file_t *zip_fopen_index(zip_t *archive, zip_uint64_t index, zip_flags_t flags);
zip_file_t *zip_fopen_encrypted(zip_t *archive, const char *name, zip_flags_t flags,
                                const char *password);
zip_file_t *zip_fopen_index_encrypted(zip_t *archive, zip_uint64_t index, zip_flags_t flags,
                                      const char *password);
/* Read until this gives 0: a bad CRC is reported by the call after the last byte. */
zip_int64_t zip_fread(zip_file_t *file, void *buffer, zip_uint64_t length);
/* Only where the bytes that are read are the bytes that are stored. */
zip_int8_t zip_fseek(zip_file_t *file, zip_int64_t offset, int whence);
int zip_file_is_seekable(zip_file_t *file);
zip_int64_t zip_ftell(zip_file_t *file);
/* Frees the file, and gives its error code or 0. */
int zip_fclose(zip_file_t *file);

zip_error_t *zip_file_get_error(zip_file_t *file);
const char *zip_file_strerror(zip_file_t *file);
void zip_file_error_clear(zip_file_t *file);

/* ---- Changes, which wait for zip_close ---- */

/* Adding gives the entry's index. Success takes over the caller's reference to `source`. */
zip_int64_t zip_file_add(zip_t *archive, const char *name, zip_source_t *source, zip_flags_t flags);
zip_int64_t zip_dir_add(zip_t *archive, const char *name, zip_flags_t flags);
int zip_file_replace(zip_t *archive, zip_uint64_t index, zip_source_t *source, zip_flags_t flags);
int zip_file_rename(zip_t *archive, zip_uint64_t index, const char *name, zip_flags_t flags);
int zip_delete(zip_t *archive, zip_uint64_t index);

int zip_file_set_comment(zip_t *archive, zip_uint64_t index, const char *comment,
                         zip_uint16_t length, zip_flags_t flags);
int zip_file_set_mtime(zip_t *archive, zip_uint64_t index, time_t modified, zip_flags_t flags);
int zip_file_set_dostime(zip_t *archive, zip_uint64_t index, zip_uint16_t dos_time,
                         zip_uint16_t dos_date, zip_flags_t flags);
int zip_file_set_external_attributes(zip_t *archive, zip_uint64_t index, zip_flags_t flags,
                                     zip_uint8_t host, zip_uint32_t attributes);
/* `level` is 1 to 9. Any other means 9. */
int zip_set_file_compression(zip_t *archive, zip_uint64_t index, zip_int32_t method,
                             zip_uint32_t level);
/* A NULL password is the archive's default one. */
int zip_file_set_encryption(zip_t *archive, zip_uint64_t index, zip_uint16_t cipher,
                            const char *password);

/* These take back the changes to one entry, to the comment and flags, and to everything. */
int zip_unchange(zip_t *archive, zip_uint64_t index);
int zip_unchange_archive(zip_t *archive);
int zip_unchange_all(zip_t *archive);

/* ---- Extra fields. `flags` must have ZIP_FL_LOCAL, ZIP_FL_CENTRAL or both. ---- */

/* In place of `nth`: every field when deleting, and one more when setting. */
#define ZIP_EXTRA_FIELD_ALL ZIP_UINT16_MAX
#define ZIP_EXTRA_FIELD_NEW ZIP_UINT16_MAX

zip_int16_t zip_file_extra_fields_count(zip_t *archive, zip_uint64_t index, zip_flags_t flags);
zip_int16_t zip_file_extra_fields_count_by_id(zip_t *archive, zip_uint64_t index, zip_uint16_t id,
                                              zip_flags_t flags);
const zip_uint8_t *zip_file_extra_field_get(zip_t *archive, zip_uint64_t index, zip_uint16_t nth,
                                            zip_uint16_t *id, zip_uint16_t *length,
                                            zip_flags_t flags);
const zip_uint8_t *zip_file_extra_field_get_by_id(zip_t *archive, zip_uint64_t index,
                                                  zip_uint16_t id, zip_uint16_t nth,
                                                  zip_uint16_t *length, zip_flags_t flags);
int zip_file_extra_field_set(zip_t *archive, zip_uint64_t index, zip_uint16_t id, zip_uint16_t nth,
                             const zip_uint8_t *data, zip_uint16_t length, zip_flags_t flags);
int zip_file_extra_field_delete(zip_t *archive, zip_uint64_t index, zip_uint16_t nth,
                                zip_flags_t flags);
int zip_file_extra_field_delete_by_id(zip_t *archive, zip_uint64_t index, zip_uint16_t id,
                                      zip_uint16_t nth, zip_flags_t flags);

/* ---- The protocol of a source function ---- */

typedef enum zip_source_cmd {
    ZIP_SOURCE_OPEN = 0,
    ZIP_SOURCE_READ = 1,
    ZIP_SOURCE_CLOSE = 2,
    ZIP_SOURCE_STAT = 3,
    ZIP_SOURCE_ERROR = 4,
    ZIP_SOURCE_FREE = 5,
    ZIP_SOURCE_SEEK = 6,
    ZIP_SOURCE_TELL = 7,
    ZIP_SOURCE_BEGIN_WRITE = 8,
    ZIP_SOURCE_COMMIT_WRITE = 9,
    ZIP_SOURCE_ROLLBACK_WRITE = 10,
    ZIP_SOURCE_WRITE = 11,
    ZIP_SOURCE_SEEK_WRITE = 12,
    ZIP_SOURCE_TELL_WRITE = 13,
    ZIP_SOURCE_SUPPORTS = 14,
    ZIP_SOURCE_REMOVE = 15,
    ZIP_SOURCE_RESERVED_1 = 16,
    ZIP_SOURCE_BEGIN_WRITE_CLONING = 17,
    ZIP_SOURCE_ACCEPT_EMPTY = 18,
    ZIP_SOURCE_GET_FILE_ATTRIBUTES = 19,
    ZIP_SOURCE_SUPPORTS_REOPEN = 20,
    ZIP_SOURCE_GET_DOS_TIME = 21
} zip_source_cmd_t;

#define ZIP_SOURCE_MAKE_COMMAND_BITMASK(command) ((zip_int64_t)1 << (command))
#define ZIP_SOURCE_CHECK_SUPPORTED(bitmap, command) \
    (((bitmap) & ZIP_SOURCE_MAKE_COMMAND_BITMASK(command)) != 0)

/* What an entry's data needs: OPEN to FREE. */
#define ZIP_SOURCE_SUPPORTS_READABLE ((zip_int64_t)0x003f)
/* What a read-only archive needs: SEEK, TELL and SUPPORTS too. */
#define ZIP_SOURCE_SUPPORTS_SEEKABLE ((zip_int64_t)0x40ff)
/* What any other archive needs: OPEN to REMOVE. */
#define ZIP_SOURCE_SUPPORTS_WRITABLE ((zip_int64_t)0xffff)

/* The argument of SEEK and SEEK_WRITE. */
typedef struct zip_source_args_seek {
    zip_int64_t offset;
    int whence;
} zip_source_args_seek_t;

/* `data` as a pointer to `type`, or NULL and an error if it is too short. */
#define ZIP_SOURCE_GET_ARGS(type, data, length, error) \
    ((length) >= sizeof(type) ? (type *)(data) : (zip_error_set(error, ZIP_ER_INVAL, 0), (type *)0))

/* The bits of zip_file_attributes_t.valid. */
#define ZIP_FILE_ATTRIBUTES_HOST_SYSTEM (1u << 0)
#define ZIP_FILE_ATTRIBUTES_ASCII (1u << 1)
#define ZIP_FILE_ATTRIBUTES_VERSION_NEEDED (1u << 2)
#define ZIP_FILE_ATTRIBUTES_EXTERNAL_FILE_ATTRIBUTES (1u << 3)
#define ZIP_FILE_ATTRIBUTES_GENERAL_PURPOSE_BIT_FLAGS (1u << 4)

/* The argument of GET_FILE_ATTRIBUTES. */
typedef struct zip_file_attributes {
    zip_uint64_t valid;
    zip_uint8_t version;
    zip_uint8_t host_system;
    zip_uint8_t ascii;
    zip_uint8_t version_needed;
    zip_uint32_t external_file_attributes;
    zip_uint16_t general_purpose_bit_flags;
    zip_uint16_t general_purpose_bit_mask;
} zip_file_attributes_t;

typedef zip_int64_t (*zip_source_callback)(void *state, void *data, zip_uint64_t length,
                                           zip_source_cmd_t command);
typedef zip_int64_t (*zip_source_layered_callback)(zip_source_t *lower, void *state, void *data,
                                                   zip_uint64_t length, zip_source_cmd_t command);

void zip_file_attributes_init(zip_file_attributes_t *attributes);
/* The answer to SUPPORTS. The list ends with -1. */
zip_int64_t zip_source_make_command_bitmap(zip_source_cmd_t first, ...);
/* Where a SEEK leads from `position`, in data of `size` bytes. */
zip_int64_t zip_source_seek_compute_offset(zip_uint64_t position, zip_uint64_t size, void *data,
                                           zip_uint64_t length, zip_error_t *error);
/* A layer's answer to a command that it does not change. */
zip_int64_t zip_source_pass_to_lower_layer(zip_source_t *lower, void *data, zip_uint64_t length,
                                           zip_source_cmd_t command);

/* ---- Making sources. The _create forms report to `error`, and the others to `archive`. ---- */

typedef struct zip_buffer_fragment {
    zip_uint8_t *data;
    zip_uint64_t length;
} zip_buffer_fragment_t;

/* The bytes are not copied. With `owned`, the source passes them to free() in the end. */
zip_source_t *zip_source_buffer(zip_t *archive, const void *data, zip_uint64_t length, int owned);
zip_source_t *zip_source_buffer_create(const void *data, zip_uint64_t length, int owned,
                                       zip_error_t *error);
zip_source_t *zip_source_buffer_fragment(zip_t *archive, const zip_buffer_fragment_t *fragments,
                                         zip_uint64_t count, int owned);
zip_source_t *zip_source_buffer_fragment_create(const zip_buffer_fragment_t *fragments,
                                                zip_uint64_t count, int owned, zip_error_t *error);

/* As a file's `length`, both of these and -1 mean all the rest. */
#define ZIP_LENGTH_TO_END 0
#define ZIP_LENGTH_UNCHECKED (-2)

/* The file is opened when it is read. A stream is closed with its source. */
zip_source_t *zip_source_file(zip_t *archive, const char *path, zip_uint64_t start,
                              zip_int64_t length);
zip_source_t *zip_source_file_create(const char *path, zip_uint64_t start, zip_int64_t length,
                                     zip_error_t *error);
zip_source_t *zip_source_filep(zip_t *archive, FILE *stream, zip_uint64_t start,
                               zip_int64_t length);
zip_source_t *zip_source_filep_create(FILE *stream, zip_uint64_t start, zip_int64_t length,
                                      zip_error_t *error);

zip_source_t *zip_source_function(zip_t *archive, zip_source_callback callback, void *state);
zip_source_t *zip_source_function_create(zip_source_callback callback, void *state,
                                         zip_error_t *error);

/* Success takes over the caller's reference to `lower`. */
zip_source_t *zip_source_layered(zip_t *archive, zip_source_t *lower,
                                 zip_source_layered_callback callback, void *state);
zip_source_t *zip_source_layered_create(zip_source_t *lower, zip_source_layered_callback callback,
                                        void *state, zip_error_t *error);
/* The caller keeps its reference to `lower`. A `length` of -1 is all the rest. */
zip_source_t *zip_source_window_create(zip_source_t *lower, zip_uint64_t start, zip_int64_t length,
                                       zip_error_t *error);

/* An entry of `from`, which has to stay open. A `length` of -1 is all the rest. */
zip_source_t *zip_source_zip_file(zip_t *archive, zip_t *from, zip_uint64_t index,
                                  zip_flags_t flags, zip_uint64_t start, zip_int64_t length,
                                  const char *password);
zip_source_t *zip_source_zip_file_create(zip_t *from, zip_uint64_t index, zip_flags_t flags,
                                         zip_uint64_t start, zip_int64_t length,
                                         const char *password, zip_error_t *error);
/* The older forms: a `length` of 0 is all the rest too, and a whole entry stays compressed. */
zip_source_t *zip_source_zip(zip_t *archive, zip_t *from, zip_uint64_t index, zip_flags_t flags,
                             zip_uint64_t start, zip_int64_t length);
zip_source_t *zip_source_zip_create(zip_t *from, zip_uint64_t index, zip_flags_t flags,
                                    zip_uint64_t start, zip_int64_t length, zip_error_t *error);

/* ---- Using a source ---- */

/* These add and drop a reference. A new source has one. */
void zip_source_keep(zip_source_t *source);
void zip_source_free(zip_source_t *source);

zip_error_t *zip_source_error(zip_source_t *source);
int zip_source_stat(zip_source_t *source, zip_stat_t *stat);
int zip_source_get_file_attributes(zip_source_t *source, zip_file_attributes_t *attributes);
/* Whether closing an archive without entries has removed it. */
int zip_source_is_deleted(zip_source_t *source);
int zip_source_is_seekable(zip_source_t *source);

int zip_source_open(zip_source_t *source);
zip_int64_t zip_source_read(zip_source_t *source, void *buffer, zip_uint64_t length);
int zip_source_seek(zip_source_t *source, zip_int64_t offset, int whence);
zip_int64_t zip_source_tell(zip_source_t *source);
int zip_source_close(zip_source_t *source);

/* What is written takes the place of the data at the commit. Cloning starts it with the first
 * `kept` bytes of the old data. */
int zip_source_begin_write(zip_source_t *source);
int zip_source_begin_write_cloning(zip_source_t *source, zip_uint64_t kept);
zip_int64_t zip_source_write(zip_source_t *source, const void *data, zip_uint64_t length);
int zip_source_seek_write(zip_source_t *source, zip_int64_t offset, int whence);
zip_int64_t zip_source_tell_write(zip_source_t *source);
int zip_source_commit_write(zip_source_t *source);
void zip_source_rollback_write(zip_source_t *source);

/* ---- What libzip has deprecated ---- */

#ifndef ZIP_DISABLE_DEPRECATED
typedef void (*zip_progress_callback_t)(double done);

zip_int64_t zip_add(zip_t *archive, const char *name, zip_source_t *source);
zip_int64_t zip_add_dir(zip_t *archive, const char *name);
int zip_replace(zip_t *archive, zip_uint64_t index, zip_source_t *source);
int zip_rename(zip_t *archive, zip_uint64_t index, const char *name);
int zip_get_num_files(zip_t *archive);
const char *zip_get_file_comment(zip_t *archive, zip_uint64_t index, int *length, int flags);
int zip_set_file_comment(zip_t *archive, zip_uint64_t index, const char *comment, int length);
void zip_register_progress_callback(zip_t *archive, zip_progress_callback_t callback);
void zip_error_get(zip_t *archive, int *code, int *system_code);
void zip_file_error_get(zip_file_t *file, int *code, int *system_code);
int zip_error_get_sys_type(int code);
/* Like snprintf, it gives the length of the whole text. */
int zip_error_to_str(char *buffer, zip_uint64_t size, int code, int system_code);
/* Has no effect. */
int zip_archive_set_tempdir(zip_t *archive, const char *folder);
#endif

#ifdef __cplusplus
}
#endif

#endif
