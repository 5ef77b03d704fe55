/* Each kind of bad archive and bad argument has its own status. */
#include "driver.h"

#include <errno.h>

static void files_that_cannot_be_opened(void) {
    save(scratch("cut.zip"), load(reference(IMPLODED)).data, 5000);
    const struct {
        const char *path;
        zw_status status;
        int os_error;
    } rows[] = {
        {scratch("absent.zip"), ZW_ERR_IO, ENOENT},
        {reference("originals/NOTICE.TXT"), ZW_ERR_NOT_ZIP, 0},
        {reference("originals/EMPTY.DAT"), ZW_ERR_NOT_ZIP, 0},
        {scratch("cut.zip"), ZW_ERR_TRUNCATED, 0},
    };
    for (size_t row = 0; row < COUNT(rows); row++) {
        trying(rows[row].path);
        zw_archive *archive = allocate(1);
        EXPECT(rows[row].status, zw_archive_open_path(rows[row].path, NULL, &archive));
        CHECK(archive == NULL && zw_error_errno() == rows[row].os_error && *zw_error_message());
    }
}

static int64_t time_out(void *context, void *buffer, size_t size, uint64_t offset) {
    (void)context, (void)buffer, (void)size, (void)offset;
    return -ETIMEDOUT;
}

static void sources_that_fail_pass_on_their_errno(void) {
    zw_source source = {.struct_size = sizeof source, .size = 1000, .read_at = time_out};
    zw_archive *archive;
    EXPECT(ZW_ERR_IO, zw_archive_open_source(&source, NULL, &archive));
    CHECK(zw_error_errno() == ETIMEDOUT);
    EXPECT(ZW_ERR_IO, zw_archive_open_fd(-1, NULL, &archive));
    CHECK(zw_error_errno() == EBADF);
}

static void damaged_entries_are_named(void) {
    const struct {
        const char *archive;
        zw_status status;
    } rows[] = {{STORED, ZW_ERR_BAD_CRC}, {"pkzip-2.04c-maximum.zip", ZW_ERR_CORRUPT}};
    for (size_t row = 0; row < COUNT(rows); row++) {
        trying(rows[row].archive);
        zw_archive *archive = open_bytes(damaged(rows[row].archive, "NOTICE.TXT"));
        EXPECT(rows[row].status, read_entry(archive, "NOTICE.TXT", NULL, original("NOTICE.TXT")));
        CHECK(message_has("NOTICE.TXT") && strcmp(zw_error_entry(), "NOTICE.TXT") == 0);
        CHECK(zw_error_offset() >= 0);

        zw_reader *reader;
        size_t size;
        OK(zw_reader_open(archive, index_of(archive, "NOTICE.TXT"), NULL, &reader));
        EXPECT(rows[row].status, zw_reader_read(reader, allocate(4096), 4096, &size));
        EXPECT(rows[row].status, zw_reader_read(reader, allocate(4096), 4096, &size));
        zw_reader_free(reader);

        OK(read_entry(archive, "TINY.TXT", NULL, original("TINY.TXT")));
        zw_archive_free(archive);
    }
}

static void an_unknown_method_is_named(void) {
    bytes file = load(reference(STORED));
    uint8_t *local_name = locate(file, "TINY.TXT", 8);
    bytes rest = {local_name + 1, file.size - (size_t)(local_name + 1 - file.data)};
    local_name[-22] = locate(rest, "TINY.TXT", 8)[-36] = 77;
    zw_archive *archive = open_bytes(file);
    EXPECT(ZW_ERR_UNSUPPORTED_METHOD, read_entry(archive, "TINY.TXT", NULL, original("TINY.TXT")));
    CHECK(message_has("TINY.TXT") && message_has("77"));
    zw_archive_free(archive);
}

static void limits_and_small_buffers_refuse(void) {
    zw_open_options options = {.struct_size = sizeof options, .max_entries = 2};
    zw_archive *archive;
    EXPECT(ZW_ERR_LIMIT_EXCEEDED, zw_archive_open_path(reference(STORED), &options, &archive));

    size_t size;
    archive = open_reference(STORED);
    uint64_t tiny = index_of(archive, "TINY.TXT");
    EXPECT(ZW_ERR_BUFFER_TOO_SMALL, zw_archive_read(archive, tiny, NULL, allocate(9), 9, &size));
    CHECK(size == 10);
    zw_archive_free(archive);
}

