/* Volumes, stubs, alignment, reproducible archives and profiles. */
#include "driver.h"

#include <errno.h>

static bytes finish_in_memory(zw_writer *writer) {
    const void *data;
    bytes copy;
    OK(zw_writer_finish(writer));
    OK(zw_writer_get_memory(writer, &data, &copy.size));
    copy.data = memcpy(allocate(copy.size), data, copy.size);
    zw_writer_free(writer);
    return copy;
}

static void volumes_appear_on_finishing(void) {
    bytes noise = original("NOISE.BIN");
    zw_writer *writer;
    zw_archive *archive;
    INVALID(zw_writer_create_split(NULL, 1024, NULL, &writer));
    INVALID(zw_writer_create_split(scratch("set.zip"), 0, NULL, &writer));
    OK(zw_writer_create_split(scratch("set.zip"), 1024, NULL, &writer));
    OK(zw_writer_add_bytes(writer, "noise", noise.data, noise.size, NULL));
    CHECK(!exists(scratch("set.z01")));
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);
    CHECK(load(scratch("set.z01")).size == 1024);
    OK(zw_archive_open_path(scratch("set.zip"), NULL, &archive));
    OK(read_entry(archive, "noise", NULL, noise));
    zw_archive_free(archive);
}

/* A drive with two floppies. */
typedef struct {
    size_t disk, used[2];
} drive;

static int64_t write_floppy(void *context, const void *data, size_t size) {
    drive *self = context;
    (void)data;
    self->used[self->disk] += size;
    return (int64_t)size;
}

static int64_t change_floppy(void *context) {
    drive *self = context;
    return ++self->disk < COUNT(self->used) ? 0 : -ENOSPC;
}

static void a_sink_is_asked_for_each_volume(void) {
    bytes noise = original("NOISE.BIN");
    drive floppies = {0, {0, 0}};
    zw_sink sink = {.struct_size = sizeof sink, .context = &floppies, .write = write_floppy};
    zw_writer *writer;
    sink.volume_size = 1024;
    INVALID(zw_writer_create_sink(&sink, NULL, &writer));
    sink.next_volume = change_floppy;
    OK(zw_writer_create_sink(&sink, NULL, &writer));
    OK(zw_writer_add_bytes(writer, "first", noise.data, noise.size, NULL));
    EXPECT(ZW_ERR_IO, zw_writer_add_bytes(writer, "second", noise.data, noise.size, NULL));
    CHECK(zw_error_errno() == ENOSPC && floppies.used[0] == 1024 && floppies.used[1] == 1024);
    EXPECT(ZW_ERR_INVALID_STATE, zw_writer_finish(writer));
    zw_writer_free(writer);
}

static void a_stub_comes_first_and_stored_data_is_aligned(void) {
    zw_writer_options options = {.struct_size = sizeof options, .alignment = 3};
    zw_writer *writer;
    INVALID(zw_writer_create_memory(&options, &writer));
    options.alignment = 4096;
    OK(zw_writer_create_memory(&options, &writer));
    INVALID(zw_writer_write_stub(writer, NULL, 1));
    OK(zw_writer_write_stub(writer, "#!/bin/sh\n", 10));
    OK(zw_writer_add_bytes(writer, "a", "mapped", 6, NULL));
    EXPECT(ZW_ERR_INVALID_STATE, zw_writer_write_stub(writer, "late", 4));
    bytes file = finish_in_memory(writer);
    CHECK(locate(file, "#!/bin/sh\n", 10) == file.data);
    CHECK(locate(file, "mapped", 6) == file.data + 4096);
}

static void a_reproducible_archive_has_the_source_date(void) {
    zw_writer_options options = {.struct_size = sizeof options, .flags = ZW_WRITER_REPRODUCIBLE};
    zw_writer *writer;
    options.source_date = 637504496;
    OK(zw_writer_create_memory(&options, &writer));
    INVALID(zw_writer_set_password(writer, "secret", 0, 0));
    OK(zw_writer_add_bytes(writer, "a", "a", 1, NULL));
    /* The same time and date fields as PKZIP wrote for 1990-03-15 12:34:56. */
    CHECK(memcmp(finish_in_memory(writer).data + 10, load(reference(STORED)).data + 10, 4) == 0);
}

static void a_profile_chooses_and_refuses(void) {
    bytes notice = original("NOTICE.TXT");
    zw_writer_options options = {.struct_size = sizeof options, .profile = 99};
    zw_writer *writer;
    INVALID(zw_writer_create_memory(&options, &writer));
    options.profile = ZW_PROFILE_PKZIP_1_1;
    OK(zw_writer_create_memory(&options, &writer));
    EXPECT(ZW_ERR_INCOMPATIBLE, zw_writer_add_bytes(writer, "a long name", "", 0, NULL));
    CHECK(message_has("a long name"));
    OK(zw_writer_add_bytes(writer, "NOTICE.TXT", notice.data, notice.size, NULL));
    zw_archive *archive = open_bytes(finish_in_memory(writer));
    CHECK(entry_named(archive, "NOTICE.TXT").method == ZW_METHOD_IMPLODE);
    zw_archive_free(archive);
}

static void breaches_are_listed(void) {
    zw_archive *archive = open_reference("infozip-3.0-split.zip");
    zw_breach breach = {.struct_size = sizeof breach};
    zw_breaches *breaches;
    INVALID(zw_archive_check(archive, ZW_PROFILE_NONE, &breaches));
    CHECK(breaches == NULL && zw_breaches_count(NULL) == 0);
    OK(zw_archive_check(archive, ZW_PROFILE_PKZIP_0_9, &breaches));
    zw_archive_free(archive);
    OK(zw_breaches_get(breaches, 0, &breach));
    CHECK(breach.entry == ZW_WHOLE_ARCHIVE && strstr(breach.message, "volumes"));
    OK(zw_breaches_get(breaches, 1, &breach));
    CHECK(breach.entry != ZW_WHOLE_ARCHIVE);
    INVALID(zw_breaches_get(breaches, zw_breaches_count(breaches), &breach));
    zw_breaches_free(breaches);
}

const test_case output_cases[] = {
    CASE(volumes_appear_on_finishing),
    CASE(a_sink_is_asked_for_each_volume),
    CASE(a_stub_comes_first_and_stored_data_is_aligned),
    CASE(a_reproducible_archive_has_the_source_date),
    CASE(a_profile_chooses_and_refuses),
    CASE(breaches_are_listed),
    END_OF_CASES,
};
