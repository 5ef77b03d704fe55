/* The compression methods that a build has. */
#include "driver.h"

static void every_method_that_can_be_written_reads_back(void) {
    bytes table = original("TABLE.DAT");
    for (zw_method method = 0; method < 100; method++) {
        zw_writer *writer;
        trying(zw_method_name(method));
        remove(scratch("one.zip"));
        OK(zw_writer_create_path(scratch("one.zip"), NULL, &writer));
        if (!zw_method_can_write(method)) {
            CHECK(method > ZW_METHOD_IMPLODE && method != ZW_METHOD_DEFLATE);
            EXPECT(ZW_ERR_UNSUPPORTED_METHOD, zw_writer_set_compression(writer, method, -1));
            zw_writer_free(writer);
            continue;
        }
        CHECK(zw_method_can_read(method));
        OK(zw_writer_set_compression(writer, method, -1));
        OK(zw_writer_add_bytes(writer, "table", table.data, table.size, NULL));
        OK(zw_writer_finish(writer));
        zw_writer_free(writer);

        zw_archive *archive = open_bytes(load(scratch("one.zip")));
        CHECK(entry_named(archive, "table").method == method);
        OK(read_entry(archive, "table", NULL, table));
        zw_archive_free(archive);
    }
}

static void unknown_methods_are_neither_read_nor_written(void) {
    const zw_method unknown[] = {7, 77, 0x10008};
    for (size_t i = 0; i < COUNT(unknown); i++) {
        CHECK(!zw_method_can_read(unknown[i]) && !zw_method_can_write(unknown[i]));
    }
}

const test_case method_cases[] = {
    CASE(every_method_that_can_be_written_reads_back),
    CASE(unknown_methods_are_neither_read_nor_written),
    END_OF_CASES,
};
