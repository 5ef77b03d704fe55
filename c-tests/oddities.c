/* Warnings, strict opening, volumes and seeking. */
#include "driver.h"

static bytes behind_a_stub(const char *name) {
    bytes plain = load(reference(name));
    bytes whole = {allocate(plain.size + 100), plain.size + 100};
    memcpy(whole.data + 100, plain.data, plain.size);
    return whole;
}

static void oddities_are_listed(void) {
    zw_archive *archive = open_bytes(behind_a_stub(STORED));
    zw_warnings *warnings, *none;
    OK(zw_archive_get_warnings(archive, ZW_SURVEY_DIRECTORY, &warnings));
    INVALID(zw_archive_get_warnings(archive, 99, &none));
    CHECK(none == NULL && zw_warnings_count(none) == 0);
    zw_archive_free(archive);

    zw_warning warning = {.struct_size = sizeof warning};
    CHECK(zw_warnings_count(warnings) == 1);
    OK(zw_warnings_get(warnings, 0, &warning));
    CHECK(warning.kind == ZW_WARNING_SHIFTED_OFFSETS && warning.count == 1 && warning.is_ambiguous);
    CHECK(strstr(warning.message, "100 bytes") != NULL);
    INVALID(zw_warnings_get(warnings, 1, &warning));
    zw_warnings_free(warnings);
}

static void strict_opening_refuses_only_what_is_ambiguous(void) {
    zw_open_options strict = {.struct_size = sizeof strict, .flags = ZW_OPEN_STRICT};
    zw_archive *archive;
    bytes odd = behind_a_stub(STORED);
    EXPECT(ZW_ERR_AMBIGUOUS, zw_archive_open_memory(odd.data, odd.size, &strict, &archive));
    OK(zw_archive_open_path(reference(STORED), &strict, &archive));
    zw_archive_free(archive);
}

static int64_t read_volume(void *context, void *buffer, size_t size, uint64_t offset) {
    const bytes *volume = context;
    size_t left = offset < volume->size ? volume->size - (size_t)offset : 0;
    size_t count = size < left ? size : left;
    memcpy(buffer, volume->data + (left ? offset : 0), count);
    return (int64_t)count;
}

/* Gives the volume that is its context, or says that the drive is empty. */
static int give_volume(void *context, uint32_t number, zw_source *volume) {
    const bytes *first = context;
    CHECK(number == 0);
    if (!first) {
        return 0;
    }
    *volume = (zw_source){sizeof *volume, context, first->size, read_volume, NULL};
    return 1;
}

static void a_callback_gives_the_earlier_volumes(void) {
    bytes first = load(reference("infozip-3.0-split.z01"));
    bytes last = load(reference("infozip-3.0-split.zip"));
    zw_open_options options = {.struct_size = sizeof options, .volume_callback = give_volume};
    zw_archive *archive;

    OK(zw_archive_open_memory(last.data, last.size, &options, &archive));
    EXPECT(ZW_ERR_MISSING_VOLUME, zw_archive_verify(archive, NULL, NULL));
    zw_archive_free(archive);

    options.volume_context = &first;
    OK(zw_archive_open_memory(last.data, last.size, &options, &archive));
    OK(read_entry(archive, "LEDGER.TXT", NULL, original("LEDGER.TXT")));
    OK(zw_archive_verify(archive, NULL, NULL));
    zw_archive_free(archive);
}

static void a_reader_seeks_in_stored_and_compressed_data(void) {
    const char *const archives[] = {STORED, IMPLODED};
    const size_t offsets[] = {2000, 5, 2500, 0};
    bytes text = original("NOTICE.TXT");
    for (size_t i = 0; i < COUNT(archives); i++) {
        trying(archives[i]);
        zw_archive *archive = open_reference(archives[i]);
        zw_reader *reader;
        uint8_t piece[40];
        size_t size;
        OK(zw_reader_open(archive, index_of(archive, "NOTICE.TXT"), NULL, &reader));
        for (size_t j = 0; j < COUNT(offsets); j++) {
            OK(zw_reader_seek(reader, offsets[j]));
            OK(zw_reader_read(reader, piece, sizeof piece, &size));
            CHECK(size > 0 && memcmp(piece, text.data + offsets[j], size) == 0);
            CHECK(zw_reader_position(reader) == offsets[j] + size);
        }
        OK(zw_reader_seek(reader, text.size + 1));
        OK(zw_reader_read(reader, piece, sizeof piece, &size));
        CHECK(size == 0);
        zw_reader_free(reader);
        zw_archive_free(archive);
    }
    INVALID(zw_reader_seek(NULL, 0));
}

const test_case oddity_cases[] = {
    CASE(oddities_are_listed),
    CASE(strict_opening_refuses_only_what_is_ambiguous),
    CASE(a_callback_gives_the_earlier_volumes),
    CASE(a_reader_seeks_in_stored_and_compressed_data),
    END_OF_CASES,
};
