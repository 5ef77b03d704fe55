/* What Debian's library cannot judge: the functions of 1.11, the archives that libzip refuses, and
 * the calls that crash it. It is built with our header, and runs on libzip.so.5. */

#include "transcript.h"
#include <ctype.h>

#define CHECK(condition)                                                                           \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

static char text[100000];

static const char *read_all(zip_file_t *file) {
    CHECK(file);
    zip_int64_t length = zip_fread(file, text, sizeof text - 1);
    CHECK(length >= 0 && zip_fread(file, text, 1) == 0 && zip_fclose(file) == 0);
    text[length] = 0;
    return text;
}

static int has(zip_t *archive, const char *name, const char *contents) {
    return strcmp(read_all(zip_fopen(archive, name, 0)), contents) == 0;
}

static int code_of(zip_t *archive) { return zip_error_code_zip(zip_get_error(archive)); }

static zip_source_t *source_of(const char *string) {
    return zip_source_buffer_create(string, strlen(string), 0, NULL);
}

static zip_int64_t shout(zip_source_t *lower, void *frees, void *data, zip_uint64_t length,
                         zip_source_cmd_t command) {
    zip_int64_t answer = zip_source_pass_to_lower_layer(lower, data, length, command);
    for (zip_int64_t at = 0; command == ZIP_SOURCE_READ && at < answer; at++)
        ((char *)data)[at] = (char)toupper(((char *)data)[at]);
    *(int *)frees += command == ZIP_SOURCE_FREE;
    return answer;
}

static void test_layers_and_windows(void) {
    int frees = 0;
    zip_error_t error;
    zip_error_init(&error);
    zip_t *archive = zip_open("layers.zip", ZIP_CREATE, NULL);
    zip_source_t *loud = zip_source_layered(archive, source_of("one two three"), shout, &frees);
    CHECK(zip_source_is_seekable(loud) == 1 && zip_source_begin_write(loud) == -1);
    zip_error_set_from_source(&error, loud);
    CHECK(zip_error_code_zip(&error) == ZIP_ER_OPNOTSUPP);
    CHECK(!zip_source_window_create(loud, 0, -2, &error) && error.zip_err == ZIP_ER_INVAL);
    CHECK(zip_file_add(archive, "middle", zip_source_window_create(loud, 4, 3, NULL), 0) == 0);
    CHECK(zip_file_add(archive, "end", zip_source_window_create(loud, 8, -1, NULL), 0) == 1);
    CHECK(zip_file_add(archive, "all", zip_source_layered_create(loud, shout, &frees, NULL), 0) ==
          2);
    CHECK(zip_close(archive) == 0 && frees == 2);
    archive = zip_open("layers.zip", ZIP_CHECKCONS, NULL);
    CHECK(has(archive, "middle", "TWO") && has(archive, "end", "THREE"));
    CHECK(has(archive, "all", "ONE TWO THREE"));
    zip_discard(archive);
    zip_error_fini(&error);
}

static void test_new_data_is_readable(void) {
    zip_t *archive = open_copy("new-data.zip", 0);
    zip_uint64_t index = (zip_uint64_t)zip_file_add(archive, "new", source_of("abcdef"), 0);
    zip_file_t *first = zip_fopen(archive, "new", 0);
    CHECK(zip_fread(first, text, 2) == 2 && has(archive, "new", "abcdef"));
    CHECK(strcmp(read_all(first), "cdef") == 0);
    CHECK(zip_file_add(archive, "part", zip_source_zip_file(archive, archive, index, 0, 1, 2, NULL),
                       0) > 0);
    CHECK(zip_file_add(archive, "none", zip_source_zip_file(archive, archive, 0, 0, 0, 0, NULL),
                       0) > 0);
    CHECK(!zip_source_zip_file(archive, archive, 0, ZIP_FL_COMPRESSED, 1, 2, NULL));

    zip_file_t *deflated = zip_fopen(archive, "text.txt", 0),
               *stored = zip_fopen(archive, "stored.txt", 0);
    CHECK(zip_file_is_seekable(deflated) == 0 && zip_file_is_seekable(stored) == 1);
    CHECK(zip_fread(deflated, text, 9) == 9 && zip_ftell(deflated) == 9);
    CHECK(zip_fclose(deflated) == 0 && zip_fclose(stored) == 0);
    CHECK(zip_name_locate(archive, "na\x8bve", ZIP_FL_ENC_RAW) == 6);
    CHECK(zip_close(archive) == 0);
    archive = zip_open("new-data.zip", 0, NULL);
    CHECK(has(archive, "new", "abcdef") && has(archive, "part", "bc") && has(archive, "none", ""));
    zip_discard(archive);
}

