/* Listing, decoding and changing extra areas. */
#include "driver.h"

static void blocks_of_an_entry_give_named_values(void) {
    zw_archive *archive = open_reference("infozip-3.0-zip64.zip");
    zw_extra *central, *local;
    OK(zw_extra_open(archive, 0, 0, &central));
    INVALID(zw_extra_open(archive, 0, 2, &local));
    OK(zw_extra_open(archive, 0, ZW_EXTRA_LOCAL, &local));
    size_t size = 1;
    OK(zw_archive_read_link_target(archive, 0, NULL, 0, &size));
    CHECK(size == 0);
    zw_archive_free(archive);

    zw_extra_block block = {0};
    zw_extra_value value = {0};
    CHECK(zw_extra_count(central) == 3);
    OK(zw_extra_get_block(central, 0, &block));
    CHECK(block.id == 0x5455 && strcmp(block.name, "timestamp") == 0 && !block.problem);
    OK(zw_extra_get_value(central, 0, 1, &value));
    CHECK(strcmp(value.name, "modified") == 0 && value.kind == ZW_VALUE_TIME);
    CHECK(value.time.seconds == 637504496);
    INVALID(zw_extra_get_value(central, 0, block.value_count, &value));
    INVALID(zw_extra_get_block(central, 3, &block));
    EXPECT(ZW_ERR_NOT_FOUND, zw_extra_find_value(central, 0x5455, "accessed", &value));
    OK(zw_extra_find_value(local, 0x5455, "accessed", &value));
    zw_extra_free(central);
    zw_extra_free(local);
}

static void blocks_are_added_and_removed(void) {
    zw_extra *extra;
    zw_extra_value value = {0};
    zw_extra_block block = {0};
    const uint8_t *data;
    size_t position, size;
    OK(zw_extra_create(NULL, 0, &extra));
    OK(zw_extra_add(extra, 0x7855, "\1", 1));
    OK(zw_extra_get_block(extra, 0, &block));
    CHECK(strstr(block.problem, "uid") != NULL);
    OK(zw_extra_add(extra, 0xffff, "EMIM\1\0\2\0xyz", 11));
    EXPECT(ZW_ERR_TOO_LONG, zw_extra_add(extra, 1, allocate(65535), 65535));
    OK(zw_extra_find_value(extra, 0xffff, "value", &value));
    CHECK(value.kind == ZW_VALUE_TEXT && value.size == 2 && !strcmp((const char *)value.data, "yz"));
    OK(zw_extra_find(extra, 0xffff, &position));
    OK(zw_extra_remove(extra, position));
    INVALID(zw_extra_remove(extra, position));
    EXPECT(ZW_ERR_NOT_FOUND, zw_extra_find(extra, 0xffff, &position));
    OK(zw_extra_get_bytes(extra, &data, &size));
    CHECK(size == 5 && memcmp(data, "\x55\x78\1\0\1", 5) == 0);
    zw_extra_free(extra);
    INVALID(zw_extra_add(NULL, 1, NULL, 0));
}

const test_case extra_cases[] = {
    CASE(blocks_of_an_entry_give_named_values),
    CASE(blocks_are_added_and_removed),
    END_OF_CASES,
};
