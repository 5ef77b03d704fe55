/* Changes, the errors that they give, and the archives that come of them. */

#include "transcript.h"

static void add(zip_t *archive, const char *name, size_t length, zip_flags_t flags) {
    zip_source_t *source = sample_source(archive, length);
    say_text("adding", name);
    if (SAY(zip_file_add(archive, name, source, flags)) < 0) zip_source_free(source);
}

static void try_every_change(zip_t *archive, zip_uint64_t index) {
    const zip_uint8_t *data = (const zip_uint8_t *)"data";
    SAY(zip_rename(archive, index, "renamed"));
    /* libzip 1.7.3 frees a comment twice when one that was in the archive is changed. */
    if (index != 0) SAY(zip_set_file_comment(archive, index, "note", 4));
    SAY(zip_set_file_comment(archive, index, "note", -1));
    SAY(zip_file_set_comment(archive, index, NULL, 4, 0));
    SAY(zip_file_set_external_attributes(archive, index, 0, ZIP_OPSYS_DOS, 0x20));
    SAY(zip_file_extra_field_set(archive, index, 0x1234, 0, data, 4, ZIP_FL_LOCAL));
    SAY(zip_file_extra_field_set(archive, index, 0x1234, 5, data, 4, ZIP_FL_LOCAL));
    SAY(zip_file_extra_field_set(archive, index, 0x7075, 0, data, 4, ZIP_FL_LOCAL));
    SAY(zip_file_extra_field_set(archive, index, 0x1234, 0, data, 4, 0));
    SAY(zip_file_extra_field_set(archive, index, 7, 0, (const void *)sample(), 65530,
                                 BOTH_HEADERS));
    SAY(zip_file_extra_field_delete(archive, index, 0, BOTH_HEADERS));
    SAY(zip_file_extra_field_delete_by_id(archive, index, 0xcafe, 0, ZIP_FL_CENTRAL));
    SAY(zip_set_file_compression(archive, index, ZIP_CM_JPEG, 0));
    SAY(zip_file_set_encryption(archive, index, 0x6610, "secret"));
    SAY(zip_replace(archive, index, NULL));
    say_entry(archive, index, 0, 1);
    SAY(zip_file_set_mtime(archive, index, SOME_TIME, 0));
    SAY(zip_file_set_dostime(archive, index, 0x6000, 0x2a21, 0));
    SAY(zip_set_file_compression(archive, index, ZIP_CM_STORE, 0));
}

static void test_refusals(void) {
    zip_t *archive = open_copy("refused.zip", 0);
    SAY(zip_delete(archive, 1));
    SAY(zip_delete(archive, 1));
    say_file(zip_fopen_index(archive, 1, 0));
    say_file(zip_fopen_index(archive, 1, ZIP_FL_UNCHANGED));
    try_every_change(archive, 0);
    try_every_change(archive, 1);
    try_every_change(archive, 99);
    SAY(zip_unchange(archive, 99));
    SAY(zip_file_rename(archive, 3, "no-slash", 0));
    SAY(zip_file_rename(archive, 0, "slash/", 0));
    SAY(zip_file_rename(archive, 0, "empty", 0));
    SAY(zip_add(archive, "a", NULL));
    SAY(zip_add_dir(archive, NULL));
    SAY(zip_add_dir(archive, "folder"));
    add(archive, NULL, 1, 0);
    add(archive, "text.txt", 1, 0);
    SAY(zip_unchange(archive, 0));
    SAY(zip_set_archive_flag(archive, ZIP_AFL_RDONLY, 1));
    SAY(zip_set_archive_comment(archive, NULL, 1));
    SAY(zip_set_archive_comment(archive, "caf\x82", 4));
    close_archive(archive);

    for (int flags = 0; flags <= ZIP_RDONLY; flags += ZIP_RDONLY) {
        archive = open_copy("read-only.zip", flags);
        SAY(zip_set_archive_flag(archive, ZIP_AFL_RDONLY, 1));
        SAY(zip_get_archive_flag(archive, ZIP_AFL_RDONLY, ZIP_FL_UNCHANGED));
        try_every_change(archive, 0);
        add(archive, "new", 1, 0);
        SAY(zip_dir_add(archive, "new", 0));
        SAY(zip_set_archive_comment(archive, "a", 1));
        SAY(zip_set_archive_flag(archive, ZIP_AFL_RDONLY, 0));
        SAY(zip_unchange_archive(archive));
        SAY(zip_get_archive_flag(archive, ZIP_AFL_RDONLY, 0));
        close_archive(archive);
    }
}

