/* Extracts an archive: extract ARCHIVE FOLDER [PASSWORD] */
#include <inttypes.h>
#include <stdio.h>

#include <zipwright.h>

int main(int argc, char **argv) {
    if (argc < 3) {
        fprintf(stderr, "usage: %s ARCHIVE FOLDER [PASSWORD]\n", argv[0]);
        return 2;
    }
    zw_open_options options = {.struct_size = sizeof options, .password = argv[3]};
    zw_archive *archive;
    zw_report *report = NULL;
    zw_status status = zw_archive_open_path(argv[1], &options, &archive);
    if (status == ZW_OK) {
        status = zw_archive_extract(archive, argv[2], NULL, &report);
    }

    if (status == ZW_OK) {
        printf("extracted %" PRIu64 " entries\n", zw_report_succeeded(report));
    } else if (report == NULL) {
        fprintf(stderr, "%s\n", zw_error_message());
    }
    /* One bad entry does not stop the others, so there may be several. */
    for (uint64_t i = 0; i < zw_report_count(report, ZW_REPORT_FAILURES); i++) {
        zw_report_note note = {.struct_size = sizeof note};
        if (zw_report_get(report, ZW_REPORT_FAILURES, i, &note) == ZW_OK) {
            fprintf(stderr, "%s\n", note.message);
        }
    }
    zw_report_free(report);
    zw_archive_free(archive);
    return status != ZW_OK;
}
