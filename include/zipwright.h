/*
 * zipwright: reads and writes ZIP archives. MIT licence.
 *
 * These rules hold for every function, unless its own comment says otherwise.
 *
 *  - A call that can fail returns a zw_status. ZW_OK is 0, and the numbers never change. After a
 *    failure, zw_error_message() describes it to the thread that made the call.
 *  - Handles are opaque, and each has one function that frees it. Freeing NULL does nothing. A new
 *    handle comes back through the last argument, and is NULL on failure.
 *  - Strings, buffers and structs that go in are not needed after the call. Those that come out
 *    belong to the library: never free them.
 *  - A NULL or out-of-range argument, or an unknown flag, gives ZW_ERR_INVALID_ARGUMENT. A buffer
 *    of size 0 may be NULL.
 *  - An option or info struct starts with its own size. Fill it with zeros, which mean the
 *    defaults, and set that first member to sizeof the struct. Later releases may add members.
 *  - A member that is named after a pointer, such as extra_size after extra, is its length.
 *  - Text is UTF-8. Paths are bytes, as the system takes them.
 *  - A callback must return: it may neither throw nor longjmp.
 *  - The library never prints or exits, and leaves signals, the locale, the umask and the working
 *    directory alone. A call that starts threads joins them before it returns.
 */

#ifndef ZIPWRIGHT_H
#define ZIPWRIGHT_H

/* Generated from src/capi by `ZIPWRIGHT_UPDATE_HEADER=1 cargo check`. Do not edit. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * For zw_open_options: refuse, with ZW_ERR_AMBIGUOUS, any archive in which two readers could find
 * different names or contents. Opening then reads every local header.
 */
#define ZW_OPEN_STRICT 1

/**
 * For zw_archive_find(): failing an exact match, take the name in any case.
 */
#define ZW_FIND_IGNORE_CASE 1

/**
 * For zw_breach: the breach concerns no single entry.
 */
#define ZW_WHOLE_ARCHIVE UINT64_MAX

/**
 * For zw_archive_get_entry(): also read the local header, which costs one read. It gives
 * data_offset, and often the access time and the owner.
 */
#define ZW_ENTRY_READ_LOCAL 1

/**
 * For zw_extra_open(): the local header's area, not the central one's. It costs one read.
 */
#define ZW_EXTRA_LOCAL 1

/**
 * For zw_read_options: give the bytes as stored, still compressed and encrypted, and unchecked.
 * This works for any method and needs no password.
 */
#define ZW_READ_RAW 1

/**
 * For zw_read_options: a read of 1 MiB or more decrypts on a second thread while the caller's
 * decodes. That thread has ended when the read returns, and runs no callback.
 */
#define ZW_READ_DECRYPT_AHEAD 2

/**
 * For zw_extract_options: restore user and group IDs, which takes privilege.
 */
#define ZW_EXTRACT_OWNERS 1

/**
 * For zw_extract_options: do not restore modification and access times.
 */
#define ZW_EXTRACT_NO_TIMES 2

/**
 * For zw_extract_options: in files marked as text, turn CR LF and a lone CR into LF, and drop a
 * final Ctrl-Z. The checks are made on the bytes as stored.
 */
#define ZW_EXTRACT_TEXT_LF 4

/**
 * For zw_extract_options: as ZW_EXTRACT_TEXT_LF, but every line ends in CR LF. Give only one.
 */
#define ZW_EXTRACT_TEXT_CRLF 8

/**
 * For zw_extract_options: ZW_EXTRACT_TEXT_LF or ZW_EXTRACT_TEXT_CRLF applies to every file, marked
 * as text or not.
 */
#define ZW_EXTRACT_ALL_TEXT 16

/**
 * For zw_item: `uid` and `gid` are set.
 */
#define ZW_ITEM_OWNER 1

/**
 * For zw_item: the file is text, for ZW_EXTRACT_TEXT_LF and ZW_EXTRACT_TEXT_CRLF.
 */
#define ZW_ITEM_TEXT 2

/**
 * For zw_gzip_header: the contents are probably text.
 */
#define ZW_GZIP_TEXT 1

/**
 * For zw_gzip_header: `host` is set. Without it, 3 is written, for Unix.
 */
#define ZW_GZIP_HAS_HOST 2

/**
 * For zw_gzip_read_options: reads stop at the end of each member, until
 * zw_gzip_reader_next_member() is called.
 */
#define ZW_GZIP_READ_BY_MEMBER 1

/**
 * For zw_gzip_read_options: ignore any data after the last member. Otherwise all but zeros gives
 * ZW_ERR_CORRUPT, once the members have been read.
 */
#define ZW_GZIP_READ_ALLOW_TRAILING 2

/**
 * For zw_gzip_write_options: do not compress. `level` must then be 0.
 */
#define ZW_GZIP_WRITE_STORE 1

/**
 * For zw_writer_options: use the method even for entries that it does not make smaller, which
 * are otherwise stored.
 */
#define ZW_WRITER_KEEP_METHOD 1

/**
 * For zw_writer_options: record DOS times only, with no extended timestamps.
 */
#define ZW_WRITER_NO_TIMESTAMPS 2

/**
 * For zw_writer_options: accept repeated and unsafe names.
 */
#define ZW_WRITER_UNCHECKED_NAMES 4

/**
 * For zw_writer_options: make the bytes depend on names and contents alone. Every time is
 * `source_date`, every mode 0644 or 0755, and no owner is recorded. A password is refused.
 */
#define ZW_WRITER_REPRODUCIBLE 8

/**
 * For zw_add_options: record `uid` and `gid`.
 */
#define ZW_ADD_OWNER 1

/**
 * For zw_add_options: use `dos_date` and `dos_time` exactly. Unless `modified` is set too, no
 * other time is recorded.
 */
#define ZW_ADD_DOS_TIME 2

/**
 * For zw_add_options: use `external_attributes` exactly, in place of those that `mode` gives.
 */
#define ZW_ADD_ATTRIBUTES 4

/**
 * For zw_add_options: the name and the comment are in a code page, even if they look like UTF-8.
 */
#define ZW_ADD_NOT_UTF8 8

/**
 * For zw_add_options: set the UTF-8 flag, even if the name and the comment are ASCII.
 */
#define ZW_ADD_UTF8 16

/**
 * For zw_add_options: follow the data with a descriptor, even where none is needed.
 */
#define ZW_ADD_DESCRIPTOR 32

/**
 * For zw_add_options: use `version_made_by` exactly, even if it is 0.
 */
#define ZW_ADD_MADE_BY 64

/**
 * For zw_pack_options: add a folder's own entry, and not what it holds.
 */
#define ZW_PACK_NO_RECURSION 1

/**
 * For zw_pack_options: add what a symbolic link points to, instead of the link.
 */
#define ZW_PACK_FOLLOW_LINKS 2

/**
 * For zw_pack_options: record the numbers of each file's owner and group.
 */
#define ZW_PACK_OWNERS 4

/**
 * For zw_entry_changes: use `mode`.
 */
#define ZW_CHANGE_MODE 1

/**
 * For zw_entry_changes: use `dos_date` and `dos_time` exactly.
 */
#define ZW_CHANGE_DOS_TIME 2

/**
 * For zw_entry_changes: use `external_attributes` exactly.
 */
#define ZW_CHANGE_EXTERNAL_ATTRIBUTES 4

/**
 * For zw_entry_changes: use `internal_attributes` exactly.
 */
#define ZW_CHANGE_INTERNAL_ATTRIBUTES 8

/**
 * For zw_entry_changes: use `version_made_by` exactly.
 */
#define ZW_CHANGE_MADE_BY 16

/**
 * For zw_entry_changes: set the UTF-8 flag. By default it follows a new name or comment.
 */
#define ZW_CHANGE_UTF8 32

/**
 * For zw_entry_changes: clear the UTF-8 flag.
 */
#define ZW_CHANGE_NOT_UTF8 64

/**
 * For zw_raw_format: `crc32` and `size` are known from the start.
 */
#define ZW_RAW_CONTENTS 1

/**
 * For zw_raw_format: `compressed_size` is promised. With ZW_RAW_CONTENTS, this spares a large
 * entry the seek or the descriptor.
 */
#define ZW_RAW_COMPRESSED_SIZE 2

/**
 * In a zw_entry_info from zw_forward_get_entry(): the size comes only after the data.
 */
#define ZW_SIZE_NOT_YET_KNOWN 18446744073709551615ull

/**
 * For zw_editor_commit(): write only the new entries and the directory, in the archive's own
 * file. Any change to an earlier entry then gives ZW_ERR_UNSUPPORTED. A crash leaves a journal
 * beside the archive: see zw_editor_roll_back().
 */
#define ZW_COMMIT_IN_PLACE 1

/**
 * An archive that is open for reading. Any number of threads may use it at once. A failure to read
 * one entry does not affect the others.
 */
typedef struct zw_archive zw_archive;

/**
 * A list of breaches of a profile. It never changes, so many threads may use it, and it outlives
 * its archive.
 */
typedef struct zw_breaches zw_breaches;

/**
 * A folder that takes items one at a time, with the guarantees of zw_archive_extract(). Use it to
 * rename entries, to ask before overwriting, or for data from elsewhere. One thread may use it at
 * a time.
 */
typedef struct zw_destination zw_destination;

/**
 * An archive that is being changed. Nothing is written until zw_editor_commit(). One thread may
 * use it at a time, and its callback must not use it.
 *
 * Entries keep the indexes that they have in zw_editor_archive(), and new ones follow those. An
 * entry that is left alone keeps its bytes, and needs no password. A call that is refused leaves
 * the editor as it was.
 */
typedef struct zw_editor zw_editor;

/**
 * A copy of the extra area of a header, to list, decode and change. One thread may use it at a
 * time. The pointers that it gives last until it is changed or freed.
 */
typedef struct zw_extra zw_extra;

/**
 * An archive that is read from its front, once, with no seeking. One thread may use it at a time.
 */
typedef struct zw_forward zw_forward;

/**
 * A gzip stream that is being read. One thread may use it at a time.
 */
typedef struct zw_gzip_reader zw_gzip_reader;

/**
 * A gzip stream that is being written. One thread may use it at a time. Once its destination has
 * failed, every call fails in the same way.
 */
typedef struct zw_gzip_writer zw_gzip_writer;

/**
 * An RSA private key, or a callback that stands for one. Any number of threads and archives may
 * use it at once.
 */
typedef struct zw_identity zw_identity;

/**
 * One entry that is being read. One thread may use it at a time. It keeps its archive's source
 * open, so the two can be freed in either order.
 */
typedef struct zw_reader zw_reader;

/**
 * What could be found of a damaged archive. It never changes, so many threads may use it.
 */
typedef struct zw_recovery zw_recovery;

/**
 * What became of the entries of one call. It never changes, so many threads may use it, and it
 * outlives its archive.
 */
typedef struct zw_report zw_report;

/**
 * A list of oddities, one for each kind. It never changes, so many threads may use it, and it
 * outlives its archive.
 */
typedef struct zw_warnings zw_warnings;

/**
 * An archive that is being written. One thread may use it at a time, and its callbacks must not
 * use it.
 *
 * A call that is refused before it writes anything, for a bad name or a missing file say, leaves
 * the writer as it was. After any other failure, or a cancellation, adding and finishing give
 * ZW_ERR_INVALID_STATE, so an archive with a hole in it is never finished.
 */
typedef struct zw_writer zw_writer;

/**
 * The result of a call: ZW_OK, or one of the ZW_ERR_ values. Later releases may add values.
 */
typedef int32_t zw_status;

/**
 * A compression method, by its number in the ZIP format. The ZW_METHOD_ values name the known
 * ones, and an entry can have any number.
 */
typedef uint32_t zw_method;

/**
 * How an entry is encrypted: a ZW_CIPHER_ value. Later releases may add values.
 */
typedef uint32_t zw_cipher;

/**
 * Asks for the password of the entry `name`, after `attempt` wrong answers for it. The name is
 * empty for an encrypted directory.
 *
 * Write a NUL-terminated password into `buffer`, which has `capacity` bytes and is wiped
 * afterwards, and return 0. Return anything else to give up. It runs on whichever thread opens
 * the entry, one call at a time, and must not read entries of the same archive.
 */
typedef int (*zw_password_fn)(void *context,
                              const char *name,
                              uint32_t attempt,
                              char *buffer,
                              size_t capacity);

/**
 * Bytes that the caller reads by ranges, as from an object store.
 */
typedef struct zw_source {
    size_t struct_size;
    /**
     * Passed to both callbacks.
     */
    void *context;
    /**
     * The length in bytes.
     */
    uint64_t size;
    /**
     * Reads up to `size` bytes at `offset` into `buffer`. Returns the count, which may be short,
     * or a negated errno. If several threads read the archive, they call this at the same time.
     */
    int64_t (*read_at)(void *context, void *buffer, size_t size, uint64_t offset);
    /**
     * NULL, or called exactly once when the source is no longer needed, even if opening failed.
     */
    void (*release)(void *context);
} zw_source;

