/* Opening archives, finding entries and reading them. */

#include "transcript.h"
#include <fcntl.h>

void test_opening(void) {
    const char *inputs[] = {"in/base.zip",           "in/no-entries.zip",
                            "in/no-bytes",           "in/text",
                            "in/cut-short.zip",      "in/repeated-name.zip",
                            "in/trailing-bytes.zip", "in/local-differs.zip",
                            "in/no-disks.zip",       NULL};
    for (size_t at = 0; at < COUNT(inputs); at++)
        for (int flags = 0; flags < 32; flags++) {
            remove("opened");
            if (inputs[at]) copy_file(inputs[at], "opened");
            say_text("input", inputs[at]);
            zip_t *archive = open_archive("opened", flags);
            if (!archive) continue;
            /* libzip leaves an error behind when it opens an archive with a repeated name. */
            zip_error_clear(archive);
            SAY(zip_get_num_entries(archive, 0));
            SAY(zip_get_archive_flag(archive, ZIP_AFL_RDONLY, 0));
            close_archive(archive);
            SAY(access("opened", F_OK));
        }
    open_archive(NULL, 0);
    open_archive("in/base.zip", -1);
    open_archive("in", 0);
    open_archive("in/text/below", ZIP_CREATE);
    SAY(errno);

    for (int flags = 0; flags < 32; flags++) {
        int descriptor = open(flags == ZIP_RDONLY ? "in/text" : "in/base.zip", O_RDONLY), code = -1;
        zip_t *archive = SAY_MADE(zip_fdopen(descriptor, flags, &code));
        SAY(code);
        SAY(close(descriptor));
        if (!archive) continue;
        watched = zip_get_error(archive);
        SAY(zip_delete(archive, 0));
        say_file(zip_fopen_index(archive, 0, 0));
        close_archive(archive);
    }
    int code = -1;
    SAY_MADE(zip_fdopen(-1, 0, &code));
    SAY(code);
}

static void test_finding(zip_t *archive) {
    const char *names[] = {"text.txt",    "TEXT.TXT", "inner.txt",   "folder/inner.txt", "folder",
                           "folder/",     "",         "caf\xc3\xa9", "na\xc3\xafve",     "na\x8bve",
                           "back\\slash", "absent",   NULL};
    const zip_flags_t ways[] = {0,
                                ZIP_FL_NOCASE,
                                ZIP_FL_NODIR,
                                ZIP_FL_NOCASE | ZIP_FL_NODIR,
                                ZIP_FL_UNCHANGED,
                                ZIP_FL_ENC_RAW,
                                ZIP_FL_ENC_STRICT};
    for (size_t name = 0; name < COUNT(names); name++)
        for (size_t way = 0; way < COUNT(ways); way++) {
            zip_stat_t stat;
            SAY(zip_name_locate(archive, names[name], ways[way]));
            if (SAY(zip_stat(archive, names[name], ways[way], &stat)) == 0) say_stat(&stat, 1);
        }
    SAY_TEXT(zip_get_name(archive, 99, 0));
    SAY_TEXT(zip_get_file_comment(archive, 99, NULL, 0));
    int length = -1, code = -1, system_code = -1;
    SAY_TEXT(zip_get_file_comment(archive, 0, &length, 0));
    SAY(length);
    SAY_TEXT(zip_get_archive_comment(archive, &length, ZIP_FL_ENC_RAW));
    SAY(length);
    SAY(zip_get_num_files(archive));
    SAY(zip_archive_set_tempdir(archive, "in"));
    zip_name_locate(archive, "absent", 0);
    zip_error_get(archive, &code, &system_code);
    printf("%d %d %s\n", code, system_code, zip_strerror(archive));
    zip_error_clear(archive);
    SAY(zip_file_extra_fields_count(archive, 0, 0));
    SAY(zip_file_extra_fields_count_by_id(archive, 0, 0xcafe, BOTH_HEADERS));
    for (zip_uint16_t nth = 0; nth < 3; nth++) {
        zip_uint16_t size = 0;
        const void *data =
            zip_file_extra_field_get_by_id(archive, 0, 0xcafe, nth, &size, ZIP_FL_LOCAL);
        say_bytes("by id", data, size);
    }
}

