/* Names and passwords in code pages. */
#include "driver.h"

/* An archive whose one entry has exactly these five bytes as its name. */
static bytes named(const char name[5]) {
    zw_writer *writer;
    OK(zw_writer_create_path(scratch("named.zip"), NULL, &writer));
    OK(zw_writer_add_bytes(writer, "?????", "", 0, NULL));
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);
    bytes file = load(scratch("named.zip"));
    for (int header = 0; header < 2; header++) {
        memcpy(locate(file, "?????", 5), name, 5);
    }
    return file;
}

static void names_are_guessed_unless_an_encoding_is_given(void) {
    const struct {
        const char *given, *used, *name;
    } rows[] = {{NULL, "cp866", "Отчёт"}, {"IBM437", "cp437", "ÄΓτ±Γ"}};
    bytes file = named("\x8e\xe2\xe7\xf1\xe2");
    for (size_t i = 0; i < COUNT(rows); i++) {
        zw_open_options options = {.struct_size = sizeof options, .encoding = rows[i].given};
        zw_archive *archive;
        const char *used;
        trying(rows[i].used);
        OK(zw_archive_open_memory(file.data, file.size, &options, &archive));
        OK(zw_archive_get_encoding(archive, &used));
        CHECK(strcmp(used, rows[i].used) == 0);
        OK(zw_archive_get_name_encoding(archive, index_of(archive, rows[i].name), &used));
        CHECK(strcmp(used, rows[i].used) == 0);
        INVALID(zw_archive_get_name_encoding(archive, 1, &used));
        CHECK(used == NULL);
        INVALID(zw_archive_get_encoding(archive, NULL));
        zw_archive_free(archive);
    }
}

static void every_listed_encoding_is_taken_and_no_other(void) {
    zw_open_options options = {.struct_size = sizeof options};
    zw_archive *archive;
    size_t count = 0;
    while ((options.encoding = zw_encoding_name(count)) != NULL) {
        OK(zw_archive_open_path(reference(STORED), &options, &archive));
        zw_archive_free(archive);
        count++;
    }
    CHECK(count > 10);
    options.encoding = "klingon";
    INVALID(zw_archive_open_path(reference(STORED), &options, &archive));
    CHECK(message_has("cp437"));
}

static void a_text_password_is_tried_in_code_pages_and_bytes_are_not(void) {
    bytes table = original("TABLE.DAT");
    zw_writer *writer;
    OK(zw_writer_create_path(scratch("locked.zip"), NULL, &writer));
    OK(zw_writer_set_password(writer, "B\x84r", 3, ZW_CIPHER_ZIPCRYPTO));
    OK(zw_writer_add_bytes(writer, "table", table.data, table.size, NULL));
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);

    zw_archive *archive = open_bytes(load(scratch("locked.zip")));
    OK(zw_archive_set_password(archive, "Bär"));
    OK(read_entry(archive, "table", NULL, table));
    OK(zw_archive_set_password_bytes(archive, "Bär", strlen("Bär")));
    CHECK(read_entry(archive, "table", NULL, table) != ZW_OK);
    zw_archive_free(archive);
}

const test_case encoding_cases[] = {
    CASE(names_are_guessed_unless_an_encoding_is_given),
    CASE(every_listed_encoding_is_taken_and_no_other),
    CASE(a_text_password_is_tried_in_code_pages_and_bytes_are_not),
    END_OF_CASES,
};
