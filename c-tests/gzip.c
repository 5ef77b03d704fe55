/* Reading and writing gzip. */
#include "driver.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Reads until a call gives nothing. If that succeeds, the data must be `expected`. */
static zw_status read_text(zw_gzip_reader *reader, const char *expected) {
    char text[64] = {0};
    size_t done = 0, size;
    zw_status status;
    while ((status = zw_gzip_reader_read(reader, text + done, 2, &size)) == ZW_OK && size > 0) {
        done += size;
    }
    CHECK(status != ZW_OK || strcmp(text, expected) == 0);
    return status;
}

static void gzip_members_keep_their_headers(void) {
    zw_gzip_header header = {.name = "a.txt", .comment = "hi", .modified = {700000000, 0, 1}};
    header.extra = (const uint8_t *)"Ap\0\0";
    header.extra_size = 4;
    zw_gzip_write_options options = {.level = 10, .header = &header};
    zw_gzip_writer *writer;
    INVALID(zw_gzip_writer_create_path(scratch("a.gz"), &options, &writer));
    options.level = 9;
    OK(zw_gzip_writer_create_path(scratch("a.gz"), &options, &writer));
    OK(zw_gzip_writer_write(writer, "one", 3));
    OK(zw_gzip_writer_flush(writer));
    OK(zw_gzip_writer_next_member(writer, NULL));
    OK(zw_gzip_writer_write(writer, "two", 3));
    CHECK(!exists(scratch("a.gz")));
    OK(zw_gzip_writer_finish(writer));
    EXPECT(ZW_ERR_INVALID_STATE, zw_gzip_writer_write(writer, "x", 1));
    zw_gzip_writer_free(writer);

    zw_gzip_reader *reader;
    zw_gzip_header found = {0};
    zw_gzip_read_options by_member = {.flags = ZW_GZIP_READ_BY_MEMBER};
    OK(zw_gzip_reader_open_path(scratch("a.gz"), &by_member, &reader));
    INVALID(zw_gzip_reader_next_member(reader, NULL));
    OK(zw_gzip_reader_next_member(reader, &found));
    OK(read_text(reader, "one"));
    CHECK(!strcmp(found.name, "a.txt") && !strcmp(found.comment, "hi") && found.host == 3);
    CHECK(found.extra_size == 4 && found.extra[1] == 'p' && found.modified.seconds == 700000000);
    OK(zw_gzip_reader_next_member(reader, &found));
    CHECK(!found.name && !found.extra && !found.modified.is_set);
    EXPECT(ZW_ERR_NOT_FOUND, zw_gzip_reader_next_member(reader, &found));
    zw_gzip_reader_free(reader);

    int fd = open(scratch("a.gz"), O_RDONLY);
    OK(zw_gzip_reader_open_fd(fd, NULL, &reader));
    close(fd);
    OK(read_text(reader, "onetwo"));
    zw_gzip_reader_free(reader);
}

typedef struct {
    uint8_t data[64];
    size_t size, at, cut;
    int releases;
} tape;

static int64_t record(void *context, const void *data, size_t size) {
    tape *to = context;
    memcpy(to->data + to->size, data, size);
    to->size += size;
    return (int64_t)size;
}

static int64_t play(void *context, void *buffer, size_t size) {
    tape *from = context;
    size = from->at < from->cut ? 1 : 0;
    memcpy(buffer, from->data + from->at, size);
    from->at += size;
    return (int64_t)size;
}

/* Writes the second part's header over the 12 bytes that have been played. */
static int turn(void *context, uint32_t number) {
    tape *from = context;
    memcpy(from->data, "\x1f\x8b\x08\x02\0\0\0\0\0\3\1\0", 12);
    from->at = 0;
    from->cut = from->size;
    return number == 1;
}

static void release(void *context) { ((tape *)context)->releases++; }

static void gzip_goes_through_callbacks_and_in_parts(void) {
    tape reel = {.cut = 12};
    zw_sink sink = {.context = &reel, .write = record, .release = release};
    zw_gzip_writer *writer;
    OK(zw_gzip_writer_create_sink(&sink, NULL, &writer));
    OK(zw_gzip_writer_write(writer, "in two parts", 12));
    OK(zw_gzip_writer_finish(writer));
    zw_gzip_writer_free(writer);

    zw_gzip_reader *reader;
    zw_gzip_input input = {.context = &reel, .next_part = turn, .release = release};
    INVALID(zw_gzip_reader_open_input(&input, NULL, &reader));
    input.read = play;
    OK(zw_gzip_reader_open_input(&input, NULL, &reader));
    OK(read_text(reader, "in two parts"));
    zw_gzip_reader_free(reader);
    CHECK(reel.releases == 3);
}

static void gzip_in_memory_is_checked(void) {
    zw_gzip_writer *writer;
    zw_gzip_reader *reader;
    zw_gzip_write_options stored = {.flags = ZW_GZIP_WRITE_STORE};
    const void *data;
    size_t size;
    OK(zw_gzip_writer_create_memory(&stored, &writer));
    OK(zw_gzip_writer_write(writer, "plain", 5));
    EXPECT(ZW_ERR_INVALID_STATE, zw_gzip_writer_get_memory(writer, &data, &size));
    OK(zw_gzip_writer_finish(writer));
    OK(zw_gzip_writer_get_memory(writer, &data, &size));
    bytes copy = {memcpy(allocate(size), data, size), size};
    zw_gzip_writer_free(writer);
    *locate(copy, "plain", 5) ^= 1;
    OK(zw_gzip_reader_open_memory(copy.data, size, NULL, &reader));
    EXPECT(ZW_ERR_BAD_CRC, read_text(reader, ""));
    zw_gzip_reader_free(reader);
}

static void gzip_to_a_full_disk_fails(void) {
    zw_gzip_writer *writer;
    int fd = open("/dev/full", O_WRONLY);
    EXPECT(ZW_ERR_IO, zw_gzip_writer_create_fd(fd, NULL, &writer));
    CHECK(writer == NULL && zw_error_errno() == ENOSPC);
    close(fd);
}

const test_case gzip_cases[] = {
    CASE(gzip_members_keep_their_headers),
    CASE(gzip_goes_through_callbacks_and_in_parts),
    CASE(gzip_in_memory_is_checked),
    CASE(gzip_to_a_full_disk_fails),
    END_OF_CASES,
};