/**
 * Gives an earlier volume of a split or spanned archive, by its number from 0. Fill in `*volume`,
 * which comes zeroed with its struct_size set, and return 1. Return 0 if the volume is missing, or
 * a negated errno; `*volume` is then ignored.
 *
 * Opening asks for each volume in turn, to learn its size. Reading asks again as it comes to a
 * volume, one call at a time, and holds up to eight before it releases one.
 */
typedef int (*zw_volume_fn)(void *context, uint32_t number, struct zw_source *volume);

/**
 * Settings for opening an archive. Pass NULL for the defaults. Nothing in it is borrowed beyond
 * the call, except the callbacks and their contexts: keep those until the handle and all its
 * readers are freed.
 */
typedef struct zw_open_options {
    size_t struct_size;
    /**
     * ZW_OPEN_ flags.
     */
    uint32_t flags;
    /**
     * Limit on the parts of an extracted path. 0 means 256.
     */
    uint32_t max_path_depth;
    /**
     * Limit on the number of entries. 0 means 50 million.
     */
    uint64_t max_entries;
    /**
     * Limit on the uncompressed bytes of one entry or one bulk call. 0 means 4 TiB.
     */
    uint64_t max_total_bytes;
    /**
     * Limit on size over compressed size, for entries above 1 MiB. 0 means 2 million.
     */
    uint64_t max_ratio;
    /**
     * Limit on the bytes that one decoder may allocate. 0 means 2 GiB.
     */
    uint64_t max_decoder_memory;
    /**
     * As zw_archive_set_password(), or NULL.
     */
    const char *password;
    /**
     * As zw_archive_set_password_callback(), or NULL.
     */
    zw_password_fn password_callback;
    /**
     * Passed to `password_callback`.
     */
    void *password_context;
    /**
     * Gives the earlier volumes, when what is opened is the last of a set. If it is NULL, an
     * archive that is opened by path finds them by their names.
     */
    zw_volume_fn volume_callback;
    /**
     * Passed to `volume_callback`.
     */
    void *volume_context;
    /**
     * The code page of names and comments that are not Unicode, such as "cp866" or "Shift_JIS".
     * NULL has it guessed. zw_encoding_name() lists them.
     */
    const char *encoding;
    /**
     * As zw_archive_set_identity(), or NULL. An encrypted directory needs it, or its password, here.
     */
    const struct zw_identity *identity;
} zw_open_options;

/**
 * What an archive says of itself. The pointers last until the archive is freed.
 */
typedef struct zw_archive_info {
    size_t struct_size;
    /**
     * As zw_archive_count().
     */
    uint64_t entry_count;
    /**
     * Bytes in front of the first entry, such as a self-extractor's program.
     */
    uint64_t prefix_size;
    /**
     * The comment as UTF-8. Never NULL.
     */
    const char *comment;
    /**
     * The comment as stored.
     */
    const uint8_t *raw_comment;
    size_t raw_comment_size;
    /**
     * The blocks of the archive extra data record.
     */
    const uint8_t *extra;
    size_t extra_size;
    /**
     * The data of the directory's digital signature record, or NULL. It is not verified.
     */
    const uint8_t *signature;
    size_t signature_size;
    /**
     * 1 if the archive closes with Zip64 records.
     */
    uint32_t is_zip64;
    /**
     * The number of volumes: 1 unless the archive is split.
     */
    uint32_t volume_count;
    /**
     * How the directory is compressed: ZW_METHOD_STORE in nearly every archive.
     */
    zw_method directory_method;
    /**
     * How the directory is encrypted: ZW_CIPHER_NONE unless the archive hides its names.
     */
    zw_cipher directory_cipher;
} zw_archive_info;

/**
 * How closely zw_archive_get_warnings() looks: a ZW_SURVEY_ value.
 */
typedef uint32_t zw_survey;

/**
 * A kind of oddity: a ZW_WARNING_ value. Later releases may add values.
 */
typedef uint32_t zw_warning_kind;

/**
 * One kind of oddity. The message lasts until the list is freed.
 */
typedef struct zw_warning {
    size_t struct_size;
    /**
     * The first case in words, naming its entry if it has one.
     */
    const char *message;
    /**
     * How many cases were seen.
     */
    uint64_t count;
    zw_warning_kind kind;
    /**
     * 1 if two readers could differ over it, so that ZW_OPEN_STRICT would refuse the archive.
     */
    uint32_t is_ambiguous;
} zw_warning;

/**
 * An old reader that an archive must suit: a ZW_PROFILE_ value. Later releases may add values.
 */
typedef uint32_t zw_profile;

/**
 * One thing that a profile does not allow. The message lasts until the list is freed.
 */
typedef struct zw_breach {
    size_t struct_size;
    /**
     * What is wrong, naming the entry if there is one.
     */
    const char *message;
    /**
     * The entry's index, or ZW_WHOLE_ARCHIVE.
     */
    uint64_t entry;
} zw_breach;

/**
 * An instant. All zeros means that there is none. It has no struct_size, and never grows.
 */
typedef struct zw_time {
    /**
     * Seconds since 1970-01-01 00:00:00 UTC.
     */
    int64_t seconds;
    /**
     * Below 1,000,000,000.
     */
    uint32_t nanoseconds;
    /**
     * 1 if the other members hold a time, and 0 if not.
     */
    uint32_t is_set;
} zw_time;

/**
 * What an entry stands for: a ZW_KIND_ value. Later releases may add values.
 */
typedef uint32_t zw_kind;

/**
 * One entry. The pointers last until the archive is freed.
 */
typedef struct zw_entry_info {
    size_t struct_size;
    /**
     * The entry's position in the directory, from 0.
     */
    uint64_t index;
    /**
     * The name as UTF-8, with '/' between its parts. It comes from the archive, so it is not safe
     * to use as a path. Never NULL.
     */
    const char *name;
    /**
     * The name as stored, with no NUL after it.
     */
    const uint8_t *raw_name;
    size_t raw_name_size;
    /**
     * The comment as UTF-8. Never NULL.
     */
    const char *comment;
    /**
     * The comment as stored.
     */
    const uint8_t *raw_comment;
    size_t raw_comment_size;
    /**
     * The extra area of the central header.
     */
    const uint8_t *extra;
    size_t extra_size;
    /**
     * The uncompressed size.
     */
    uint64_t size;
    /**
     * The size in the archive, with any encryption header.
     */
    uint64_t compressed_size;
    /**
     * Where the local header is, from the start of the file or volume.
     */
    uint64_t header_offset;
    /**
     * Where the data starts, counted in the same way. 0 without ZW_ENTRY_READ_LOCAL.
     */
    uint64_t data_offset;
    /**
     * Always set: from an extra field, or else the DOS time in the local time zone.
     */
    struct zw_time modified;
    /**
     * Set only if an extra field has it. See ZW_ENTRY_READ_LOCAL.
     */
    struct zw_time accessed;
    /**
     * As `accessed`.
     */
    struct zw_time created;
    /**
     * The owner's number, or -1.
     */
    int64_t uid;
    /**
     * The group's number, or -1.
     */
    int64_t gid;
    /**
     * The CRC-32 of the uncompressed contents. It is 0 where WinZip AES leaves it out.
     */
    uint32_t crc32;
    /**
     * For a WinZip AES entry, the method under the encryption.
     */
    zw_method method;
    /**
     * ZW_CIPHER_NONE unless the entry is encrypted.
     */
    zw_cipher cipher;
    zw_kind kind;
    /**
     * The Unix mode with its type bits, or 0 if the entry has none.
     */
    uint32_t unix_mode;
    /**
     * DOS attributes in the low byte, and whatever the host keeps above it.
     */
    uint32_t external_attributes;
    /**
     * The volume on which the entry starts, from 0.
     */
    uint32_t volume;
    /**
     * The system that made it: 0 for DOS, 3 for Unix, and so on.
     */
    uint32_t host;
    /**
     * Bit 0 marks text.
     */
    uint16_t internal_attributes;
    /**
     * The general-purpose flags.
     */
    uint16_t flags;
    /**
     * The host in the high byte, and ten times the version of the format in the low one.
     */
    uint16_t version_made_by;
    /**
     * Ten times the version of the format that a reader needs, as stored.
     */
    uint16_t version_needed;
    /**
     * The date and time fields as stored.
     */
    uint16_t dos_date;
    uint16_t dos_time;
    /**
     * Always 0.
     */
    uint32_t reserved;
} zw_entry_info;

/**
 * One block of an extra area.
 */
typedef struct zw_extra_block {
    size_t struct_size;
    /**
     * The bytes after the ID and the length.
     */
    const uint8_t *data;
    size_t size;
    /**
     * The kind of field, such as "timestamp", or NULL if its ID or signature is unknown.
     */
    const char *name;
    /**
     * NULL, or why decoding stopped. The values before that point are kept.
     */
    const char *problem;
    /**
     * How many values zw_extra_get_value() has for this block.
     */
    size_t value_count;
    /**
     * The header ID.
     */
    uint32_t id;
    /**
     * Always 0.
     */
    uint32_t reserved;
} zw_extra_block;

/**
 * Which members of a zw_extra_value are set: a ZW_VALUE_ value. Later releases may add values.
 */
typedef uint32_t zw_value_kind;

/**
 * One named value of a block. docs/extra-fields.md lists the names.
 */
typedef struct zw_extra_value {
    size_t struct_size;
    /**
     * Such as "uid" or "attribute[0].name". It occurs once in its block.
     */
    const char *name;
    /**
     * For ZW_VALUE_TEXT and ZW_VALUE_BYTES.
     */
    const uint8_t *data;
    size_t size;
    /**
     * For ZW_VALUE_NUMBER.
     */
    uint64_t number;
    /**
     * For ZW_VALUE_TIME.
     */
    struct zw_time time;
    zw_value_kind kind;
    /**
     * Always 0.
     */
    uint32_t reserved;
} zw_extra_value;

/**
 * How a key was padded before RSA encrypted it: a ZW_KEY_PADDING_ value.
 */
typedef uint32_t zw_key_padding;

/**
 * An archive's key, encrypted for one recipient. It lasts for one call of a zw_unwrap_fn.
 */
typedef struct zw_wrapped_key {
    size_t struct_size;
    zw_key_padding padding;
    /**
     * The SHA-1 of the recipient's DER SubjectPublicKeyInfo.
     */
    const uint8_t *key_hash;
    size_t key_hash_size;
    /**
     * The RSA cipher text, most significant byte first, as PKCS #11 and OpenSSL take it.
     */
    const uint8_t *ciphertext;
    size_t ciphertext_size;
} zw_wrapped_key;

/**
 * Decrypts `wrapped` into `key`, which has `capacity` bytes and is wiped afterwards.
 *
 * Return the key's length with no padding, 0 if this recipient is someone else, or a negated
 * errno to fail with ZW_ERR_IO. It is offered each recipient in turn, on whichever thread opens
 * the entry, one call at a time, and not again while its last key goes on working.
 */
typedef int64_t (*zw_unwrap_fn)(void *context,
                                const struct zw_wrapped_key *wrapped,
                                uint8_t *key,
                                size_t capacity);

/**
 * Settings for reading one entry. Pass NULL for the defaults. Nothing is borrowed beyond the call.
 */
typedef struct zw_read_options {
    size_t struct_size;
    /**
     * ZW_READ_ flags.
     */
    uint32_t flags;
    /**
     * A password for this entry alone, in place of the archive's password and callback, or NULL.
     */
    const char *password;
    /**
     * 0 if `password` is NUL-terminated text. Otherwise it is exactly this many bytes.
     */
    size_t password_size;
} zw_read_options;

/**
 * One of the lists of a report: a ZW_REPORT_ value. Each is in the archive's order.
 */
typedef uint32_t zw_report_list;

/**
 * Why an entry was left out: a ZW_SKIP_ value. Later releases may add values.
 */
typedef uint32_t zw_skip;

/**
 * One line of a report. The strings last until the report is freed. They quote the archive, so
 * escape them before they reach a terminal.
 */
typedef struct zw_report_note {
    size_t struct_size;
    /**
     * The entry's index.
     */
    uint64_t index;
    /**
     * The entry's name. Never NULL.
     */
    const char *name;
    /**
     * What happened, starting with the name. Never NULL.
     */
    const char *message;
    /**
     * For a failure, the offset in the archive that it concerns. Otherwise -1.
     */
    int64_t offset;
    /**
     * For a failure, its status. Otherwise ZW_OK.
     */
    zw_status status;
    /**
     * For a failure, the errno behind it. Otherwise 0.
     */
    int32_t os_error;
    /**
     * For a skipped entry, the reason. Otherwise ZW_SKIP_NONE.
     */
    zw_skip skip;
    /**
     * Always 0.
     */
    uint32_t reserved;
} zw_report_note;

