/* Errors, and the calls that need no archive. */

#include "transcript.h"
#include <stdbool.h>

/* Debian's library exports it, and no header has it. */
bool zip_secure_random(zip_uint8_t *buffer, zip_uint16_t length);

static void say_error(int code, int system_code) {
    zip_error_t error;
    zip_error_init(&error);
    zip_error_set(&error, code, system_code);
    SAY(zip_error_code_zip(&error));
    SAY(zip_error_code_system(&error));
    SAY(zip_error_system_type(&error));
    SAY(zip_error_get_sys_type(code));
    SAY_TEXT(zip_error_strerror(&error));
    int pair[2] = {-7, -7};
    SAY(zip_error_to_data(&error, pair, sizeof pair - 1));
    SAY(zip_error_to_data(&error, pair, sizeof pair));
    printf("%d %d\n", pair[0], pair[1]);
    zip_error_fini(&error);

    char text[100];
    for (size_t size = 0; size <= sizeof text; size = size * 9 + 1) {
        strcpy(text, "untouched");
        SAY(zip_error_to_str(text, size, code, system_code));
        SAY_TEXT(text);
    }
    errno = EACCES;
    zip_error_init_with_code(&error, code);
    SAY(zip_error_code_system(&error));
    zip_error_fini(&error);
}

static void test_null_handles(void) {
    SAY(zip_close(NULL));
    SAY(zip_get_num_entries(NULL, 0));
    SAY(zip_get_num_files(NULL));
    SAY(zip_name_locate(NULL, "a", 0));
    SAY(zip_set_default_password(NULL, "a"));
    SAY(zip_fread(NULL, NULL, 0));
    SAY(zip_fseek(NULL, 0, SEEK_SET));
    SAY(zip_ftell(NULL));
    SAY_MADE(zip_source_buffer(NULL, "a", 1, 0));
    SAY_MADE(zip_source_file(NULL, "in/base.zip", 0, 0));
    SAY_MADE(zip_source_function(NULL, NULL, NULL));
    zip_discard(NULL);
    zip_source_free(NULL);
    zip_error_set(NULL, 1, 1);
    zip_error_clear(NULL);
    zip_file_error_clear(NULL);
}

void test_errors(void) {
    for (int code = -1; code <= 36; code++) say_error(code, code == ZIP_ER_ZLIB ? -3 : ENOSPC);
    say_error(ZIP_ER_READ, 0);
    say_error(999, 1);
    for (int zlib_code = -6; zlib_code <= 2; zlib_code++) say_error(ZIP_ER_ZLIB, zlib_code);
    test_null_handles();

    const int methods[] = {-3,  ZIP_CM_DEFAULT, ZIP_CM_STORE, ZIP_CM_DEFLATE, ZIP_CM_BZIP2, 96,
                           1000};
    const zip_uint16_t ciphers[] = {0, 1, 2, 0x100, 0x101, 0x102, 0x103, 0x6610, 0xffff};
    for (int write = 0; write < 2; write++) {
        for (size_t at = 0; at < COUNT(methods); at++)
            SAY(zip_compression_method_supported(methods[at], write));
        for (size_t at = 0; at < COUNT(ciphers); at++)
            SAY(zip_encryption_method_supported(ciphers[at], write));
    }
    SAY_TEXT(zip_libzip_version());
    zip_uint8_t random[2][32] = {{0}};
    SAY(zip_secure_random(random[0], 32) && zip_secure_random(random[1], 32));
    SAY(memcmp(random[0], random[1], 32) != 0);

    zip_stat_t stat;
    zip_stat_init(&stat);
    stat.valid = ~stat.valid;
    say_stat(&stat, 1);
    zip_file_attributes_t attributes;
    zip_file_attributes_init(&attributes);
    printf("%ld %d\n", (long)attributes.valid, attributes.version);
    SAY(zip_source_make_command_bitmap(ZIP_SOURCE_OPEN, ZIP_SOURCE_ACCEPT_EMPTY, 40, -1));
}
