/* Extracting and verifying, and their reports. */
#include "driver.h"

#include <sys/stat.h>

static bool extracted(const char *name) {
    bytes file = load(scratch(name));
    return same(original(name), file.data, file.size);
}

static zw_report_note only_note(const zw_report *report, zw_report_list list) {
    zw_report_note note = {.struct_size = sizeof note};
    CHECK(zw_report_count(report, list) == 1);
    OK(zw_report_get(report, list, 0, &note));
    return note;
}

static int keep_progress(void *last, const zw_progress *progress) {
    CHECK(progress->name && progress->bytes_done >= ((zw_progress *)last)->bytes_done);
    *(zw_progress *)last = *progress;
    return 0;
}

static void extracts_everything_with_progress(void) {
    zw_progress last = {0};
    zw_extract_options options = {.struct_size = sizeof options, .threads = 3};
    options.progress = keep_progress;
    options.progress_context = &last;
    zw_archive *archive = open_reference("infozip-3.0-zip64.zip");
    zw_report *report;
    OK(zw_archive_extract(archive, scratch(""), &options, &report));
    CHECK(zw_report_succeeded(report) == zw_archive_count(archive));
    zw_archive_free(archive);
    CHECK(zw_report_bytes(report) == 107361 && last.bytes_done == 107361);
    CHECK(last.entries_done == last.entries_total);
    zw_report_free(report);

    struct stat about;
    CHECK(extracted("LEDGER.TXT") && extracted("EMPTY.DAT") && extracted("SUB/DEEP/NOTE.TXT"));
    CHECK(stat(scratch("LEDGER.TXT"), &about) == 0 && about.st_mtime == 637504496);
}

static void extracts_a_selection_under_each_overwrite_policy(void) {
    zw_archive *archive = open_reference(IMPLODED);
    uint64_t tiny = index_of(archive, "TINY.TXT");
    zw_extract_options options = {.struct_size = sizeof options, .selection_count = 1};
    options.selection = &tiny;
    zw_report *report;
    save(scratch("TINY.TXT"), "mine", 4);

    options.overwrite = ZW_OVERWRITE_FAIL;
    EXPECT(ZW_ERR_EXISTS, zw_archive_extract(archive, scratch(""), &options, NULL));
    options.overwrite = ZW_OVERWRITE_SKIP;
    OK(zw_archive_extract(archive, scratch(""), &options, &report));
    CHECK(only_note(report, ZW_REPORT_SKIPPED).skip == ZW_SKIP_EXISTS && !extracted("TINY.TXT"));
    zw_report_free(report);

    options.overwrite = ZW_OVERWRITE_REPLACE;
    OK(zw_archive_extract(archive, scratch(""), &options, NULL));
    CHECK(extracted("TINY.TXT") && !exists(scratch("NOTICE.TXT")));
    zw_archive_free(archive);
}

static void a_bad_entry_is_reported_and_harms_nothing(void) {
    zw_archive *archive = open_bytes(damaged(STORED, "NOTICE.TXT"));
    zw_report *reports[2];
    save(scratch("NOTICE.TXT"), "mine", 4);
    EXPECT(ZW_ERR_BAD_CRC, zw_archive_verify(archive, NULL, &reports[0]));
    EXPECT(ZW_ERR_BAD_CRC, zw_archive_extract(archive, scratch(""), NULL, &reports[1]));
    for (size_t i = 0; i < COUNT(reports); i++) {
        zw_report_note note = only_note(reports[i], ZW_REPORT_FAILURES);
        CHECK(note.status == ZW_ERR_BAD_CRC && note.index == index_of(archive, note.name));
        CHECK(strstr(note.message, "NOTICE.TXT") && zw_report_succeeded(reports[i]) == 2);
        zw_report_free(reports[i]);
    }
    CHECK(same(load(scratch("NOTICE.TXT")), "mine", 4) && extracted("TINY.TXT"));
    zw_archive_free(archive);
}

static void a_name_cannot_leave_the_folder(void) {
    bytes file = load(reference(STORED));
    for (int header = 0; header < 2; header++) {
        memcpy(locate(file, "TINY.TXT", 8), "../Y.TXT", 8);
    }
    zw_archive *archive = open_bytes(file);
    EXPECT(ZW_ERR_UNSAFE_PATH, zw_archive_extract(archive, scratch("inner"), NULL, NULL));
    CHECK(!exists(scratch("Y.TXT")) && exists(scratch("inner/NOTICE.TXT")));
    zw_archive_free(archive);
}

static int cancel(void *context, const zw_progress *progress) {
    (void)context, (void)progress;
    return 1;
}

static void a_callback_cancels(void) {
    zw_verify_options options = {.struct_size = sizeof options, .progress = cancel};
    zw_archive *archive = open_reference(IMPLODED);
    zw_report *report = allocate(1);
    EXPECT(ZW_ERR_CANCELLED, zw_archive_verify(archive, &options, &report));
    CHECK(report == NULL);
    zw_archive_free(archive);
}

static void bad_arguments_for_extracting(void) {
    const uint64_t past_end = 3;
    const zw_extract_options rows[] = {
        {.flags = 1u << 31}, {.overwrite = 99},       {.links = 99},
        {.modes = 99},       {.selection_count = 1}, {.selection = &past_end, .selection_count = 1},
    };
    zw_archive *archive = open_reference(STORED);
    for (size_t row = 0; row < COUNT(rows); row++) {
        INVALID(zw_archive_extract(archive, scratch("out"), &rows[row], NULL));
    }
    INVALID(zw_archive_extract(NULL, scratch("out"), NULL, NULL));
    INVALID(zw_archive_extract(archive, NULL, NULL, NULL));
    INVALID(zw_archive_verify(NULL, NULL, NULL));
    CHECK(!exists(scratch("out")));

    zw_report *report;
    zw_report_note note = {.struct_size = sizeof note};
    OK(zw_archive_verify(archive, NULL, &report));
    INVALID(zw_report_get(report, ZW_REPORT_FAILURES, 0, &note));
    INVALID(zw_report_get(report, 99, 0, &note));
    INVALID(zw_report_get(NULL, ZW_REPORT_FAILURES, 0, &note));
    CHECK(!zw_report_count(NULL, 0) && !zw_report_succeeded(NULL) && !zw_report_bytes(NULL));
    zw_report_free(report);
    zw_report_free(NULL);
    zw_archive_free(archive);
}

const test_case extracting_cases[] = {
    CASE(extracts_everything_with_progress),
    CASE(extracts_a_selection_under_each_overwrite_policy),
    CASE(a_bad_entry_is_reported_and_harms_nothing),
    CASE(a_name_cannot_leave_the_folder),
    CASE(a_callback_cancels),
    CASE(bad_arguments_for_extracting),
    END_OF_CASES,
};