/**
 * How far a bulk call has come. It lasts only while the callback runs.
 */
typedef struct zw_progress {
    size_t struct_size;
    /**
     * Entries finished, whether they succeeded or not.
     */
    uint64_t entries_done;
    /**
     * Entries in all, as far as they are known.
     */
    uint64_t entries_total;
    /**
     * Uncompressed bytes finished.
     */
    uint64_t bytes_done;
    /**
     * Uncompressed bytes in all, as far as they are known.
     */
    uint64_t bytes_total;
    /**
     * An entry that is being worked on, or was just finished. Never NULL.
     */
    const char *name;
} zw_progress;

/**
 * Hears of progress, always on the thread that made the call. Returns 0 to go on. Anything else
 * cancels the call, which then returns ZW_ERR_CANCELLED.
 */
typedef int (*zw_progress_fn)(void *context, const struct zw_progress *progress);

/**
 * Settings for verifying. Pass NULL for the defaults. Nothing is borrowed beyond the call.
 */
typedef struct zw_verify_options {
    size_t struct_size;
    /**
     * None is defined yet.
     */
    uint32_t flags;
    /**
     * The most threads to work on, the caller's among them. 0 means one a core, and 1 starts none.
     */
    uint32_t threads;
    /**
     * The indexes of the entries to check, in any order, or NULL for all. A pointer that is not
     * NULL, with a count of 0, selects none.
     */
    const uint64_t *selection;
    size_t selection_count;
    /**
     * Hears of progress and can cancel, or NULL.
     */
    zw_progress_fn progress;
    /**
     * Passed to `progress`.
     */
    void *progress_context;
} zw_verify_options;

/**
 * What to do with a file or link whose path is taken: a ZW_OVERWRITE_ value. A directory is never
 * replaced.
 */
typedef uint32_t zw_overwrite;

/**
 * Which symbolic links to create: a ZW_LINKS_ value. No entry is ever written through a link,
 * whatever the choice.
 */
typedef uint32_t zw_links;

/**
 * How much of an entry's Unix mode to restore: a ZW_MODES_ value.
 */
typedef uint32_t zw_modes;

/**
 * Settings for extracting. Pass NULL for the defaults, which are safe for any archive. Nothing is
 * borrowed beyond the call.
 */
typedef struct zw_extract_options {
    size_t struct_size;
    /**
     * ZW_EXTRACT_ flags.
     */
    uint32_t flags;
    /**
     * The most threads to work on, the caller's among them. 0 means one a core, and 1 starts none.
     */
    uint32_t threads;
    zw_overwrite overwrite;
    zw_links links;
    zw_modes modes;
    /**
     * Must be 0.
     */
    uint32_t reserved;
    /**
     * The indexes of the entries to extract, in any order, or NULL for all. A pointer that is not
     * NULL, with a count of 0, selects none.
     */
    const uint64_t *selection;
    size_t selection_count;
    /**
     * Hears of progress and can cancel, or NULL.
     */
    zw_progress_fn progress;
    /**
     * Passed to `progress`.
     */
    void *progress_context;
} zw_extract_options;

/**
 * A file, directory or link to create. Nothing is borrowed beyond the call.
 */
typedef struct zw_item {
    size_t struct_size;
    /**
     * The path below the folder, with '/' between its parts. It need not be safe.
     */
    const char *name;
    /**
     * The modification time to restore, if it is set.
     */
    struct zw_time modified;
    /**
     * The access time to restore, if it is set.
     */
    struct zw_time accessed;
    /**
     * With ZW_ITEM_OWNER, the owner's number, or -1.
     */
    int64_t uid;
    /**
     * With ZW_ITEM_OWNER, the group's number, or -1.
     */
    int64_t gid;
    /**
     * ZW_ITEM_ flags.
     */
    uint32_t flags;
    zw_kind kind;
    /**
     * The Unix mode, whose type bits are ignored, or 0 for that of any new file.
     */
    uint32_t unix_mode;
    /**
     * Must be 0.
     */
    uint32_t reserved;
} zw_item;

/**
 * Gives an item's next bytes, on the thread that made the call. Returns their number, up to
 * `capacity`; 0 at the end; or a negated errno.
 */
typedef int64_t (*zw_item_data_fn)(void *context, void *buffer, size_t capacity);

/**
 * Settings for reading gzip. Pass NULL for the defaults. Nothing is borrowed beyond the call.
 */
typedef struct zw_gzip_read_options {
    size_t struct_size;
    /**
     * ZW_GZIP_READ_ flags.
     */
    uint32_t flags;
    /**
     * The password for the encrypted form of gzip's first draft, or NULL.
     */
    const char *password;
    /**
     * Limit on the decompressed bytes. 0 means 4 TiB.
     */
    uint64_t max_total_bytes;
} zw_gzip_read_options;

/**
 * The caller's own gzip data. The callbacks run on the thread that calls the reader.
 */
typedef struct zw_gzip_input {
    size_t struct_size;
    /**
     * Passed to every callback.
     */
    void *context;
    /**
     * Reads up to `size` bytes. Returns the count, 0 at the end, or a negated errno.
     */
    int64_t (*read)(void *context, void *buffer, size_t size);
    /**
     * NULL, or for the multi-part form of gzip's first draft: called when the data ends within a
     * member. Make `read` give the part `number`, which is 1 for the second, and return 1. Return
     * 0 if it is missing, or a negated errno.
     */
    int (*next_part)(void *context, uint32_t number);
    /**
     * NULL, or called exactly once when the input is no longer needed, even if opening failed.
     */
    void (*release)(void *context);
} zw_gzip_input;

/**
 * What a gzip member says about its contents. A pointer is NULL where it says nothing.
 */
typedef struct zw_gzip_header {
    size_t struct_size;
    /**
     * The file's name as stored, which need not be UTF-8. It is not safe to use as a path.
     */
    const char *name;
    /**
     * The comment as stored.
     */
    const char *comment;
    /**
     * Up to 65,535 bytes. By custom they are blocks, which zw_extra_create() can list.
     */
    const uint8_t *extra;
    size_t extra_size;
    /**
     * In whole seconds. A time outside 1970 to 2106 is not written.
     */
    struct zw_time modified;
    /**
     * ZW_GZIP_TEXT and ZW_GZIP_HAS_HOST.
     */
    uint32_t flags;
    /**
     * The system that made it: 0 for DOS, 3 for Unix, 255 for unknown.
     */
    uint32_t host;
} zw_gzip_header;

/**
 * Settings for writing gzip. Pass NULL for the defaults. Nothing is borrowed beyond the call.
 */
typedef struct zw_gzip_write_options {
    size_t struct_size;
    /**
     * ZW_GZIP_WRITE_ flags.
     */
    uint32_t flags;
    /**
     * The most threads to use, counting the caller's. 0 means one a core, and 1 starts none. None
     * outlives the call that starts it, and the output does not depend on their number.
     */
    uint32_t threads;
    /**
     * From 1, which is fastest, to 9, which is smallest. 0 means 6.
     */
    uint32_t level;
    /**
     * The header of the first member, or NULL for one with no name and no time.
     */
    const struct zw_gzip_header *header;
} zw_gzip_write_options;

/**
 * The caller's own destination. Offsets count from the first byte written. The callbacks run on
 * the thread that calls the writer.
 */
typedef struct zw_sink {
    size_t struct_size;
    /**
     * Passed to every callback.
     */
    void *context;
    /**
     * Adds up to `size` bytes at the end. Returns the count, which may be short but not 0, or a
     * negated errno.
     */
    int64_t (*write)(void *context, const void *data, size_t size);
    /**
     * As `write`, but replaces earlier bytes at `offset`; the next `write` still goes at the end.
     * If it is NULL, large entries are followed by a data descriptor.
     */
    int64_t (*write_at)(void *context, const void *data, size_t size, uint64_t offset);
    /**
     * Keeps the first `size` bytes only, and the next `write` follows them. Returns 0 or a negated
     * errno. Without this and `write_at`, a large entry that does not shrink stays compressed.
     */
    int64_t (*truncate)(void *context, uint64_t size);
    /**
     * NULL, or called exactly once when the sink is no longer needed, even if creating failed.
     */
    void (*release)(void *context);
    /**
     * NULL, or splits the archive: it ends a volume, and the next `write` starts another. Returns
     * 0 or a negated errno. Offsets run on through the volumes.
     */
    int64_t (*next_volume)(void *context);
    /**
     * With `next_volume`, the most bytes in one volume: at least 1024. Otherwise 0.
     */
    uint64_t volume_size;
} zw_sink;

/**
 * When to use the Zip64 extensions, which lift the limits of 4 GiB and 65,534 entries: a ZW_ZIP64_
 * value.
 */
typedef uint32_t zw_zip64;

/**
 * Settings for one new entry. Pass NULL for the defaults. Nothing is borrowed beyond the call.
 */
typedef struct zw_add_options {
    size_t struct_size;
    /**
     * ZW_ADD_ flags. The ZW_ADD_MODE_ values are not among them.
     */
    uint32_t flags;
    /**
     * The Unix mode, with or without its type bits. 0 means 0644, or 0755 for a directory.
     */
    uint32_t mode;
    /**
     * The modification time. If it is not set, it is now.
     */
    struct zw_time modified;
    /**
     * For zw_writer_begin_entry(): 0, or a promise of the size. Any other size is then an error.
     */
    uint64_t size;
    /**
     * With ZW_ADD_OWNER, the owner's number.
     */
    uint32_t uid;
    /**
     * With ZW_ADD_OWNER, the group's number.
     */
    uint32_t gid;
    zw_zip64 zip64;
    /**
     * With ZW_ADD_ATTRIBUTES.
     */
    uint32_t external_attributes;
    /**
     * Bit 0 marks text.
     */
    uint16_t internal_attributes;
    /**
     * The exact "version made by", or 0 for Unix.
     */
    uint16_t version_made_by;
    /**
     * The lowest "version needed" to record. It rises if the entry needs more.
     */
    uint16_t version_needed;
    /**
     * With ZW_ADD_DOS_TIME, the date and time fields as they are to be stored.
     */
    uint16_t dos_date;
    uint16_t dos_time;
    /**
     * The entry's comment, or NULL.
     */
    const char *comment;
    /**
     * 0 if `comment` is NUL-terminated. Otherwise it is exactly this many bytes.
     */
    size_t comment_size;
    /**
     * Extra blocks for the local header. A Zip64 block is dropped: the writer makes its own.
     */
    const uint8_t *local_extra;
    size_t local_extra_size;
    /**
     * Extra blocks for the central header, in the same way.
     */
    const uint8_t *central_extra;
    size_t central_extra_size;
} zw_add_options;

/**
 * Settings for adding files and folders. Pass NULL for the defaults. Nothing is borrowed beyond
 * the call.
 */
typedef struct zw_pack_options {
    size_t struct_size;
    /**
     * ZW_PACK_ flags.
     */
    uint32_t flags;
    /**
     * Must be 0.
     */
    uint32_t reserved;
} zw_pack_options;

/**
 * Settings for a whole archive. Pass NULL for the defaults. Nothing in it is borrowed beyond the
 * call, except the callback and its context: keep those until the writer or editor is freed.
 */
typedef struct zw_writer_options {
    size_t struct_size;
    /**
     * ZW_WRITER_ flags.
     */
    uint32_t flags;
    /**
     * The most threads to use, counting the caller's. 0 means one a core, and 1 starts none. The
     * archive's bytes do not depend on it.
     */
    uint32_t threads;
    zw_zip64 zip64;
    /**
     * NULL, or called during the zw_writer_add_ functions, at least once for each 512 KiB. Its
     * counts start again with each of them.
     */
    zw_progress_fn progress;
    /**
     * Passed to `progress`.
     */
    void *progress_context;
    /**
     * Write only what this reader knows, starting with its best method. Whatever it cannot
     * express gives ZW_ERR_INCOMPATIBLE.
     */
    zw_profile profile;
    /**
     * 0, or a power of two up to 32768. The data of each stored, unencrypted file starts at a
     * multiple of it.
     */
    uint32_t alignment;
    /**
     * With ZW_WRITER_REPRODUCIBLE, the time of every entry in seconds since 1970, recorded in UTC.
     * Any time before 1980 gives 1980-01-01.
     */
    int64_t source_date;
} zw_writer_options;

/**
 * What to change in an entry whose data stays as it is. NULL, or all zeros, changes nothing.
 * Nothing is borrowed beyond the call.
 */