static void test_encodings(void) {
    const char *texts[] = {"plain", "\xc3\xa4", "\x84", "\x01\x7f"};
    const zip_flags_t ways[] = {0, ZIP_FL_ENC_UTF_8, ZIP_FL_ENC_CP437};
    zip_t *archive = open_archive("encodings.zip", ZIP_CREATE);
    for (size_t number = 0; number < COUNT(texts) * COUNT(texts) * COUNT(ways); number++) {
        const char *comment = texts[number / 4 % 4];
        char name[32];
        snprintf(name, sizeof name, "%zu%s", number, texts[number % 4]);
        add(archive, name, 3, ways[number / 16]);
        zip_uint64_t last = (zip_uint64_t)zip_get_num_entries(archive, 0) - 1;
        SAY(zip_file_set_comment(archive, last, comment, (zip_uint16_t)strlen(comment),
                                 ways[number / 16]));
        say_entry(archive, last, 0, 1);
    }
    SAY(zip_set_archive_comment(archive, "\xc3\xa4", 2));
    close_archive(archive);
}

static void test_emptying(void) {
    zip_t *archive = open_copy("emptied.zip", 0);
    for (zip_int64_t index = zip_get_num_entries(archive, 0); index-- > 0;)
        SAY(zip_delete(archive, (zip_uint64_t)index));
    close_archive(archive);
    SAY(access("emptied.zip", F_OK));

    archive = open_copy("truncated.zip", ZIP_TRUNCATE);
    add(archive, "only", 100, 0);
    say_file(zip_fopen_index(archive, 0, 0));
    say_file(zip_fopen_index(archive, 0, ZIP_FL_UNCHANGED));
    close_archive(archive);

    archive = open_archive("absent/new.zip", ZIP_CREATE);
    add(archive, "only", 100, 0);
    close_archive(archive);

    archive = open_copy("uncommented.zip", 0);
    SAY(zip_set_archive_comment(archive, NULL, 0));
    SAY_TEXT(zip_get_archive_comment(archive, NULL, 0));
    close_archive(archive);
}

void test_changes(void) {
    test_refusals();
    test_encodings();
    test_emptying();
}

static void test_new_codings(void) {
    const int methods[] = {ZIP_CM_DEFAULT, ZIP_CM_STORE, ZIP_CM_DEFLATE, ZIP_CM_BZIP2};
    const zip_uint16_t ciphers[] = {ZIP_EM_NONE, ZIP_EM_TRAD_PKWARE, ZIP_EM_AES_128,
                                    ZIP_EM_AES_256};
    const size_t lengths[] = {0, 3, 9000};
    zip_t *archive = open_archive("codings.zip", ZIP_CREATE);
    zip_set_default_password(archive, "secret");
    zip_uint64_t index = 0;
    for (size_t method = 0; method < COUNT(methods); method++)
        for (size_t cipher = 0; cipher < COUNT(ciphers); cipher++)
            for (size_t length = 0; length < COUNT(lengths); length++, index++) {
                char name[32];
                snprintf(name, sizeof name, "%d-%x-%zu", methods[method], ciphers[cipher],
                         lengths[length]);
                add(archive, name, lengths[length], 0);
                SAY(zip_set_file_compression(archive, index, methods[method],
                                             (zip_uint32_t)cipher * 3));
                SAY(zip_file_set_encryption(archive, index, ciphers[cipher],
                                            index % 2 ? "secret" : NULL));
            }
    add(archive, "large", SAMPLE_LENGTH, 0);
    close_archive(archive);

    /* Copying encrypted entries needs no password. */
    copy_file("codings.zip", "codings-renamed.zip");
    archive = open_archive("codings-renamed.zip", ZIP_CHECKCONS);
    SAY(zip_file_rename(archive, 5, "zipcrypto", 0));
    SAY(zip_file_rename(archive, 8, "aes", 0));
    SAY(zip_delete(archive, 0));
    close_archive(archive);
}

static void test_recoding(const char *path, const char *password, int method, zip_uint16_t cipher) {
    copy_file("in/pkzip-2.04c-password.zip", path);
    zip_t *archive = open_archive(path, 0);
    zip_uint64_t index = (zip_uint64_t)zip_name_locate(archive, "NOTICE.TXT", 0);
    zip_set_default_password(archive, password);
    SAY(zip_set_file_compression(archive, index, method, 0));
    SAY(zip_file_set_encryption(archive, index, cipher, NULL));
    say_entry(archive, index, 0, 1);
    close_archive(archive);
}

void test_coding(void) {
    test_new_codings();
    test_recoding("decrypted.zip", "secret", ZIP_CM_DEFLATE, ZIP_EM_NONE);
    test_recoding("to-aes.zip", "secret", ZIP_CM_DEFAULT, ZIP_EM_AES_192);
    test_recoding("to-store.zip", "secret", ZIP_CM_STORE, ZIP_EM_TRAD_PKWARE);
    test_recoding("no-password.zip", NULL, ZIP_CM_STORE, ZIP_EM_NONE);
    test_recoding("wrong-password.zip", "wrong", ZIP_CM_STORE, ZIP_EM_NONE);

    zip_t *archive = open_copy("cipher-alone.zip", 0);
    SAY(zip_file_set_encryption(archive, 0, ZIP_EM_AES_256, NULL));
    close_archive(archive);
}