static void test_later_rules(void) {
    zip_stat_t stat;
    zip_t *archive = open_copy("later.zip", 0);
    CHECK(zip_set_archive_flag(archive, ZIP_AFL_RDONLY, 1) == 0);
    CHECK(zip_set_archive_flag(archive, ZIP_AFL_RDONLY, 0) == 0);
    CHECK(zip_name_locate(archive, "na\x8bve", 0) == 6);
    CHECK(zip_name_locate(archive, "na\xc3\xafve", ZIP_FL_ENC_RAW) == -1);
    CHECK(zip_file_rename(archive, 1, "\xc3\xa4", ZIP_FL_ENC_CP437) == 0);
    CHECK(strcmp(zip_get_name(archive, 1, 0), "\xe2\x94\x9c\xc3\xb1") == 0);
    CHECK(zip_file_replace(archive, 0, source_of("new"), 0) == 0);
    CHECK(zip_file_extra_fields_count(archive, 0, BOTH_HEADERS) == 0);
    CHECK(zip_stat_index(archive, 0, 0, &stat) == 0 && !(stat.valid & ZIP_STAT_COMP_SIZE));
    zip_discard(archive);
}

static void test_archive_flags(void) {
    int code = 0;
    zip_t *archive = zip_open("kept.zip", ZIP_CREATE, NULL);
    CHECK(zip_set_archive_flag(archive, ZIP_AFL_WANT_TORRENTZIP, 1) == -1);
    CHECK(code_of(archive) == ZIP_ER_OPNOTSUPP);
    CHECK(zip_set_archive_flag(archive, ZIP_AFL_CREATE_OR_KEEP_FILE_FOR_EMPTY_ARCHIVE, 1) == 0);
    CHECK(zip_close(archive) == 0 && (archive = zip_open("kept.zip", ZIP_CHECKCONS, NULL)));
    CHECK(zip_get_num_entries(archive, 0) == 0 && zip_close(archive) == 0);
    CHECK(!zip_open("in/cut-short.zip", 0, &code) && code == ZIP_ER_TRUNCATED_ZIP);
    CHECK(strcmp(zip_libzip_version(), LIBZIP_VERSION) == 0);
}