typedef struct zw_entry_changes {
    size_t struct_size;
    /**
     * ZW_CHANGE_ flags.
     */
    uint32_t flags;
    /**
     * With ZW_CHANGE_MODE, Unix permissions. Type bits are ignored: the entry stays what it is.
     */
    uint32_t mode;
    /**
     * If it is set, the modification time, in the DOS fields and in each extra block that has one.
     */
    struct zw_time modified;
    /**
     * With ZW_CHANGE_EXTERNAL_ATTRIBUTES.
     */
    uint32_t external_attributes;
    /**
     * With ZW_CHANGE_INTERNAL_ATTRIBUTES.
     */
    uint16_t internal_attributes;
    /**
     * With ZW_CHANGE_MADE_BY.
     */
    uint16_t version_made_by;
    /**
     * With ZW_CHANGE_DOS_TIME, the date and time fields as they are to be stored.
     */
    uint16_t dos_date;
    uint16_t dos_time;
    /**
     * NULL, or a new name. A directory's gets a final '/' if it has none.
     */
    const char *name;
    /**
     * NULL, or a new comment. An empty one removes it.
     */
    const char *comment;
    /**
     * 0 if `comment` is NUL-terminated. Otherwise it is exactly this many bytes.
     */
    size_t comment_size;
    /**
     * NULL, or all of the local header's extra blocks. Zip64's and the ciphers' stay as they were
     * whatever is given.
     */
    const uint8_t *local_extra;
    size_t local_extra_size;
    /**
     * NULL, or all of the central header's extra blocks, in the same way.
     */
    const uint8_t *central_extra;
    size_t central_extra_size;
} zw_entry_changes;

/**
 * What the headers must say of data that is compressed already. Nothing is borrowed beyond the
 * call.
 */
typedef struct zw_raw_format {
    size_t struct_size;
    /**
     * ZW_RAW_ flags.
     */
    uint32_t flags;
    /**
     * The method field, which need not be one that the library knows.
     */
    zw_method method;
    /**
     * The general-purpose flags. Bit 0 says that the data is encrypted already, and bit 3 asks
     * for a data descriptor.
     */
    uint16_t header_flags;
    /**
     * With ZW_RAW_CONTENTS, the CRC-32 of the uncompressed contents.
     */
    uint32_t crc32;
    /**
     * With ZW_RAW_CONTENTS, their size.
     */
    uint64_t size;
    /**
     * With ZW_RAW_COMPRESSED_SIZE, how many bytes will be written.
     */
    uint64_t compressed_size;
} zw_raw_format;

/**
 * A completed entry, as its central header describes it.
 */
typedef struct zw_written_entry {
    size_t struct_size;
    /**
     * The offset of the local header, as the directory states it.
     */
    uint64_t header_offset;
    /**
     * The uncompressed size.
     */
    uint64_t size;
    /**
     * With any encryption header.
     */
    uint64_t compressed_size;
    /**
     * 0 where WinZip AES leaves it out.
     */
    uint32_t crc32;
    /**
     * The method field, which is 99 for WinZip AES.
     */
    zw_method method;
    /**
     * The general-purpose flags.
     */
    uint16_t header_flags;
    uint16_t version_needed;
    uint16_t dos_date;
    uint16_t dos_time;
    /**
     * The extra area of the central header. It lasts until the next call on the writer.
     */
    const uint8_t *central_extra;
    size_t central_extra_size;
} zw_written_entry;

/**
 * Bytes that the caller reads in order, as from a socket. The callbacks run on the thread that
 * calls the forward reader.
 */
typedef struct zw_input {
    size_t struct_size;
    /**
     * Passed to both callbacks.
     */
    void *context;
    /**
     * Waits for some bytes and stores up to `size` of them in `buffer`. Returns their count, 0 at
     * the end, or a negated errno. -EINTR is tried again, and any other failure is final.
     */
    int64_t (*read)(void *context, void *buffer, size_t size);
    /**
     * NULL, or called exactly once when the input is no longer needed, even if opening failed.
     */
    void (*release)(void *context);
} zw_input;

/**
 * Which of an entry's two extra areas a change is for: a ZW_EDIT_ value.
 */
typedef uint32_t zw_edit_place;

/**
 * What adding does about names that the archive has, and names that it lacks: a ZW_ADD_MODE_
 * value.
 *
 * An entry that is replaced keeps its index, and its comment unless the new one has its own.
 * Replacing an encrypted entry while no password is set gives ZW_ERR_PASSWORD_NEEDED; delete it
 * first if that is what you want.
 */
typedef uint32_t zw_add_mode;

/**
 * What zw_editor_add_path() made of the files that it found.
 */
typedef struct zw_added {
    size_t struct_size;
    /**
     * The entries with new names.
     */
    uint64_t added;
    /**
     * The entries that took the place of others.
     */
    uint64_t replaced;
    /**
     * What the zw_add_mode left out.
     */
    uint64_t ignored;
    /**
     * Sockets, named pipes and devices that were found in folders, and left out.
     */
    uint64_t skipped;
} zw_added;

/**
 * What recovery found out about an entry: a ZW_VERDICT_ value. Later releases may add values.
 */
typedef uint32_t zw_verdict_kind;

/**
 * The verdict on one entry. The message lasts until the recovery is freed.
 */
typedef struct zw_verdict {
    size_t struct_size;
    /**
     * Why it is not sound, starting with its name, or else empty. Never NULL.
     */
    const char *message;
    zw_verdict_kind kind;
    /**
     * The status that goes with the message, or ZW_OK.
     */
    zw_status status;
} zw_verdict;

/**
 * Success.
 */
#define ZW_OK 0

/**
 * An argument is out of range or malformed.
 */
#define ZW_ERR_INVALID_ARGUMENT 1

/**
 * The call is not allowed now, such as a write after finishing.
 */
#define ZW_ERR_INVALID_STATE 2

/**
 * The operating system or a callback failed. zw_error_errno() has the errno.
 */
#define ZW_ERR_IO 3

/**
 * Memory could not be allocated.
 */
#define ZW_ERR_OUT_OF_MEMORY 4

/**
 * The input is not a ZIP archive or, for a gzip reader, not gzip data.
 */
#define ZW_ERR_NOT_ZIP 5

/**
 * The input ends too soon.
 */
#define ZW_ERR_TRUNCATED 6

/**
 * A record or a compressed stream is malformed.
 */
#define ZW_ERR_CORRUPT 7

/**
 * Two entries share bytes, as in a ZIP bomb.
 */
#define ZW_ERR_OVERLAP 8

/**
 * The data decoded, but does not match its checksum.
 */
#define ZW_ERR_BAD_CRC 9

/**
 * The data is encrypted and no password was given.
 */
#define ZW_ERR_PASSWORD_NEEDED 10

/**
 * The password does not fit.
 */
#define ZW_ERR_WRONG_PASSWORD 11

/**
 * The compression method is unknown or not in this build.
 */
#define ZW_ERR_UNSUPPORTED_METHOD 12

/**
 * The cipher is unknown or not in this build.
 */
#define ZW_ERR_UNSUPPORTED_CIPHER 13

/**
 * Some other feature of the archive or the request is not supported.
 */
#define ZW_ERR_UNSUPPORTED 14

/**
 * There is no such entry, extra block, value or gzip member.
 */
#define ZW_ERR_NOT_FOUND 15

/**
 * A name or a link would lead outside the folder.
 */
#define ZW_ERR_UNSAFE_PATH 16

/**
 * A file is in the way, and the overwrite policy keeps it.
 */
#define ZW_ERR_EXISTS 17

/**
 * A callback asked to stop.
 */
#define ZW_ERR_CANCELLED 18

/**
 * A limit was passed: one of the options, or one of the format, as under ZW_ZIP64_NEVER. The
 * message names it.
 */
#define ZW_ERR_LIMIT_EXCEEDED 19

/**
 * The caller's buffer cannot hold the result.
 */
#define ZW_ERR_BUFFER_TOO_SMALL 20

/**
 * The archive already has an entry of that name.
 */
#define ZW_ERR_DUPLICATE_NAME 21

/**
 * A name, comment or extra field does not fit its 16-bit length.
 */
#define ZW_ERR_TOO_LONG 22

/**
 * A file changed while it was being added, or an archive while it was being edited.
 */
#define ZW_ERR_SOURCE_CHANGED 23

/**
 * Two readers could read the archive differently, and strict reading was asked for.
 */
#define ZW_ERR_AMBIGUOUS 25

/**
 * The encrypted data does not match its authentication code.
 */
#define ZW_ERR_AUTHENTICATION_FAILED 26

/**
 * The data is encrypted to a certificate, and no identity was given.
 */
#define ZW_ERR_IDENTITY_NEEDED 27

/**
 * The identity is not one of the recipients.
 */
#define ZW_ERR_WRONG_IDENTITY 28

/**
 * A volume of a split archive cannot be found.
 */
#define ZW_ERR_MISSING_VOLUME 29

/**
 * The compatibility profile cannot express something.
 */
#define ZW_ERR_INCOMPATIBLE 30

/**
 * A bug in this library. Where it was a panic, Rust has also written a line to standard error.
 */
#define ZW_ERR_INTERNAL 31

/**
 * No compression.
 */
#define ZW_METHOD_STORE 0

/**
 * PKZIP's LZW, from before version 2.
 */
#define ZW_METHOD_SHRINK 1

/**
 * Reduce with factor 1, from before PKZIP 1.
 */
#define ZW_METHOD_REDUCE1 2

/**
 * Reduce with factor 2, from before PKZIP 1.
 */
#define ZW_METHOD_REDUCE2 3

/**
 * Reduce with factor 3, from before PKZIP 1.
 */
#define ZW_METHOD_REDUCE3 4

/**
 * Reduce with factor 4, from before PKZIP 1.
 */
#define ZW_METHOD_REDUCE4 5

/**
 * The main method of PKZIP 1.
 */
#define ZW_METHOD_IMPLODE 6

/**
 * The default, which every reader since PKZIP 2 knows.
 */
#define ZW_METHOD_DEFLATE 8

/**
 * Deflate with a window of 64 KiB.
 */
#define ZW_METHOD_DEFLATE64 9

/**
 * PKWARE's Data Compression Library, which differs from ZW_METHOD_IMPLODE.
 */
#define ZW_METHOD_DCL 10

/**
 * bzip2.
 */
#define ZW_METHOD_BZIP2 12

/**
 * LZMA.
 */
#define ZW_METHOD_LZMA 14

/**
 * Zstandard. Its old number, 20, is read too.
 */
#define ZW_METHOD_ZSTD 93

/**
 * XZ.
 */
#define ZW_METHOD_XZ 95

/**
 * PPMd, variant I.
 */
#define ZW_METHOD_PPMD 98

/**
 * Not encrypted.
 */
#define ZW_CIPHER_NONE 0

/**
 * Traditional PKWARE encryption. Every tool reads it, and it is weak.
 */
#define ZW_CIPHER_ZIPCRYPTO 1

/**
 * WinZip AES-128.
 */
#define ZW_CIPHER_AES128 2

/**
 * WinZip AES-192.
 */
#define ZW_CIPHER_AES192 3

/**
 * WinZip AES-256.
 */
#define ZW_CIPHER_AES256 4

/**
 * PKWARE strong encryption with AES-128.
 */
#define ZW_CIPHER_PKWARE_AES128 5

/**
 * PKWARE strong encryption with AES-192.
 */
#define ZW_CIPHER_PKWARE_AES192 6

/**
 * PKWARE strong encryption with AES-256.
 */
#define ZW_CIPHER_PKWARE_AES256 7

/**
 * PKWARE strong encryption with three-key triple DES.
 */
#define ZW_CIPHER_PKWARE_3DES 8

/**
 * PKWARE strong encryption with two-key triple DES.
 */
#define ZW_CIPHER_PKWARE_3DES_112 9

/**
 * PKWARE strong encryption with DES, which is weak.
 */
#define ZW_CIPHER_PKWARE_DES 10

/**
 * PKWARE strong encryption with RC2, which is weak.
 */
#define ZW_CIPHER_PKWARE_RC2 11

/**
 * PKWARE strong encryption with RC4, which is weak.
 */
#define ZW_CIPHER_PKWARE_RC4 12

/**
 * Encrypted in a way that the headers do not identify.
 */
#define ZW_CIPHER_UNKNOWN 13

/**
 * A regular file.
 */
#define ZW_KIND_FILE 0

/**
 * A directory.
 */
#define ZW_KIND_DIRECTORY 1

/**
 * A symbolic link. Its data is the target.
 */
#define ZW_KIND_SYMLINK 2

/**
 * The label of a DOS disk.
 */
#define ZW_KIND_VOLUME_LABEL 3

/**
 * A device, a named pipe or a socket.
 */
