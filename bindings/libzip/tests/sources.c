/* The library's own kinds of source. */

#include "transcript.h"

static void say_contents(zip_source_t *source) {
    char buffer[40];
    if (SAY(zip_source_open(source)) < 0) return;
    long long count = SAY(zip_source_read(source, buffer, sizeof buffer));
    if (count > 0) say_bytes("contents", buffer, (size_t)count);
    SAY(zip_source_close(source));
}

static void exercise_reading(zip_source_t *source) {
    char buffer[8] = "";
    zip_stat_t stat;
    zip_file_attributes_t attributes;
    if (SAY(zip_source_stat(source, &stat)) == 0) say_stat(&stat, 1);
    SAY(zip_source_stat(source, NULL));
    SAY(zip_source_get_file_attributes(source, &attributes));
    if (attributes.valid & ZIP_FILE_ATTRIBUTES_EXTERNAL_FILE_ATTRIBUTES)
        printf("%d %x\n", attributes.host_system, attributes.external_file_attributes);
    SAY(zip_source_read(source, buffer, 1));
    SAY(zip_source_seek(source, 0, SEEK_SET));
    SAY(zip_source_tell(source));
    SAY(zip_source_close(source));
    if (SAY(zip_source_open(source)) < 0) return;
    SAY(zip_source_read(source, NULL, 1));
    /* Seeking in an empty buffer crashes libzip 1.7.3. */
    if (SAY(zip_source_read(source, buffer, 3)) == 0) {
        SAY(zip_source_close(source));
        return;
    }
    SAY(zip_source_seek(source, -2, SEEK_END));
    SAY(zip_source_tell(source));
    SAY(zip_source_read(source, buffer + 3, 5));
    say_bytes("read", buffer, sizeof buffer);
    SAY(zip_source_seek(source, 1, SEEK_END));
    SAY(zip_source_seek(source, 0, 9));
    SAY(zip_source_seek(source, 0, SEEK_SET));
    say_contents(source);
    SAY(zip_source_close(source));
}

static void exercise_writing(zip_source_t *source) {
    SAY(zip_source_write(source, "a", 1));
    SAY(zip_source_tell_write(source));
    SAY(zip_source_seek_write(source, 0, SEEK_SET));
    SAY(zip_source_commit_write(source));
    zip_source_rollback_write(source);
    if (SAY(zip_source_begin_write(source)) < 0) return;
    SAY(zip_source_begin_write(source));
    SAY(zip_source_write(source, "lost", 4));
    zip_source_rollback_write(source);
    say_contents(source);
    SAY(zip_source_begin_write(source));
    SAY(zip_source_write(source, "0123456789", 10));
    SAY(zip_source_seek_write(source, -2, SEEK_CUR));
    SAY(zip_source_write(source, "abcd", 4));
    SAY(zip_source_seek_write(source, -20, SEEK_END));
    SAY(zip_source_tell_write(source));
    SAY(zip_source_commit_write(source));
    say_contents(source);
}

static void exercise(zip_source_t *source) {
    zip_error_t *outer = watched;
    if (!SAY_MADE(source)) return;
    watched = zip_source_error(source);
    exercise_reading(source);
    exercise_writing(source);
    SAY(zip_source_is_deleted(source));
    watched = outer;
    zip_source_free(source);
}

static void test_kinds(void) {
    zip_error_t error;
    zip_error_init(watched = &error);
    zip_buffer_fragment_t parts[] = {{(void *)"ab", 2}, {(void *)"-", 1}, {(void *)"cdefg", 5}};
    exercise(zip_source_buffer_create(strdup("owned bytes"), 11, 1, &error));
    exercise(zip_source_buffer_create(NULL, 0, 0, &error));
    exercise(zip_source_buffer_create(NULL, 1, 0, &error));
    exercise(zip_source_buffer_fragment_create(parts, 3, 0, &error));
    exercise(zip_source_buffer_fragment_create(NULL, 1, 0, &error));
    const zip_int64_t ranges[][2] = {{0, 0}, {0, -1}, {2, 0}, {2, 7}, {2, 999}, {999, 0}, {0, -3}};
    for (size_t at = 0; at < COUNT(ranges); at++) {
        zip_uint64_t start = (zip_uint64_t)ranges[at][0];
        copy_file("in/text", "scratch");
        exercise(zip_source_file_create("scratch", start, ranges[at][1], &error));
        remove("scratch");
        FILE *stream = fopen("in/text", "rb");
        zip_source_t *source = zip_source_filep_create(stream, start, ranges[at][1], &error);
        if (!source) fclose(stream);
        exercise(source);
    }
    exercise(zip_source_file_create("new-file", 0, 0, &error));
    exercise(zip_source_file_create(NULL, 0, 0, &error));
    exercise(zip_source_filep_create(NULL, 0, 0, &error));

    zip_source_args_seek_t seek = {-3, SEEK_CUR};
    SAY(zip_source_seek_compute_offset(5, 9, &seek, sizeof seek, &error));
    SAY(zip_source_seek_compute_offset(2, 9, &seek, sizeof seek, &error));
    SAY(zip_source_seek_compute_offset(5, 9, &seek, sizeof seek - 1, &error));

    zip_buffer_fragment_t owned[] = {{(void *)strdup("ab"), 2}, {(void *)strdup("cdefg"), 5}};
    zip_source_t *source = zip_source_buffer_fragment_create(owned, 2, 1, &error);
    watched = zip_source_error(source);
    SAY(zip_source_begin_write_cloning(source, 8));
    SAY(zip_source_begin_write_cloning(source, 2));
    SAY(zip_source_write(source, "+", 1));
    SAY(zip_source_commit_write(source));
    say_contents(source);
    watched = NULL;
    zip_source_free(source);
    zip_error_fini(&error);
}

