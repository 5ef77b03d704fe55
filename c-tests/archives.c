/* Opening and reading archives, for cases that are about something else. */
#include "driver.h"

zw_archive *open_reference(const char *name) {
    zw_archive *archive;
    OK(zw_archive_open_path(reference(name), NULL, &archive));
    return archive;
}

zw_archive *open_bytes(bytes file) {
    zw_archive *archive;
    OK(zw_archive_open_memory(file.data, file.size, NULL, &archive));
    return archive;
}

uint64_t index_of(const zw_archive *archive, const char *name) {
    uint64_t index;
    OK(zw_archive_find(archive, name, 0, &index));
    return index;
}

zw_entry_info entry_named(const zw_archive *archive, const char *name) {
    zw_entry_info entry = {.struct_size = sizeof entry};
    OK(zw_archive_get_entry(archive, index_of(archive, name), ZW_ENTRY_READ_LOCAL, &entry));
    return entry;
}

zw_status read_entry(const zw_archive *archive, const char *name, const zw_read_options *options,
                     bytes expected) {
    void *buffer = allocate(expected.size);
    size_t size;
    zw_status status =
        zw_archive_read(archive, index_of(archive, name), options, buffer, expected.size, &size);
    CHECK(status != ZW_OK || same(expected, buffer, size));
    return status;
}

bytes damaged(const char *archive_name, const char *entry_name) {
    bytes file = load(reference(archive_name));
    zw_archive *archive = open_bytes(file);
    uint64_t first = entry_named(archive, entry_name).data_offset;
    zw_archive_free(archive);
    /* In Deflate, this starts a block of the reserved type. */
    file.data[first] = 0xff;
    return file;
}