#define ZW_KIND_SPECIAL 4

/**
 * What opening and reading have found, and every central header. This reads nothing.
 */
#define ZW_SURVEY_DIRECTORY 0

/**
 * Only what opening and reading have found. This costs nothing, however large the archive.
 */
#define ZW_SURVEY_KNOWN 1

/**
 * As ZW_SURVEY_DIRECTORY, and every local header and descriptor, which it reads.
 */
#define ZW_SURVEY_LOCAL_HEADERS 2

/**
 * Bytes stand in front of the archive, and its offsets do not count them.
 */
#define ZW_WARNING_SHIFTED_OFFSETS 1

/**
 * Bytes follow the end record and its comment.
 */
#define ZW_WARNING_TRAILING_BYTES 2

/**
 * The archive comment runs past the end of the file.
 */
#define ZW_WARNING_COMMENT_CUT_SHORT 3

/**
 * More than one end record could close the archive.
 */
#define ZW_WARNING_SEVERAL_END_RECORDS 4

/**
 * The end record is whole but for its signature.
 */
#define ZW_WARNING_END_SIGNATURE 5

/**
 * The end record's count of entries is not the directory's.
 */
#define ZW_WARNING_ENTRY_COUNT 6

/**
 * The directory's stated size or place is wrong, or it is not next to the end record.
 */
#define ZW_WARNING_DIRECTORY_PLACE 7

/**
 * The Zip64 records are malformed, or disagree with the end record.
 */
#define ZW_WARNING_ZIP64_TRAILER 8

/**
 * Two central headers describe the same entry. Only one is listed.
 */
#define ZW_WARNING_REPEATED_HEADER 9

/**
 * A volume is missing. The entries that lie wholly on others can be read.
 */
#define ZW_WARNING_MISSING_VOLUME 10

/**
 * The archive is over 4 GiB and has no Zip64, so its sizes and offsets have wrapped.
 */
#define ZW_WARNING_WRAPPED 11

/**
 * Two entries have the same name. Finding by name gives the later one.
 */
#define ZW_WARNING_REPEATED_NAME 12

/**
 * A name has backslashes between its parts, or holds a NUL.
 */
#define ZW_WARNING_ODD_NAME 13

/**
 * A directory lacks its slash or claims contents, or an entry is a volume label.
 */
#define ZW_WARNING_ODD_KIND 14

/**
 * An extra area is malformed.
 */
#define ZW_WARNING_MALFORMED_EXTRA 15

/**
 * A date or time is impossible. The nearest one is used.
 */
#define ZW_WARNING_IMPOSSIBLE_DATE 16

/**
 * A Unix mode is junk. It is ignored.
 */
#define ZW_WARNING_JUNK_MODE 17

/**
 * A local header contradicts the directory, which is what is believed.
 */
#define ZW_WARNING_LOCAL_HEADER_DIFFERS 18

/**
 * Bytes in front of an entry or the directory belong to no entry.
 */
#define ZW_WARNING_UNLISTED_BYTES 19

/**
 * A descriptor is missing, or contradicts the directory.
 */
#define ZW_WARNING_DESCRIPTOR 20

/**
 * No profile.
 */
#define ZW_PROFILE_NONE 0

/**
 * PKUNZIP 0.90 and 0.92: Shrink and Reduce, and DOS names.
 */
#define ZW_PROFILE_PKZIP_0_9 1

/**
 * PKUNZIP 1.01 to 1.10: also Implode and passwords.
 */
#define ZW_PROFILE_PKZIP_1_1 2

/**
 * PKUNZIP 2.04: also Deflate, folders and volumes.
 */
#define ZW_PROFILE_PKZIP_2_04 3

/**
 * The ZIP resource format of ATSC's DASE-1 television receivers.
 */
#define ZW_PROFILE_DASE 4

/**
 * The value is in `number`.
 */
#define ZW_VALUE_NUMBER 1

/**
 * The value is in `time`.
 */
#define ZW_VALUE_TIME 2

/**
 * The value is in `data` and `size`, as UTF-8 with a NUL after it.
 */
#define ZW_VALUE_TEXT 3

/**
 * The value is in `data` and `size`. Stored text that is not UTF-8 comes in this form too.
 */
#define ZW_VALUE_BYTES 4

/**
 * PKCS #1 v1.5.
 */
#define ZW_KEY_PADDING_PKCS1 0

/**
 * OAEP, with SHA-1 as its hash and in MGF1, and no label.
 */
#define ZW_KEY_PADDING_OAEP_SHA1 1

/**
 * Entries that were refused, were damaged or could not be written.
 */
#define ZW_REPORT_FAILURES 0

/**
 * Entries that were left out on purpose.
 */
#define ZW_REPORT_SKIPPED 1

/**
 * Entries that were extracted, but not quite as the archive describes them.
 */
#define ZW_REPORT_WARNINGS 2

/**
 * It was not left out.
 */
#define ZW_SKIP_NONE 0

/**
 * The path is taken, and the overwrite policy keeps what is there.
 */
#define ZW_SKIP_EXISTS 1

/**
 * What is there is at least as new.
 */
#define ZW_SKIP_NOT_NEWER 2

/**
 * Nothing is there to freshen.
 */
#define ZW_SKIP_ABSENT 3

/**
 * It is a symbolic link, and links are skipped.
 */
#define ZW_SKIP_LINK 4

/**
 * It is the label of a DOS disk.
 */
#define ZW_SKIP_VOLUME_LABEL 5

/**
 * It is a device, a named pipe or a socket.
 */
#define ZW_SKIP_SPECIAL 6

/**
 * Replace what is there, in one step, once the new data has passed its checks.
 */
#define ZW_OVERWRITE_REPLACE 0

/**
 * Keep what is there, and count the entry as skipped.
 */
#define ZW_OVERWRITE_SKIP 1

/**
 * Keep what is there, and fail the entry with ZW_ERR_EXISTS.
 */
#define ZW_OVERWRITE_FAIL 2

/**
 * Replace what is there only if the entry is newer.
 */
#define ZW_OVERWRITE_IF_NEWER 3

/**
 * As ZW_OVERWRITE_IF_NEWER, but create nothing that is not there already.
 */
#define ZW_OVERWRITE_FRESHEN 4

/**
 * Create links that lead to somewhere in the folder. Any other fails with ZW_ERR_UNSAFE_PATH.
 */
#define ZW_LINKS_CONFINED 0

/**
 * Create every link, wherever it leads.
 */
#define ZW_LINKS_ALLOW 1

/**
 * Create no link, and count each as skipped.
 */
#define ZW_LINKS_SKIP 2

/**
 * The nine permission bits, less the umask.
 */
#define ZW_MODES_MASKED 0

/**
 * The nine permission bits, whatever the umask.
 */
#define ZW_MODES_EXACT 1

/**
 * Those and the set-user-ID, set-group-ID and sticky bits. For trusted archives only.
 */
#define ZW_MODES_SPECIAL 2

/**
 * Nothing: files and directories get the mode of any new one.
 */
#define ZW_MODES_IGNORE 3

/**
 * Use Zip64 exactly where a value does not fit its field. For one entry: do as the writer does.
 */
#define ZW_ZIP64_AUTO 0

/**
 * Never use Zip64. What does not fit gives ZW_ERR_LIMIT_EXCEEDED.
 */
#define ZW_ZIP64_NEVER 1

/**
 * Use Zip64 even where it is not needed.
 */
#define ZW_ZIP64_ALWAYS 2

/**
 * The extra areas of both headers.
 */
#define ZW_EDIT_BOTH 0

/**
 * The extra area of the local header.
 */
#define ZW_EDIT_LOCAL 1

/**
 * The extra area of the central header.
 */
#define ZW_EDIT_CENTRAL 2

/**
 * Adds new names, and gives ZW_ERR_DUPLICATE_NAME if the archive has one already.
 */
#define ZW_ADD_MODE_NEW 0

/**
 * Adds new names, and replaces the others.
 */
#define ZW_ADD_MODE_REPLACE 1

/**
 * Adds new names, and replaces files that are older, or as old and different.
 */
#define ZW_ADD_MODE_UPDATE 2

/**
 * Only replaces the entries that ZW_ADD_MODE_UPDATE would.
 */
#define ZW_ADD_MODE_FRESHEN 3

/**
 * It decodes, and matches the size and checksum that the archive gives.
 */
#define ZW_VERDICT_SOUND 0

/**
 * It is all there, but could not be checked, for want of a password, a decoder or a checksum.
 */
#define ZW_VERDICT_UNCHECKED 1

/**
 * It is cut off or fails its checks.
 */
#define ZW_VERDICT_DAMAGED 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, such as "1.2.3". The string is static.
 */
const char *zw_version(void);

/**
 * A status's name, such as "ZW_ERR_BAD_CRC", or "unknown". The string is static.
 */
const char *zw_status_name(zw_status status);

/**
 * Describes the latest failure on this thread: the entry, the cause, any errno and the offset.
 *
 * Never NULL. The string lasts until another call fails on this thread. It can quote a name from
 * the archive, so escape it before it reaches a terminal.
 */
const char *zw_error_message(void);

/**
 * The name of the entry that the latest failure on this thread concerns, or NULL. The string
 * lasts until another call fails on this thread.
 */
const char *zw_error_entry(void);

/**
 * The offset in the archive that the latest failure on this thread concerns, or -1.
 */
int64_t zw_error_offset(void);

/**
 * The errno behind the latest failure on this thread, or 0.
 */
int zw_error_errno(void);

/**
 * A method's name, such as "implode", or "unknown". The string is static.
 */
const char *zw_method_name(zw_method method);

/**
 * A cipher's name, such as "zipcrypto", or "unknown". The string is static.
 */
const char *zw_cipher_name(zw_cipher cipher);

/**
 * Opens the archive at `path`, which may be any one file of a set of volumes. On success, free
 * `*archive` with zw_archive_free(). On failure it is NULL.
 */
zw_status zw_archive_open_path(const char *path,
                               const struct zw_open_options *options,
                               struct zw_archive **archive);

/**
 * As zw_archive_open_path(), for an open file that can seek. The archive keeps a duplicate of
 * `fd`, so the caller still closes its own, at any time. The file position is not moved.
 */
zw_status zw_archive_open_fd(int fd,
                             const struct zw_open_options *options,
                             struct zw_archive **archive);

/**
 * As zw_archive_open_path(), for `size` bytes at `data`. They are not copied: keep them alive and
 * unchanged until the archive and all its readers are freed.
 */
zw_status zw_archive_open_memory(const void *data,
                                 size_t size,
                                 const struct zw_open_options *options,
                                 struct zw_archive **archive);

/**
 * As zw_archive_open_path(), for the caller's own source. The struct is copied. Its context must
 * last until `release` is called, which is when the archive and all its readers are freed.
 */
zw_status zw_archive_open_source(const struct zw_source *source,
                                 const struct zw_open_options *options,
                                 struct zw_archive **archive);

/**
 * Frees an archive. Its open readers stay usable, and the source is closed after the last of
 * them. No other thread may be in a call on this archive.
 */
void zw_archive_free(struct zw_archive *archive);

/**
 * The number of entries, which have the indexes from 0. It is 0 for NULL.
 */
uint64_t zw_archive_count(const struct zw_archive *archive);

/**
 * Fills `*info`, whose struct_size the caller has set.
 */
zw_status zw_archive_get_info(const struct zw_archive *archive, struct zw_archive_info *info);

/**
 * Finds the entry called `name`, or the last of several, and stores its index. Returns
 * ZW_ERR_NOT_FOUND if there is none. The first call scans the directory, the second builds a
 * table, and from then on a call takes constant time.
 */
zw_status zw_archive_find(const struct zw_archive *archive,
                          const char *name,
                          uint32_t flags,
                          uint64_t *index);

/**
 * Makes an archive with the same entries that holds neither the source nor any password or
 * callback, so that the file can be closed while the list is still needed. The directory is
 * shared, not copied. Reading an entry of it gives ZW_ERR_INVALID_STATE.
 *
 * On success, free `*listing` with zw_archive_free(), at any time. On failure it is NULL.
 */
zw_status zw_archive_open_listing(const struct zw_archive *archive, struct zw_archive **listing);

/**
 * Lists the oddities that were tolerated. On success, free `*warnings` with zw_warnings_free().
 * On failure it is NULL.
 */
zw_status zw_archive_get_warnings(const struct zw_archive *archive,
                                  zw_survey survey,
                                  struct zw_warnings **warnings);

/**
 * The number of warnings, which have the indexes from 0. It is 0 for NULL.
 */
uint64_t zw_warnings_count(const struct zw_warnings *warnings);

/**
 * Fills `*warning`, whose struct_size the caller has set, for the warning at `index`.
 */