static void test_archive_in_memory(void) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    for (int round = 0; round < 3; round++) {
        zip_source_keep(memory);
        zip_t *archive = SAY_MADE(zip_open_from_source(memory, 0, NULL));
        watched = zip_get_error(archive);
        say_file(zip_fopen(archive, "entry", 0));
        if (round == 0)
            SAY(zip_file_add(archive, "entry", sample_source(archive, SAMPLE_LENGTH), 0));
        if (round == 2) SAY(zip_delete(archive, 0));
        close_archive(archive);
        SAY(zip_source_is_deleted(memory));
    }
    watched = zip_source_error(memory);
    SAY(zip_source_open(memory));
    zip_source_free(memory);

    zip_error_t error;
    zip_error_init(watched = &error);
    zip_source_t *text = zip_source_buffer_create(sample(), 100, 0, NULL);
    SAY_MADE(zip_open_from_source(text, 0, &error));
    SAY_MADE(zip_open_from_source(NULL, 0, &error));
    zip_source_free(text);
    watched = NULL;
    zip_error_fini(&error);
}

static void add(zip_t *archive, zip_source_t *source, int method) {
    char name[32];
    snprintf(name, sizeof name, "%ld", (long)zip_get_num_entries(archive, 0));
    if (!SAY_MADE(source)) return;
    zip_uint64_t index = (zip_uint64_t)SAY(zip_add(archive, name, source));
    SAY(zip_set_file_compression(archive, index, method, 0));
    /* libzip 1.7.3 loses the time of an empty entry that it copies. */
    zip_stat_t stat;
    if (zip_source_stat(source, &stat) == 0 && stat.size == 0)
        zip_file_set_mtime(archive, index, SOME_TIME, 0);
}

static void test_adding(void) {
    zip_t *locked = open_archive("in/pkzip-2.04c-password.zip", 0);
    zip_t *base = open_archive("in/base.zip", 0),
          *archive = open_archive("gathered.zip", ZIP_CREATE);
    zip_buffer_fragment_t parts[] = {{(void *)"ab", 2}, {(void *)"cdefg", 5}};
    add(archive, zip_source_buffer_fragment(archive, parts, 2, 0), ZIP_CM_DEFAULT);
    add(archive, zip_source_file(archive, "in/text", 0, -1), ZIP_CM_DEFAULT);
    add(archive, zip_source_filep(archive, fopen("in/text", "rb"), 3, 9), ZIP_CM_DEFLATE);
    const zip_int64_t ranges[][2] = {{0, -1}, {0, 0},     {5, -1}, {5, 10},
                                     {0, 10}, {5, 99999}, {0, -2}};
    for (zip_uint64_t index = 0; index < 4; index++) {
        for (size_t at = 0; at < COUNT(ranges); at++)
            add(archive,
                zip_source_zip(archive, base, index, 0, (zip_uint64_t)ranges[at][0], ranges[at][1]),
                ZIP_CM_DEFAULT);
        add(archive, zip_source_zip(archive, base, index, 0, 0, -1), ZIP_CM_STORE);
        add(archive, zip_source_zip(archive, base, index, ZIP_FL_RECOMPRESS, 0, -1), ZIP_CM_BZIP2);
    }
    add(archive, zip_source_zip(archive, base, 99, 0, 0, -1), ZIP_CM_DEFAULT);
    add(archive, zip_source_zip(archive, NULL, 0, 0, 0, -1), ZIP_CM_DEFAULT);
    zip_uint64_t notice = (zip_uint64_t)zip_name_locate(locked, "NOTICE.TXT", 0);
    add(archive, zip_source_zip(archive, locked, notice, 0, 0, -1), ZIP_CM_DEFAULT);
    zip_set_default_password(archive, "secret");
    add(archive, zip_source_zip(archive, locked, notice, 0, 0, -1), ZIP_CM_DEFAULT);
    add(archive, zip_source_zip(archive, locked, notice, ZIP_FL_ENCRYPTED, 0, -1), ZIP_CM_DEFAULT);
    close_archive(archive);
    zip_discard(locked);

    archive = open_copy("closed-too-soon.zip", 0);
    add(archive, zip_source_zip(archive, base, 0, 0, 0, -1), ZIP_CM_DEFAULT);
    zip_discard(base);
    close_archive(archive);

    archive = open_copy("from-itself.zip", 0);
    SAY(zip_file_replace(archive, 1, zip_source_zip(archive, archive, 0, 0, 0, -1), 0));
    add(archive, zip_source_zip(archive, archive, 1, 0, 0, -1), ZIP_CM_DEFAULT);
    add(archive, zip_source_zip(archive, archive, 1, ZIP_FL_UNCHANGED, 0, -1), ZIP_CM_DEFAULT);
    close_archive(archive);

    archive = open_copy("file-went-away.zip", 0);
    copy_file("in/text", "scratch");
    add(archive, zip_source_file(archive, "scratch", 0, 0), ZIP_CM_DEFAULT);
    remove("scratch");
    close_archive(archive);
}

void test_sources(void) {
    test_kinds();
    test_archive_in_memory();
    test_adding();
}