static void structs_from_other_releases(void) {
    struct {
        zw_open_options known;
        uint64_t added;
    } newer = {{.struct_size = sizeof newer}, 0};
    zw_archive *archive;
    OK(zw_archive_open_path(reference(STORED), &newer.known, &archive));
    zw_archive_free(archive);
    newer.added = 1;
    EXPECT(ZW_ERR_UNSUPPORTED, zw_archive_open_path(reference(STORED), &newer.known, &archive));
    newer.known.struct_size = 3;
    INVALID(zw_archive_open_path(reference(STORED), &newer.known, &archive));
}

static void bad_arguments_for_opening(void) {
    zw_open_options unknown_flag = {.struct_size = sizeof unknown_flag, .flags = 1u << 31};
    zw_source no_callback = {.struct_size = sizeof no_callback};
    zw_archive *archive;
    INVALID(zw_archive_open_path(NULL, NULL, &archive));
    INVALID(zw_archive_open_path(reference(STORED), NULL, NULL));
    INVALID(zw_archive_open_path(reference(STORED), &unknown_flag, &archive));
    INVALID(zw_archive_open_fd(0, NULL, NULL));
    INVALID(zw_archive_open_memory(NULL, 1, NULL, &archive));
    INVALID(zw_archive_open_memory("", SIZE_MAX, NULL, &archive));
    INVALID(zw_archive_open_source(NULL, NULL, &archive));
    INVALID(zw_archive_open_source(&no_callback, NULL, &archive));
    zw_archive_free(NULL);
}

static void bad_arguments_for_reading(void) {
    zw_archive *archive = open_reference(STORED);
    zw_archive_info info = {.struct_size = sizeof info};
    zw_entry_info entry = {.struct_size = sizeof entry};
    zw_reader *reader;
    uint64_t index, past_end = zw_archive_count(archive);
    char buffer[16];
    size_t size;

    CHECK(zw_archive_count(NULL) == 0);
    INVALID(zw_archive_get_info(NULL, &info));
    INVALID(zw_archive_get_info(archive, NULL));
    INVALID(zw_archive_get_entry(NULL, 0, 0, &entry));
    INVALID(zw_archive_get_entry(archive, past_end, 0, &entry));
    INVALID(zw_archive_get_entry(archive, 0, 1u << 31, &entry));
    INVALID(zw_archive_get_entry(archive, 0, 0, NULL));
    INVALID(zw_archive_find(NULL, "a", 0, &index));
    INVALID(zw_archive_find(archive, NULL, 0, &index));
    INVALID(zw_archive_find(archive, "\xff", 0, &index));
    INVALID(zw_archive_find(archive, "a", 0, NULL));
    INVALID(zw_archive_set_password(NULL, "a"));
    INVALID(zw_archive_set_password_bytes(archive, NULL, 1));
    INVALID(zw_archive_set_password_callback(NULL, NULL, NULL));
    INVALID(zw_archive_read_local_extra(archive, 0, NULL, 1, &size));
    INVALID(zw_archive_read(archive, UINT64_MAX, NULL, buffer, sizeof buffer, &size));
    INVALID(zw_archive_read(archive, 0, NULL, NULL, 1, &size));
    INVALID(zw_archive_read(archive, 0, NULL, buffer, sizeof buffer, NULL));
    INVALID(zw_reader_open(NULL, 0, NULL, &reader));
    INVALID(zw_reader_open(archive, past_end, NULL, &reader));
    INVALID(zw_reader_open(archive, 0, NULL, NULL));
    INVALID(zw_reader_read(NULL, buffer, sizeof buffer, &size));

    OK(zw_reader_open(archive, 0, NULL, &reader));
    INVALID(zw_reader_read(reader, NULL, 1, &size));
    INVALID(zw_reader_read(reader, buffer, sizeof buffer, NULL));
    zw_reader_free(reader);
    zw_reader_free(NULL);
    zw_archive_free(archive);
}

const test_case bad_input_cases[] = {
    CASE(files_that_cannot_be_opened),
    CASE(sources_that_fail_pass_on_their_errno),
    CASE(damaged_entries_are_named),
    CASE(an_unknown_method_is_named),
    CASE(limits_and_small_buffers_refuse),
    CASE(structs_from_other_releases),
    CASE(bad_arguments_for_opening),
    CASE(bad_arguments_for_reading),
    END_OF_CASES,
};