zw_status zw_warnings_get(const struct zw_warnings *warnings,
                          uint64_t index,
                          struct zw_warning *warning);

/**
 * Frees a list of warnings.
 */
void zw_warnings_free(struct zw_warnings *warnings);

/**
 * Lists every breach of `profile`. The call succeeds however many there are: the archive suits
 * the reader if the list is empty. It reads the headers and decodes nothing. If the archive has
 * a password, the two check bytes that PKZIP 1 compares are checked too.
 *
 * On success, free `*breaches` with zw_breaches_free(). On failure it is NULL.
 */
zw_status zw_archive_check(const struct zw_archive *archive,
                           zw_profile profile,
                           struct zw_breaches **breaches);

/**
 * The number of breaches, which have the indexes from 0. It is 0 for NULL.
 */
uint64_t zw_breaches_count(const struct zw_breaches *breaches);

/**
 * Fills `*breach`, whose struct_size the caller has set, for the breach at `index`.
 */
zw_status zw_breaches_get(const struct zw_breaches *breaches,
                          uint64_t index,
                          struct zw_breach *breach);

/**
 * Frees a list of breaches.
 */
void zw_breaches_free(struct zw_breaches *breaches);

/**
 * Fills `*info`, whose struct_size the caller has set, for the entry at `index`.
 */
zw_status zw_archive_get_entry(const struct zw_archive *archive,
                               uint64_t index,
                               uint32_t flags,
                               struct zw_entry_info *info);

/**
 * Copies the extra area of an entry's local header into `buffer`, and stores its length in
 * `*size`. 65,535 bytes always suffice. On ZW_ERR_BUFFER_TOO_SMALL, `*size` is the length needed.
 */
zw_status zw_archive_read_local_extra(const struct zw_archive *archive,
                                      uint64_t index,
                                      void *buffer,
                                      size_t capacity,
                                      size_t *size);

/**
 * Makes an area from a copy of any `size` bytes, or an empty one from none. On success, free
 * `*extra` with zw_extra_free(). On failure it is NULL.
 */
zw_status zw_extra_create(const void *data, size_t size, struct zw_extra **extra);

/**
 * As zw_extra_create(), for the area of the entry at `index`. Prefer it for an entry: only the
 * header can say which values a Zip64 block holds, and which side of 2038 a 32-bit time is on.
 * The archive is not changed, and may be freed first.
 */
zw_status zw_extra_open(const struct zw_archive *archive,
                        uint64_t index,
                        uint32_t flags,
                        struct zw_extra **extra);

/**
 * The number of blocks, or 0 for NULL.
 */
size_t zw_extra_count(const struct zw_extra *extra);

/**
 * Stores the position of the first block with this ID, or fails with ZW_ERR_NOT_FOUND.
 */
zw_status zw_extra_find(const struct zw_extra *extra, uint16_t id, size_t *position);

/**
 * Fills `*block`, whose struct_size the caller has set, for the block at `position`, from 0. A
 * malformed block is no failure: see its `problem`.
 */
zw_status zw_extra_get_block(const struct zw_extra *extra,
                             size_t position,
                             struct zw_extra_block *block);

/**
 * Fills `*value`, whose struct_size the caller has set, with value number `index` of the block at
 * `position`.
 */
zw_status zw_extra_get_value(const struct zw_extra *extra,
                             size_t position,
                             size_t index,
                             struct zw_extra_value *value);

/**
 * As zw_extra_get_value(), for the first value called `name` in a block with this ID. If there is
 * none, it fails with ZW_ERR_NOT_FOUND.
 */
zw_status zw_extra_find_value(const struct zw_extra *extra,
                              uint16_t id,
                              const char *name,
                              struct zw_extra_value *value);

/**
 * Adds a block after the last one. If the area would pass 65,535 bytes, this fails with
 * ZW_ERR_TOO_LONG and adds nothing.
 */
zw_status zw_extra_add(struct zw_extra *extra, uint16_t id, const void *data, size_t size);

/**
 * Removes the block at `position`. All other bytes of the area stay as they were.
 */
zw_status zw_extra_remove(struct zw_extra *extra, size_t position);

/**
 * Gives the area as a header stores it, ready for a new or changed entry. The bytes last until the
 * area is changed or freed.
 */
zw_status zw_extra_get_bytes(const struct zw_extra *extra, const uint8_t **data, size_t *size);

/**
 * Frees an area.
 */
void zw_extra_free(struct zw_extra *extra);

/**
 * Copies the target of the link at `index` into `buffer`, with no NUL, and stores its length in
 * `*size`: 0 if the entry has none. It is a symbolic link's data, or else what an extra field
 * holds. 65,535 bytes always suffice. On ZW_ERR_BUFFER_TOO_SMALL, `*size` is the length needed.
 */
zw_status zw_archive_read_link_target(const struct zw_archive *archive,
                                      uint64_t index,
                                      void *buffer,
                                      size_t capacity,
                                      size_t *size);

/**
 * Whether this build decodes the method. An entry of any method can be listed and read raw.
 */
bool zw_method_can_read(zw_method method);

/**
 * Whether this build compresses with the method.
 */
bool zw_method_can_write(zw_method method);

/**
 * Sets the password for entries opened from now on, as text. NULL clears it. The string is
 * copied, and the copy is wiped when it is freed. A wrong password shows when an entry is read.
 *
 * UTF-8 is tried first, and then each DOS and Windows code page that can spell the text. A string
 * that is not UTF-8 is taken as exact bytes.
 */
zw_status zw_archive_set_password(struct zw_archive *archive, const char *password);

/**
 * As zw_archive_set_password(), for exactly `size` bytes.
 */
zw_status zw_archive_set_password_bytes(struct zw_archive *archive,
                                        const void *password,
                                        size_t size);

/**
 * Asks `callback` whenever no known password opens an entry. An answer that works is tried first
 * on later entries. NULL removes the callback. `context` must last until the archive and all its
 * readers are freed.
 */
zw_status zw_archive_set_password_callback(struct zw_archive *archive,
                                           zw_password_fn callback,
                                           void *context);

/**
 * The name of each encoding that this build has, such as "cp866", for an `index` from 0. It is
 * NULL after the last. The string is static.
 */
const char *zw_encoding_name(size_t index);

/**
 * Stores the name of the encoding of the names and comments that are not marked as Unicode: the
 * one in zw_open_options, or else one guess for the whole archive. The guess is "utf-8" if no
 * text needs a code page. The string is static.
 */
zw_status zw_archive_get_encoding(const struct zw_archive *archive, const char **encoding);

/**
 * As zw_archive_get_encoding(), for the name of one entry. It is "utf-8" for ASCII, and for a
 * name from a Unicode extra field.
 */
zw_status zw_archive_get_name_encoding(const struct zw_archive *archive,
                                       uint64_t index,
                                       const char **encoding);

/**
 * Takes every RSA private key from a PKCS #12, PEM or DER file. `password` opens that file, and
 * may be NULL. Returns ZW_ERR_PASSWORD_NEEDED or ZW_ERR_WRONG_PASSWORD if it does not, and
 * ZW_ERR_INVALID_ARGUMENT if the file holds no such key. On success, free `*identity` with
 * zw_identity_free(). On failure it is NULL.
 */
zw_status zw_identity_open_path(const char *path,
                                const char *password,
                                struct zw_identity **identity);

/**
 * As zw_identity_open_path(), for `size` bytes at `data`. They are not needed after the call.
 */
zw_status zw_identity_open_memory(const void *data,
                                  size_t size,
                                  const char *password,
                                  struct zw_identity **identity);

/**
 * Makes an identity whose key is elsewhere, as on a smart card. `release` is NULL, or is called
 * exactly once: when the identity and all that use it are freed, or when this call fails.
 * `context` must last until then. On success, free `*identity` with zw_identity_free(). On failure
 * it is NULL.
 */
zw_status zw_identity_open_callback(zw_unwrap_fn unwrap,
                                    void *context,
                                    void (*release)(void *context),
                                    struct zw_identity **identity);

/**
 * Frees an identity. Archives that have it keep it, and its keys are wiped after the last.
 */
void zw_identity_free(struct zw_identity *identity);

/**
 * Sets the identity for entries opened from now on. NULL clears it. The caller may free its
 * handle at once. An encrypted directory needs the identity in zw_open_options instead.
 */
zw_status zw_archive_set_identity(struct zw_archive *archive, const struct zw_identity *identity);

/**
 * Whether this build of the library decrypts `cipher`.
 */
bool zw_cipher_can_read(zw_cipher cipher);

/**
 * Whether this build of the library encrypts with `cipher`. No build writes DES, RC2 or RC4.
 */
bool zw_cipher_can_write(zw_cipher cipher);

/**
 * Opens the entry at `index`. A missing or wrong password and an unsupported method show here.
 * On success, free `*reader` with zw_reader_free(). On failure it is NULL.
 */
zw_status zw_reader_open(const struct zw_archive *archive,
                         uint64_t index,
                         const struct zw_read_options *options,
                         struct zw_reader **reader);

/**
 * Reads the next bytes into `buffer`, and stores their number in `*size`. That is less than
 * `capacity` only at the end of the entry, and 0 after it.
 *
 * The call that reaches the last byte checks the CRC, so do not trust the data before then. On
 * failure `*size` is 0, the buffer's contents are undefined, and later calls fail in the same way.
 */
zw_status zw_reader_read(struct zw_reader *reader, void *buffer, size_t capacity, size_t *size);

/**
 * Makes the next read start at `offset`. Past the end, reads give nothing.
 *
 * This takes constant time for a raw reader, and for a stored entry with no cipher, whose CRC is
 * then checked only if the reads go on from where they left off and cover all of it. Any other
 * entry is decoded up to `offset` by the next read, from its start if that is backwards.
 */
zw_status zw_reader_seek(struct zw_reader *reader, uint64_t offset);

/**
 * Where the next read starts. It is 0 for NULL.
 */
uint64_t zw_reader_position(const struct zw_reader *reader);

/**
 * Frees a reader, whether or not it reached the end.
 */
void zw_reader_free(struct zw_reader *reader);

/**
 * Reads and checks the whole entry at `index` into `buffer`, and stores its length in `*size`.
 * On ZW_ERR_BUFFER_TOO_SMALL, `*size` is the length that the archive states. On any other
 * failure it is 0, and the buffer's contents are undefined.
 */
zw_status zw_archive_read(const struct zw_archive *archive,
                          uint64_t index,
                          const struct zw_read_options *options,
                          void *buffer,
                          size_t capacity,
                          size_t *size);

/**
 * How many entries were handled in full, directories and links among them. It is 0 for NULL.
 */
uint64_t zw_report_succeeded(const struct zw_report *report);

/**
 * The uncompressed bytes of the entries that were handled in full. It is 0 for NULL.
 */
uint64_t zw_report_bytes(const struct zw_report *report);

/**
 * The length of one of the lists. It is 0 for NULL or an unknown list.
 */
uint64_t zw_report_count(const struct zw_report *report, zw_report_list list);

/**
 * Fills `*note`, whose struct_size the caller has set, with the line at `position`, from 0, of one
 * of the lists.
 */
zw_status zw_report_get(const struct zw_report *report,
                        zw_report_list list,
                        uint64_t position,
                        struct zw_report_note *note);

/**
 * Frees a report, and the strings of its notes.
 */
void zw_report_free(struct zw_report *report);

/**
 * Decodes entries on several threads and checks their sizes and checksums, writing nothing.
 *
 * A bad entry does not stop the others. The call returns ZW_OK only if none failed, and otherwise
 * the status of the first that did. `report` may be NULL. If it is not, `*report` is NULL where the
 * call as a whole was refused or cancelled; free it with zw_report_free() whatever the status.
 * The archive's read and password callbacks may run on any of the threads.
 */
zw_status zw_archive_verify(const struct zw_archive *archive,
                            const struct zw_verify_options *options,
                            struct zw_report **report);

/**
 * Extracts entries into `folder`, which is created if need be, on several threads.
 *
 * Nothing is written outside the folder: a name with ".." fails with ZW_ERR_UNSAFE_PATH, an
 * absolute one is made relative, and no link below the folder is followed. A file that fails its
 * checks, or is cancelled halfway, is not left behind and does not harm the file that it would have
 * replaced. The files that are complete stay, whatever the status.
 *
 * A bad entry does not stop the others. The status, `report` and the archive's callbacks are as
 * for zw_archive_verify().
 */
zw_status zw_archive_extract(const struct zw_archive *archive,
                             const char *folder,
                             const struct zw_extract_options *options,
                             struct zw_report **report);

/**
 * Opens `folder`, which is created if need be. The threads, selection and progress callback of
 * `options` play no part, and paths have the default limit on their depth. On success, free
 * `*destination` with zw_destination_free(). On failure it is NULL.
 */