static void test_seeking(zip_t *archive, zip_uint64_t index, zip_flags_t flags) {
    const struct {
        zip_int64_t offset;
        int whence;
    } seeks[] = {{3, SEEK_SET}, {-2, SEEK_CUR}, {-4, SEEK_END}, {0, SEEK_END},
                 {1, SEEK_END}, {-1, SEEK_SET}, {0, 7},         {0, SEEK_SET}};
    zip_file_t *file = SAY_MADE(zip_fopen_index(archive, index, flags));
    if (!file) return;
    for (size_t at = 0; at < COUNT(seeks); at++) {
        char buffer[8] = "";
        int code = -1, system_code = -1;
        SAY(zip_fseek(file, seeks[at].offset, seeks[at].whence));
        SAY(zip_ftell(file));
        zip_file_error_get(file, &code, &system_code);
        printf("%d %d %d\n", code, system_code, zip_error_code_zip(zip_file_get_error(file)));
        zip_file_error_clear(file);
        SAY(zip_fread(file, buffer, 5));
        say_bytes("read", buffer, sizeof buffer);
        SAY(zip_ftell(file));
        zip_file_error_clear(file);
    }
    SAY(zip_fread(file, NULL, 0));
    SAY(zip_fread(file, &file, ZIP_UINT64_MAX));
    SAY(zip_fclose(file));
}

static void test_passwords(const char *path) {
    const zip_flags_t forms[] = {0, ZIP_FL_COMPRESSED, ZIP_FL_ENCRYPTED};
    zip_t *archive = open_archive(path, 0);
    zip_uint64_t notice = (zip_uint64_t)zip_name_locate(archive, "NOTICE.TXT", 0);
    for (size_t form = 0; form < COUNT(forms); form++) {
        say_file(zip_fopen(archive, "NOTICE.TXT", forms[form]));
        say_file(zip_fopen_encrypted(archive, "NOTICE.TXT", forms[form], "wrong"));
        say_file(zip_fopen_encrypted(archive, "NOTICE.TXT", forms[form], "secret"));
        SAY(zip_set_default_password(archive, "secret"));
        say_file(zip_fopen_index_encrypted(archive, notice, forms[form], NULL));
        SAY(zip_set_default_password(archive, NULL));
    }
    discard_archive(archive);
}

void test_reading(void) {
    zip_t *archive = open_archive("in/base.zip", 0);
    test_finding(archive);
    /* Seeking in an empty entry crashes libzip 1.7.3. */
    for (zip_uint64_t index = 0; index < 2; index++) {
        test_seeking(archive, index, 0);
        test_seeking(archive, index, ZIP_FL_COMPRESSED);
    }
    say_file(zip_fopen_index(archive, 99, 0));
    say_file(zip_fopen(archive, "absent", 0));

    /* Programs read into a zeroed buffer, and take it for a string. */
    static char text[100000];
    zip_file_t *file = zip_fopen(archive, "text.txt", 0);
    long long length = SAY(zip_fread(file, text, sizeof text));
    SAY(memcmp(text + length, text + length + 1, sizeof text - (size_t)length - 1) || text[length]);
    zip_fclose(file);

    file = zip_fopen(archive, "stored.txt", 0);
    close_archive(archive);
    say_file(file);

    const char *damaged[] = {"in/bad-crc.zip", "in/bad-stream.zip", "in/unknown-method.zip"};
    for (size_t at = 0; at < COUNT(damaged); at++) say_archive(damaged[at], 1);
    archive = open_archive("in/bad-crc.zip", 0);
    file = zip_fopen_index(archive, 0, 0);
    SAY(zip_fread(file, text, (zip_uint64_t)length));
    SAY(zip_fclose(file));
    discard_archive(archive);

    test_passwords("in/pkzip-2.04c-password.zip");
    test_passwords("in/infozip-3.0-piped-password.zip");
    archive = open_archive("in/pkzip-1.01-implode.zip", ZIP_CHECKCONS);
    say_file(zip_fopen(archive, "NOTICE.TXT", 0));
    discard_archive(archive);
    open_archive("in/infozip-3.0-split.zip", ZIP_CHECKCONS);
}