/* Copies an entry that libzip refuses in each form, and gives one copy each further method. */
static void test_refused_archive(const char *path, const char *notice) {
    const int methods[] = {ZIP_CM_SHRINK, ZIP_CM_DEFLATE64, ZIP_CM_LZMA, ZIP_CM_XZ, ZIP_CM_ZSTD};
    static size_t turn;
    int method = methods[turn++ % COUNT(methods)];
    zip_t *from = zip_open(path, 0, NULL),
          *to = zip_open("copies.zip", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    zip_uint64_t index = (zip_uint64_t)zip_name_locate(from, "NOTICE.TXT", 0);
    CHECK(zip_file_add(to, "plain",
                       zip_source_zip_file_create(from, index, 0, 0, -1, "secret", NULL), 0) == 0);
    CHECK(zip_set_file_compression(to, 0, method, 1) == 0);
    zip_set_default_password(from, "secret");
    CHECK(has(from, "NOTICE.TXT", notice));
    CHECK(zip_file_add(to, "compressed", zip_source_zip_create(from, index, 0, 0, -1, NULL), 0) ==
          1);
    zip_stat_t stat;
    CHECK(zip_stat_index(from, index, 0, &stat) == 0);
    CHECK(zip_file_add(to, "stored", zip_source_zip(to, from, index, ZIP_FL_ENCRYPTED, 0, -1), 0) ==
          2);
    CHECK(zip_file_set_encryption(to, 2, stat.encryption_method, NULL) == 0);
    CHECK(zip_close(to) == 0);
    zip_discard(from);

    to = zip_open("copies.zip", 0, NULL);
    CHECK(zip_stat_index(to, 0, 0, &stat) == 0 && stat.comp_method == method);
    CHECK(has(to, "plain", notice) && has(to, "compressed", notice));
    CHECK(strcmp(read_all(zip_fopen_encrypted(to, "stored", 0, "secret")), notice) == 0);
    zip_discard(to);
}

static void test_refused_archives(void) {
    static char notice[10000];
    FILE *file = fopen("in/originals/NOTICE.TXT", "rb");
    CHECK(fread(notice, 1, sizeof notice, file) > 0 && fclose(file) == 0);
    test_refused_archive("in/pkzip-1.01-implode.zip", notice);
    test_refused_archive("in/pkzip-1.10-shrink-password.zip", notice);
    test_refused_archive("in/7zip-aes256.zip", notice);
    test_refused_archive("in/7zip-deflate64.zip", notice);
    test_refused_archive("in/infozip-3.0-split.z01", notice);
    test_refused_archive("in/infozip-3.0-piped-password.zip", notice);
}

static void meddle(zip_t *archive, double done, void *state) {
    (void)done, (void)state;
    CHECK(zip_delete(archive, 0) == -1 && code_of(archive) == ZIP_ER_INUSE);
    CHECK(zip_close(archive) == -1);
    zip_discard(archive);
}

static void test_what_harms_libzip(void) {
    zip_t *archive = open_copy("harmless.zip", 0);
    CHECK(zip_file_set_comment(archive, 0, "changed", 7, 0) == 0);
    CHECK(zip_delete(archive, 1) == 0 && zip_unchange(archive, 1) == 0);
    CHECK(zip_name_locate(archive, "stored.txt", 0) == 1);
    CHECK(zip_file_add(archive, "taken back", source_of("a"), 0) == 9 &&
          zip_unchange(archive, 9) == 0);
    CHECK(zip_file_add(archive, "locked", source_of("abc"), 0) == 10);
    CHECK(zip_file_set_encryption(archive, 10, ZIP_EM_TRAD_PKWARE, "secret") == 0);
    CHECK(zip_file_set_mtime(archive, 10, SOME_TIME, 0) == 0);
    zip_file_t *empty = zip_fopen(archive, "empty", 0);
    CHECK(zip_fseek(empty, 0, SEEK_END) == 0 && zip_fclose(empty) == 0);
    CHECK(zip_stat_index(archive, 0, 0, NULL) == -1 && zip_file_rename(archive, 0, NULL, 0) == -1);
    CHECK(!zip_fopen(NULL, "a", 0) && zip_fclose(NULL) == ZIP_ER_INVAL && zip_strerror(NULL));
    CHECK(zip_register_progress_callback_with_state(archive, 0, meddle, NULL, NULL) == 0);
    CHECK(zip_close(archive) == 0);
    archive = zip_open("harmless.zip", ZIP_CHECKCONS, NULL);
    CHECK(zip_get_num_entries(archive, 0) == 10);
    CHECK(strcmp(zip_file_get_comment(archive, 0, NULL, 0), "changed") == 0);
    CHECK(strcmp(read_all(zip_fopen_encrypted(archive, "locked", 0, "secret")), "abc") == 0);
    zip_discard(archive);

    archive = zip_open("in/infozip-3.0-piped-password.zip", 0, NULL);
    zip_uint64_t index = (zip_uint64_t)zip_name_locate(archive, "NOTICE.TXT", 0);
    CHECK(zip_file_set_mtime(archive, index, SOME_TIME, 0) == -1);
    CHECK(code_of(archive) == ZIP_ER_OPNOTSUPP);
    zip_discard(archive);
}

static void test_wrong_size(void) {
    zip_t *archive = zip_open("in/wrong-size.zip", 0, NULL);
    zip_file_t *file = zip_fopen_index(archive, 0, 0);
    CHECK(zip_fread(file, text, sizeof text) > 0 && zip_fread(file, text, 1) == -1);
    CHECK(zip_fclose(file) == ZIP_ER_INCONS);
    zip_discard(archive);
}

int main(void) {
    test_layers_and_windows();
    test_new_data_is_readable();
    test_later_rules();
    test_archive_flags();
    test_refused_archives();
    test_what_harms_libzip();
    test_wrong_size();
    return 0;
}