zw_status zw_destination_open(const char *folder,
                              const struct zw_extract_options *options,
                              struct zw_destination **destination);

/**
 * Changes the overwrite policy for the items to come. To ask the user, place with
 * ZW_OVERWRITE_SKIP, and again with ZW_OVERWRITE_REPLACE if they agree.
 */
zw_status zw_destination_set_overwrite(struct zw_destination *destination, zw_overwrite overwrite);

/**
 * Creates `item`, and the directories above it. `data` gives a file's contents or a link's target,
 * and NULL stands for none. It is not called for a directory or an item that is skipped.
 *
 * `*skip` says why the item was left out, or is ZW_SKIP_NONE. On failure nothing is left of the
 * item, a file that it would have replaced is untouched, and other items can still be placed.
 */
zw_status zw_destination_place(struct zw_destination *destination,
                               const struct zw_item *item,
                               zw_item_data_fn data,
                               void *context,
                               zw_skip *skip);

/**
 * Sets the modes and times of the directories. After this, the destination can only be freed.
 *
 * `report` may be NULL. If it is not, free `*report` with zw_report_free(). It holds the warnings
 * alone, and their indexes count from 0 the valid calls of zw_destination_place().
 */
zw_status zw_destination_finish(struct zw_destination *destination, struct zw_report **report);

/**
 * Frees a destination. If it was not finished, its files stay, and its directories keep the time
 * at which they were filled and stay writable.
 */
void zw_destination_free(struct zw_destination *destination);

/**
 * Opens the gzip file at `path`. Nothing is read yet, so data that is not gzip shows later, as
 * ZW_ERR_NOT_ZIP. On success, free `*reader` with zw_gzip_reader_free(). On failure it is NULL.
 */
zw_status zw_gzip_reader_open_path(const char *path,
                                   const struct zw_gzip_read_options *options,
                                   struct zw_gzip_reader **reader);

/**
 * As zw_gzip_reader_open_path(), for an open file, pipe or socket in blocking mode, from its
 * present position. The reader keeps a duplicate of `fd`, so the caller still closes its own.
 */
zw_status zw_gzip_reader_open_fd(int fd,
                                 const struct zw_gzip_read_options *options,
                                 struct zw_gzip_reader **reader);

/**
 * As zw_gzip_reader_open_path(), for `size` bytes at `data`. They are not copied: keep them alive
 * and unchanged until the reader is freed.
 */
zw_status zw_gzip_reader_open_memory(const void *data,
                                     size_t size,
                                     const struct zw_gzip_read_options *options,
                                     struct zw_gzip_reader **reader);

/**
 * As zw_gzip_reader_open_path(), for the caller's own input. The struct is copied. Its context
 * must last until `release` is called, which is when the reader is freed.
 */
zw_status zw_gzip_reader_open_input(const struct zw_gzip_input *input,
                                    const struct zw_gzip_read_options *options,
                                    struct zw_gzip_reader **reader);

/**
 * Goes to the first member, or the next, and fills `*header`, whose struct_size the caller has
 * set. Its pointers last until this is called again or the reader is freed. What is left of the
 * present member is decoded and checked. After the last member, this gives ZW_ERR_NOT_FOUND.
 *
 * A caller that wants only the contents need not call it.
 */
zw_status zw_gzip_reader_next_member(struct zw_gzip_reader *reader, struct zw_gzip_header *header);

/**
 * Reads the next bytes into `buffer`, and stores their number in `*size`. That may be less than
 * `capacity` at any time, and is 0 at the end or if `capacity` is. The members' contents follow
 * each other.
 *
 * Do not trust the data until a call has given 0, as the CRC comes last. On failure `*size` is 0,
 * the buffer's contents are undefined, and later calls fail in the same way.
 */
zw_status zw_gzip_reader_read(struct zw_gzip_reader *reader,
                              void *buffer,
                              size_t capacity,
                              size_t *size);

/**
 * Frees a reader, whether or not it reached the end.
 */
void zw_gzip_reader_free(struct zw_gzip_reader *reader);

/**
 * Starts a gzip file that takes the place of `path`, atomically, in zw_gzip_writer_finish(). On
 * success, free `*writer` with zw_gzip_writer_free(). On failure it is NULL.
 */
zw_status zw_gzip_writer_create_path(const char *path,
                                     const struct zw_gzip_write_options *options,
                                     struct zw_gzip_writer **writer);

/**
 * As zw_gzip_writer_create_path(), for an open file, pipe or socket in blocking mode. The writer
 * keeps a duplicate of `fd` until it is finished or freed, so the caller still closes its own.
 */
zw_status zw_gzip_writer_create_fd(int fd,
                                   const struct zw_gzip_write_options *options,
                                   struct zw_gzip_writer **writer);

/**
 * As zw_gzip_writer_create_path(), for a stream in memory. See zw_gzip_writer_get_memory().
 */
zw_status zw_gzip_writer_create_memory(const struct zw_gzip_write_options *options,
                                       struct zw_gzip_writer **writer);

/**
 * As zw_gzip_writer_create_path(), for the caller's own sink, which needs only `write`. The struct
 * is copied. Its `release` is called when the writer is finished or freed.
 */
zw_status zw_gzip_writer_create_sink(const struct zw_sink *sink,
                                     const struct zw_gzip_write_options *options,
                                     struct zw_gzip_writer **writer);

/**
 * Adds `size` bytes to the present member.
 */
zw_status zw_gzip_writer_write(struct zw_gzip_writer *writer, const void *data, size_t size);

/**
 * Gives the destination all that a reader needs to decode what has been written so far.
 */
zw_status zw_gzip_writer_flush(struct zw_gzip_writer *writer);

/**
 * Ends the present member and starts another. `header` may be NULL. If it is refused, nothing
 * changes.
 */
zw_status zw_gzip_writer_next_member(struct zw_gzip_writer *writer,
                                     const struct zw_gzip_header *header);

/**
 * Completes the stream. Whatever the status, it cannot be added to, and must still be freed.
 */
zw_status zw_gzip_writer_finish(struct zw_gzip_writer *writer);

/**
 * Gives the bytes of a finished stream in memory. They last until the writer is freed.
 */
zw_status zw_gzip_writer_get_memory(const struct zw_gzip_writer *writer,
                                    const void **data,
                                    size_t *size);

/**
 * Frees a writer. If it was not finished, a path is left as it was.
 */
void zw_gzip_writer_free(struct zw_gzip_writer *writer);

/**
 * Sets the method and the level for the entries that follow. A level is from 0, which stores, to
 * 9, or -1 for the default. A new writer has ZW_METHOD_DEFLATE, or its profile's method, at level 6.
 */
zw_status zw_writer_set_compression(struct zw_writer *writer,
                                    zw_method method,
                                    int32_t level);

/**
 * Encrypts the entries that follow, except directories. A NULL `password` stops encrypting. With a
 * `password_size` of 0 it is NUL-terminated text, and otherwise exactly that many bytes. It is
 * copied, and must not be empty. A `cipher` of 0 is the library's choice: ZW_CIPHER_AES256, or
 * that of the profile. Any other value needs a password.
 */
zw_status zw_writer_set_password(struct zw_writer *writer,
                                 const char *password,
                                 size_t password_size,
                                 zw_cipher cipher);

/**
 * Sets the archive's comment to a copy of `size` bytes: at most 65,535, and without the end
 * record's signature among them.
 */
zw_status zw_writer_set_comment(struct zw_writer *writer, const char *comment, size_t size);

/**
 * Puts `size` bytes in front of the archive, such as a self-extractor's program. Call it before
 * the first entry, as often as you like. The archive's offsets count the stub. A split archive
 * cannot have one.
 */
zw_status zw_writer_write_stub(struct zw_writer *writer, const void *data, size_t size);

/**
 * Ends any open entry and writes the directory. For a path, this is the moment at which the
 * archive takes its place; on failure the earlier file is intact and no temporary file remains.
 *
 * Whatever it returns, nothing more can be written, and the writer must still be freed.
 */
zw_status zw_writer_finish(struct zw_writer *writer);

/**
 * Gives the archive of a writer from zw_writer_create_memory(), once it has been finished. The
 * bytes belong to the writer, and last until it is freed. On failure they are NULL and 0.
 */
zw_status zw_writer_get_memory(const struct zw_writer *writer, const void **data, size_t *size);

/**
 * Frees a writer. If it was not finished, the archive is abandoned: a path is left as it was.
 */
void zw_writer_free(struct zw_writer *writer);

/**
 * Adds an entry with the `size` bytes at `data`, which are not needed after the call.
 *
 * A name is a relative path with '/' between its parts, normally in UTF-8. It is refused with
 * ZW_ERR_UNSAFE_PATH if it is absolute or has a ".." part or a drive letter, and with
 * ZW_ERR_DUPLICATE_NAME if the archive has it already, or if one path would be both a file and a
 * folder.
 */
zw_status zw_writer_add_bytes(struct zw_writer *writer,
                              const char *name,
                              const void *data,
                              size_t size,
                              const struct zw_add_options *options);

/**
 * Adds a directory. The name gets a final '/' if it has none.
 */
zw_status zw_writer_add_directory(struct zw_writer *writer,
                                  const char *name,
                                  const struct zw_add_options *options);

/**
 * Adds a symbolic link to `target`.
 */
zw_status zw_writer_add_symlink(struct zw_writer *writer,
                                const char *name,
                                const char *target,
                                const struct zw_add_options *options);

/**
 * Starts an entry whose contents follow through zw_writer_write(). No other entry can be added
 * until zw_writer_end_entry().
 */
zw_status zw_writer_begin_entry(struct zw_writer *writer,
                                const char *name,
                                const struct zw_add_options *options);

/**
 * Adds all `size` bytes to the open entry. They are not needed after the call.
 */
zw_status zw_writer_write(struct zw_writer *writer, const void *data, size_t size);

/**
 * Completes the open entry.
 */
zw_status zw_writer_end_entry(struct zw_writer *writer);

/**
 * Adds the file, link or whole folder at `path` under `name`, with modes and times, on the
 * writer's threads. A `name` of "" puts a folder's contents at the top of the archive. NULL takes
 * the name from `path`, less any leading '/' and everything up to a last "..".
 *
 * The archive itself is left out, and so is what zw_writer_skipped() lists. A file that vanishes
 * or changes size meanwhile gives ZW_ERR_SOURCE_CHANGED.
 */
zw_status zw_writer_add_path(struct zw_writer *writer,
                             const char *path,
                             const char *name,
                             const struct zw_pack_options *options);

/**
 * The path of a socket, named pipe or device that zw_writer_add_path() found in a folder and left
 * out, or NULL if `index` is past the last. The string lasts until the writer is freed.
 */
const char *zw_writer_skipped(const struct zw_writer *writer, size_t index);

/**
 * Starts an archive that takes the place of `path`, atomically, in zw_writer_finish(). It gets
 * the mode of any file that it replaces. A link is followed, and a pipe or device is written to
 * directly. On success, free `*writer` with zw_writer_free(). On failure it is NULL.
 */
zw_status zw_writer_create_path(const char *path,
                                const struct zw_writer_options *options,
                                struct zw_writer **writer);

/**
 * As zw_writer_create_path(), for volumes of at most `volume_size` bytes, which is at least 1024.
 * `path` names the last one and must end in ".zip"; the others end in ".z01", ".z02" and so on.
 * They appear in zw_writer_finish(), which also removes the volumes of an earlier set.
 */
zw_status zw_writer_create_split(const char *path,
                                 uint64_t volume_size,
                                 const struct zw_writer_options *options,
                                 struct zw_writer **writer);

/**
 * As zw_writer_create_path(), for an open file, pipe or socket in blocking mode. The archive
 * starts at the present position, and a failure leaves what was written. The writer keeps a
 * duplicate of `fd` until it is finished or freed, so the caller still closes its own.
 */
zw_status zw_writer_create_fd(int fd,
                              const struct zw_writer_options *options,
                              struct zw_writer **writer);

/**
 * As zw_writer_create_path(), for an archive in memory. See zw_writer_get_memory().
 */
zw_status zw_writer_create_memory(const struct zw_writer_options *options,
                                  struct zw_writer **writer);

/**
 * As zw_writer_create_path(), for the caller's own sink. The struct is copied. Its context must
 * last until `release` is called, which is when the writer is finished or freed.
 */
zw_status zw_writer_create_sink(const struct zw_sink *sink,
                                const struct zw_writer_options *options,
                                struct zw_writer **writer);

/**
 * Tells a new writer that its first byte will follow `preceding` others in the file. The
 * archive's offsets then count those. The offsets given to a zw_sink still do not.
 */
zw_status zw_writer_start_after(struct zw_writer *writer, uint64_t preceding);

