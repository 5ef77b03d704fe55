/* Placing items one at a time in a confined folder. */
#include "driver.h"

#include <errno.h>
#include <sys/stat.h>

/* Gives a string a byte at a time, and fails at a '!'. */
static int64_t spell(void *context, void *buffer, size_t capacity) {
    const char **text = context;
    if (**text == '!') return -EPIPE;
    if (**text == '\0' || capacity == 0) return 0;
    *(char *)buffer = *(*text)++;
    return 1;
}

static zw_status place(zw_destination *folder, const char *name, zw_kind kind, const char *text,
                       zw_skip *skip) {
    zw_item item = {.struct_size = sizeof item, .name = name, .kind = kind, .unix_mode = 0700};
    item.modified = (zw_time){.seconds = 1000000000, .is_set = 1};
    return zw_destination_place(folder, &item, spell, &text, skip);
}

static void a_caller_can_ask_before_replacing(void) {
    zw_extract_options options = {.struct_size = sizeof options, .overwrite = ZW_OVERWRITE_SKIP};
    zw_destination *folder;
    zw_skip skip;
    OK(zw_destination_open(scratch("out"), &options, &folder));
    OK(place(folder, "f", ZW_KIND_FILE, "old", &skip));
    CHECK(skip == ZW_SKIP_NONE);
    OK(place(folder, "f", ZW_KIND_FILE, "!", &skip));
    CHECK(skip == ZW_SKIP_EXISTS);

    OK(zw_destination_set_overwrite(folder, ZW_OVERWRITE_REPLACE));
    EXPECT(ZW_ERR_IO, place(folder, "f", ZW_KIND_FILE, "ne!", &skip));
    CHECK(zw_error_errno() == EPIPE && same(load(scratch("out/f")), "old", 3));
    OK(place(folder, "f", ZW_KIND_FILE, "new", &skip));
    CHECK(same(load(scratch("out/f")), "new", 3));
    zw_destination_free(folder);
}

static void finishing_sets_directories_and_gives_the_warnings(void) {
    zw_destination *folder;
    zw_report *report;
    zw_report_note note = {.struct_size = sizeof note};
    zw_skip skip;
    struct stat status;
    OK(zw_destination_open(scratch("out"), NULL, &folder));
    OK(place(folder, "d", ZW_KIND_DIRECTORY, "!", &skip));
    OK(place(folder, "/d/f", ZW_KIND_FILE, "", &skip));
    OK(zw_destination_finish(folder, &report));
    EXPECT(ZW_ERR_INVALID_STATE, place(folder, "late", ZW_KIND_FILE, "", &skip));
    zw_destination_free(folder);

    CHECK(stat(scratch("out/d"), &status) == 0);
    CHECK(status.st_mtime == 1000000000 && (status.st_mode & 0777) == 0700);
    CHECK(zw_report_count(report, ZW_REPORT_WARNINGS) == 1);
    OK(zw_report_get(report, ZW_REPORT_WARNINGS, 0, &note));
    CHECK(note.index == 1 && strcmp(note.name, "/d/f") == 0 && note.status == ZW_OK);
    EXPECT(ZW_ERR_INVALID_ARGUMENT, zw_report_get(report, ZW_REPORT_WARNINGS, 1, &note));
    zw_report_free(report);
}

static void escapes_and_bad_arguments_are_refused(void) {
    zw_destination *folder;
    zw_skip skip;
    OK(zw_destination_open(scratch("out"), NULL, &folder));
    EXPECT(ZW_ERR_UNSAFE_PATH, place(folder, "../f", ZW_KIND_FILE, "", &skip));
    EXPECT(ZW_ERR_UNSAFE_PATH, place(folder, "l", ZW_KIND_SYMLINK, "..", &skip));
    CHECK(!exists(scratch("f")) && !exists(scratch("out/l")));
    EXPECT(ZW_ERR_INVALID_ARGUMENT, place(folder, NULL, ZW_KIND_FILE, "", &skip));
    EXPECT(ZW_ERR_INVALID_ARGUMENT, place(folder, "f", 99, "", &skip));
    EXPECT(ZW_ERR_INVALID_ARGUMENT, zw_destination_place(folder, NULL, NULL, NULL, &skip));
    EXPECT(ZW_ERR_INVALID_ARGUMENT, zw_destination_set_overwrite(folder, 99));
    zw_destination_free(folder);
}

const test_case placing_cases[] = {
    CASE(a_caller_can_ask_before_replacing),
    CASE(finishing_sets_directories_and_gives_the_warnings),
    CASE(escapes_and_bad_arguments_are_refused),
    END_OF_CASES,
};
