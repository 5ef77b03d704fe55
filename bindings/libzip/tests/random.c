/* Seeded random sequences of changes and questions. They keep clear of the few sequences in which
 * libzip 1.7.3 damages its own state, which docs/libzip.md lists. */

#include "transcript.h"

/* Indexes in base.zip. */
enum { COMMENTED_ENTRY = 0, EMPTY_ENTRY = 2 };

static unsigned long long state;

static unsigned below(size_t bound) {
    state = state * 6364136223846793005ull + 1442695040888963407ull;
    return (unsigned)((state >> 33) % bound);
}

#define ONE_OF(array) (array)[below(COUNT(array))]

static const char *const NAMES[] = {"text.txt", "stored.txt", "empty",    "folder/",  "a",   "b",
                                    "A",        "b/",         "folder/a", "\xc3\xb6", "\x9a"};
static const char *const COMMENTS[] = {"", "note", "first entry", "\xc3\xb6", "\x94"};
static const zip_flags_t HEADERS[] = {ZIP_FL_LOCAL, ZIP_FL_CENTRAL, BOTH_HEADERS};
static const zip_flags_t LOOKUPS[] = {0, ZIP_FL_NOCASE, ZIP_FL_NODIR, ZIP_FL_UNCHANGED};
static const zip_uint16_t IDS[] = {0xcafe, 0xbeef, 0x1234};
static const zip_uint16_t NTHS[] = {0, 0, 1, 2, ZIP_EXTRA_FIELD_ALL};
static const int METHODS[] = {ZIP_CM_DEFAULT, ZIP_CM_STORE, ZIP_CM_DEFLATE};
static const zip_uint16_t CIPHERS[] = {ZIP_EM_NONE, ZIP_EM_AES_128, ZIP_EM_AES_256};
static const size_t LENGTHS[] = {0, 2, 500, 20000};

static int is_there(zip_t *archive, zip_uint64_t index, zip_flags_t flags) {
    const char *name = zip_get_name(archive, index, flags);
    zip_error_clear(archive);
    return name != NULL;
}

/* libzip 1.7.3 cannot go back to an entry's first method or cipher, so these never do. */

static void set_method(zip_t *archive, zip_uint64_t index, int method) {
    zip_stat_t old;
    int is_original = zip_stat_index(archive, index, ZIP_FL_UNCHANGED, &old) == 0;
    zip_error_clear(archive);
    if (method != (is_original ? old.comp_method : ZIP_CM_DEFAULT))
        SAY(zip_set_file_compression(archive, index, method, 0));
}

static void set_cipher(zip_t *archive, zip_uint64_t index, zip_uint16_t cipher,
                       const char *password) {
    SAY(zip_file_set_encryption(archive, index, cipher,
                                cipher == ZIP_EM_NONE ? "unused" : password));
}

static void step(zip_t *archive) {
    zip_uint64_t index = below((size_t)zip_get_num_entries(archive, 0) + 1);
    const char *name = ONE_OF(NAMES), *comment = ONE_OF(COMMENTS);
    zip_uint16_t length = (zip_uint16_t)strlen(comment), id = ONE_OF(IDS), nth = ONE_OF(NTHS);
    zip_flags_t headers = ONE_OF(HEADERS), lookup = ONE_OF(LOOKUPS),
                which = lookup & ZIP_FL_UNCHANGED;
    int is_live = is_there(archive, index, 0),
        is_original = is_there(archive, index, ZIP_FL_UNCHANGED);
    int is_file = is_live && index != EMPTY_ENTRY && !strchr(zip_get_name(archive, index, 0), '/');
    zip_source_t *source =
        sample_source(archive, name[strlen(name) - 1] == '/' ? 0 : ONE_OF(LENGTHS));
    unsigned choice = below(22), coin = below(2);
    printf("index %d, id %x, nth %d, headers %d, coin %d, ", (int)index, id, nth, headers, coin);
    say_text("name", name);
    switch (choice) {
    case 0:
    case 1:
        if (SAY(zip_file_add(archive, name, source, coin ? ZIP_FL_OVERWRITE : 0)) >= 0)
            source = NULL;
        break;
    case 2:
        if (is_file && SAY(zip_file_replace(archive, index, source, 0)) == 0) source = NULL;
        break;
    case 3: SAY(zip_dir_add(archive, name, 0)); break;
    case 4:
    case 5: SAY(zip_file_rename(archive, index, name, 0)); break;
    case 6: SAY(zip_delete(archive, index)); break;
    case 7:
        if (is_live && is_original) SAY(zip_unchange(archive, index));
        break;
    case 8:
        if (index != COMMENTED_ENTRY) SAY(zip_file_set_comment(archive, index, comment, length, 0));
        break;
    case 9: SAY(zip_file_set_mtime(archive, index, SOME_TIME + below(99999), 0)); break;
    case 10:
        SAY(zip_file_set_external_attributes(archive, index, 0, (zip_uint8_t)(coin * 3),
                                             0100600u << 16));
        break;
    case 11:
        if (is_file) set_method(archive, index, ONE_OF(METHODS));
        break;
    case 12:
        if (is_file) set_cipher(archive, index, ONE_OF(CIPHERS), coin ? "secret" : NULL);
        break;
    case 13:
    case 14:
        SAY(zip_file_extra_field_set(archive, index, id, nth, (const void *)comment, length,
                                     headers));
        break;
    case 15:
        if (coin) SAY(zip_file_extra_field_delete(archive, index, nth, headers));
        else SAY(zip_file_extra_field_delete_by_id(archive, index, id, nth, headers));
        break;
    case 16: SAY(zip_set_archive_comment(archive, comment, length)); break;
    case 17: SAY_TEXT(zip_get_archive_comment(archive, NULL, which)); break;
    case 18: SAY(zip_name_locate(archive, name, lookup)); break;
    case 19: say_file(zip_fopen_index(archive, index, which)); break;
    case 20: say_entry(archive, index, which, 1); break;
    default:
        if (coin) SAY(zip_unchange_archive(archive));
        else if (zip_get_num_entries(archive, 0) == zip_get_num_entries(archive, ZIP_FL_UNCHANGED))
            SAY(zip_unchange_all(archive));
    }
    zip_source_free(source);
}

void test_random(unsigned seed) {
    char path[40];
    snprintf(path, sizeof path, "random-%u.zip", seed);
    state = seed;
    zip_t *archive = open_copy(path, 0);
    zip_set_default_password(archive, "secret");
    for (int steps = 0; steps < 80; steps++) step(archive);
    for (zip_int64_t index = 0; index < zip_get_num_entries(archive, 0); index++)
        say_entry(archive, (zip_uint64_t)index, 0, 1);
    close_archive(archive);
}