/**
 * Where in its file zw_writer_continue() carries on. What follows is the directory and the end
 * records, which the writer writes again. It is 0 for NULL.
 */
uint64_t zw_archive_append_offset(const struct zw_archive *archive);

/**
 * Makes a new writer continue `archive`, keeping its entries and its comment. The archive is not
 * needed after the call. One that cannot be continued without loss gives ZW_ERR_UNSUPPORTED.
 *
 * The writer's first byte must go to zw_archive_append_offset(), and the caller cuts off whatever
 * the file has beyond the last. The file is no archive until the writer is finished. For a path,
 * a zw_editor is safer.
 */
zw_status zw_writer_continue(struct zw_writer *writer, const struct zw_archive *archive);

/**
 * Adds an entry of another archive, still compressed and encrypted, so no password is needed and
 * the data is not checked. It keeps every byte but its offset and what `changes` asks for. The
 * archive is not needed after the call.
 */
zw_status zw_writer_copy_entry(struct zw_writer *writer,
                               const struct zw_archive *archive,
                               uint64_t index,
                               const struct zw_entry_changes *changes);

/**
 * Starts an entry whose data is compressed already, and is not checked. It follows through
 * zw_writer_write(), and zw_writer_end_raw_entry() completes it. With ZW_RAW_CONTENTS,
 * zw_writer_end_entry() does too. The writer's password encrypts data that is not encrypted yet.
 */
zw_status zw_writer_begin_raw_entry(struct zw_writer *writer,
                                    const char *name,
                                    const struct zw_raw_format *format,
                                    const struct zw_add_options *options);

/**
 * Completes the open raw entry, with the CRC-32 and the size of its uncompressed contents.
 */
zw_status zw_writer_end_raw_entry(struct zw_writer *writer, uint32_t crc32, uint64_t size);

/**
 * Describes the entry that was completed last, in `*entry`, whose struct_size the caller has set.
 * Returns ZW_ERR_NOT_FOUND if there is none.
 */
zw_status zw_writer_get_last_entry(struct zw_writer *writer, struct zw_written_entry *entry);

/**
 * Stores the offset of the next byte. Between entries, the next header or the directory starts
 * there.
 */
zw_status zw_writer_get_offset(struct zw_writer *writer, uint64_t *offset);

/**
 * Gives the destination all that is compressed so far, which includes every completed entry.
 */
zw_status zw_writer_flush(struct zw_writer *writer);

/**
 * Changes what only the directory says of a completed entry: its comment, its exact attributes,
 * its "version made by" and its central extra area. Any other change is an invalid argument.
 *
 * Entries have the indexes from 0 in the order of writing, after those of an archive that is
 * being continued.
 */
zw_status zw_writer_revise_entry(struct zw_writer *writer,
                                 uint64_t index,
                                 const struct zw_entry_changes *changes);

/**
 * Leaves a completed entry out of the directory, as when its source failed halfway. Its bytes stay
 * in the file, its name stays taken, and the others keep their indexes for
 * zw_writer_revise_entry().
 */
zw_status zw_writer_forget_entry(struct zw_writer *writer, uint64_t index);

/**
 * Prepares to read an archive from `input`, whose struct is copied. Its context must last until
 * `release` is called, which is when the handle is freed. Nothing is read yet. On success, free
 * `*forward` with zw_forward_free(). On failure it is NULL.
 */
zw_status zw_forward_open(const struct zw_input *input,
                          const struct zw_open_options *options,
                          struct zw_forward **forward);

/**
 * As zw_forward_open(), for a blocking descriptor, from where it stands. The handle keeps a
 * duplicate of `fd`, so the caller still closes its own.
 */
zw_status zw_forward_open_fd(int fd,
                             const struct zw_open_options *options,
                             struct zw_forward **forward);

/**
 * Passes what is left of the current entry, and moves to the next. `*found` is then 1.
 *
 * ZW_OK with `*found` 0 means that the input has ended, and that its directory lists exactly the
 * entries that were given. A failure here is final. One of zw_forward_read() need not be.
 */
zw_status zw_forward_next(struct zw_forward *forward, int *found);

/**
 * Fills `*info`, whose struct_size the caller has set, from the current entry's local header. The
 * pointers last until the reader moves on or is freed.
 *
 * Until an entry with a descriptor has been read, both sizes may be ZW_SIZE_NOT_YET_KNOWN, with a
 * CRC of 0. `extra` is the local area. Comments, attributes and the host are in the directory
 * only, so a link looks like a file here: see zw_forward_finish().
 */
zw_status zw_forward_get_entry(struct zw_forward *forward, struct zw_entry_info *info);

/**
 * Reads some of the current entry's contents, at most `capacity` bytes, and stores their count in
 * `*size`. A short count is not the end: ZW_OK with a count of 0 is, and confirms the contents,
 * unless `capacity` is 0. After a failure, every read of this entry fails in the same way.
 */
zw_status zw_forward_read(struct zw_forward *forward, void *buffer, size_t capacity, size_t *size);

/**
 * As zw_archive_verify(), on one thread, for the entries after the current one. A selection counts
 * entries as they pass, and the report has the directory's indexes. The totals of the progress are
 * only what has passed.
 */
zw_status zw_forward_verify(struct zw_forward *forward,
                            const struct zw_verify_options *options,
                            struct zw_report **report);

/**
 * As zw_archive_extract(), with the selection and progress of zw_forward_verify().
 *
 * The contents wait in a private directory in `folder` until the archive's directory has given
 * their names, modes and kinds. If the input breaks off, the entries that passed their checks are
 * placed as plain files, and the call fails with no report.
 */
zw_status zw_forward_extract(struct zw_forward *forward,
                             const char *folder,
                             const struct zw_extract_options *options,
                             struct zw_report **report);

/**
 * Reads the input to its end and gives its directory, with the modes, links, comments and
 * warnings. Reading an entry of it gives ZW_ERR_INVALID_STATE. The call fails if the directory
 * contradicts an entry that zw_forward_next() gave. On success, free `*directory` with
 * zw_archive_free(), at any time. On failure it is NULL.
 */
zw_status zw_forward_finish(struct zw_forward *forward, struct zw_archive **directory);

/**
 * Frees a forward reader, and releases its input without reading any more.
 */
void zw_forward_free(struct zw_forward *forward);

/**
 * Starts to edit the archive at `path`, which must be writable. `options` are for new data, and
 * their callback runs during the commit too. On success, free `*editor` with zw_editor_free(). On
 * failure it is NULL.
 *
 * An append in place that a crash cut short is rolled back first. An archive that could not be
 * written again without loss, such as a set of volumes, gives ZW_ERR_UNSUPPORTED.
 */
zw_status zw_editor_open(const char *path,
                         const struct zw_writer_options *options,
                         struct zw_editor **editor);

/**
 * The archive as it was before any change, or NULL for NULL. It belongs to the editor, and lasts
 * until that is freed: do not free it.
 */
const struct zw_archive *zw_editor_archive(const struct zw_editor *editor);

/**
 * Stores the index of the entry that has this name now, or of the last of several. A directory is
 * found with or without its final '/'. Returns ZW_ERR_NOT_FOUND if there is none.
 */
zw_status zw_editor_find(struct zw_editor *editor, const char *name, uint64_t *index);

/**
 * As zw_writer_set_compression(), for the data that is added from now on.
 */
zw_status zw_editor_set_compression(struct zw_editor *editor, zw_method method, int32_t level);

/**
 * As zw_writer_set_password(), for the data that is added from now on.
 */
zw_status zw_editor_set_password(struct zw_editor *editor,
                                 const char *password,
                                 size_t password_size,
                                 zw_cipher cipher);

/**
 * As zw_writer_set_comment(). A `size` of 0 removes the archive's comment.
 */
zw_status zw_editor_set_comment(struct zw_editor *editor, const char *comment, size_t size);

/**
 * Deletes one entry. Deleting a directory's entry leaves what the directory holds.
 */
zw_status zw_editor_delete(struct zw_editor *editor, uint64_t index);

/**
 * Renames an entry, or a folder with all that it holds. A name that is taken gives
 * ZW_ERR_DUPLICATE_NAME.
 */
zw_status zw_editor_rename(struct zw_editor *editor, const char *old_name, const char *new_name);

/**
 * Changes one entry's name, comment, time, attributes or extra areas.
 */
zw_status zw_editor_change(struct zw_editor *editor,
                           uint64_t index,
                           const struct zw_entry_changes *changes);

/**
 * Adds an extra block to an entry, in place of any with its ID. Zip64's block and the ciphers'
 * cannot be changed.
 */
zw_status zw_editor_set_extra(struct zw_editor *editor,
                              uint64_t index,
                              zw_edit_place place,
                              uint16_t id,
                              const void *data,
                              size_t size);

/**
 * Removes an entry's extra blocks with this ID, if it has any.
 */
zw_status zw_editor_remove_extra(struct zw_editor *editor,
                                 uint64_t index,
                                 zw_edit_place place,
                                 uint16_t id);

/**
 * Writes the new archive to a temporary file, syncs it, and renames it over the old one. After a
 * failure the old archive is intact. If nothing was changed, nothing is written. If someone else
 * has changed the file since it was opened, this gives ZW_ERR_SOURCE_CHANGED.
 *
 * Whatever it returns, nothing more can be changed, and the editor must still be freed.
 */
zw_status zw_editor_commit(struct zw_editor *editor, uint32_t flags);

/**
 * Undoes an append in place that a crash cut short, if there is one at `path`, and removes its
 * journal. Until then this library reads the old archive through the journal, and other tools
 * cannot read it.
 */
zw_status zw_editor_roll_back(const char *path);

/**
 * Frees an editor. If it was not committed, the archive is left as it was.
 */
void zw_editor_free(struct zw_editor *editor);

/**
 * As zw_writer_add_bytes(). The data is copied, and kept until the commit. A name that ends in
 * '/' makes a directory, and a mode with a link's type bits makes a link to the data.
 */
zw_status zw_editor_add_bytes(struct zw_editor *editor,
                              const char *name,
                              const void *data,
                              size_t size,
                              const struct zw_add_options *options,
                              zw_add_mode mode);

/**
 * As zw_writer_add_path(). Folders are listed now, and files are read during the commit. `counts`
 * is NULL, or a struct to fill whose struct_size the caller has set.
 */
zw_status zw_editor_add_path(struct zw_editor *editor,
                             const char *path,
                             const char *name,
                             const struct zw_pack_options *options,
                             zw_add_mode mode,
                             struct zw_added *counts);

/**
 * As zw_writer_copy_entry(). `archive` may be freed after the call, and may be the editor's own.
 * Its source is read during the commit, and is released when the editor is freed.
 */
zw_status zw_editor_copy_entry(struct zw_editor *editor,
                               const struct zw_archive *archive,
                               uint64_t index,
                               const struct zw_entry_changes *changes,
                               zw_add_mode mode);

/**
 * Scans the file at `path` for entries by their local headers, and decodes each to judge it.
 * Whatever survives of the directory adds modes, links and comments. The file is not changed, and
 * ZW_OPEN_STRICT does not apply.
 *
 * Damaged entries are no failure. A file with no trace of an archive gives ZW_ERR_NOT_ZIP. On
 * success, free `*recovery` with zw_recovery_free(). On failure it is NULL.
 */
zw_status zw_recovery_open_path(const char *path,
                                const struct zw_open_options *options,
                                struct zw_recovery **recovery);

/**
 * As zw_recovery_open_path(), for a source as zw_archive_open_source() takes it.
 */
zw_status zw_recovery_open_source(const struct zw_source *source,
                                  const struct zw_open_options *options,
                                  struct zw_recovery **recovery);

/**
 * Every entry that was found, damaged or not, as an ordinary archive in the order of the file. It
 * belongs to the recovery: do not free it. It is NULL for NULL.
 */
const struct zw_archive *zw_recovery_archive(const struct zw_recovery *recovery);

/**
 * Fills `*verdict`, whose struct_size the caller has set, for the entry at `index`.
 */
zw_status zw_recovery_get_verdict(const struct zw_recovery *recovery,
                                  uint64_t index,
                                  struct zw_verdict *verdict);

/**
 * One of the names in what is left of the directory whose entries were not found. They have the
 * indexes from 0, and past the last the result is NULL. It lasts until the recovery is freed.
 */
const char *zw_recovery_lost_name(const struct zw_recovery *recovery, uint64_t index);

/**
 * Copies every entry that is not damaged, without decoding it, and takes over the archive's
 * comment if it survives. The recovery is not needed after the call.
 */
zw_status zw_writer_add_recovered(struct zw_writer *writer, const struct zw_recovery *recovery);

/**
 * Frees a recovery with its archive. Open readers of that archive stay usable.
 */
void zw_recovery_free(struct zw_recovery *recovery);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ZIPWRIGHT_H */
