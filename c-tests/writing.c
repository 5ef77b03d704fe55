/* Creating archives. */
#include "driver.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static zw_writer *memory_writer(void) {
    zw_writer *writer;
    OK(zw_writer_create_memory(NULL, &writer));
    return writer;
}

/* Finishes and frees a writer to memory, and opens a copy of what it wrote. */
static zw_archive *reopen(zw_writer *writer) {
    const void *data;
    size_t size;
    OK(zw_writer_finish(writer));
    OK(zw_writer_get_memory(writer, &data, &size));
    bytes copy = {memcpy(allocate(size), data, size), size};
    zw_writer_free(writer);
    return open_bytes(copy);
}

static void add_original(zw_writer *writer, const char *name) {
    bytes data = original(name);
    OK(zw_writer_add_bytes(writer, name, data.data, data.size, NULL));
}

static void check_notice(bytes file) {
    zw_archive *archive = open_bytes(file);
    OK(read_entry(archive, "NOTICE.TXT", NULL, original("NOTICE.TXT")));
    zw_archive_free(archive);
}

static void writes_each_method_and_cipher(void) {
    const struct {
        const char *name, *password;
        zw_method asked, written;
        int level;
    } rows[] = {
        {"NOTICE.TXT", NULL, ZW_METHOD_DEFLATE, ZW_METHOD_DEFLATE, -1},
        {"RUNS.BIN", NULL, ZW_METHOD_DEFLATE, ZW_METHOD_STORE, 0},
        {"NOISE.BIN", NULL, ZW_METHOD_DEFLATE, ZW_METHOD_STORE, 9},
        {"TABLE.DAT", "one", ZW_METHOD_STORE, ZW_METHOD_STORE, -1},
        {"LEDGER.TXT", "two", ZW_METHOD_DEFLATE, ZW_METHOD_DEFLATE, 1},
    };
    zw_writer *writer = memory_writer();
    for (size_t row = 0; row < COUNT(rows); row++) {
        zw_cipher cipher = rows[row].password ? ZW_CIPHER_ZIPCRYPTO : ZW_CIPHER_NONE;
        OK(zw_writer_set_compression(writer, rows[row].asked, rows[row].level));
        OK(zw_writer_set_password(writer, rows[row].password, 0, cipher));
        add_original(writer, rows[row].name);
    }
    zw_archive *archive = reopen(writer);
    for (size_t row = 0; row < COUNT(rows); row++) {
        trying(rows[row].name);
        zw_entry_info entry = entry_named(archive, rows[row].name);
        CHECK(entry.method == rows[row].written && !entry.cipher == !rows[row].password);
        OK(zw_archive_set_password(archive, rows[row].password));
        OK(read_entry(archive, entry.name, NULL, original(entry.name)));
    }
    zw_archive_free(archive);
}

static void keeps_kinds_modes_times_and_comments(void) {
    zw_add_options options = {.struct_size = sizeof options, .mode = 0750, .comment = "a note"};
    options.modified = (zw_time){.seconds = 637504497, .is_set = 1};
    zw_writer *writer = memory_writer();
    OK(zw_writer_set_comment(writer, "the whole", 9));
    OK(zw_writer_add_directory(writer, "caf\xc3\xa9", NULL));
    OK(zw_writer_add_symlink(writer, "link", "tool", NULL));
    OK(zw_writer_begin_entry(writer, "tool", &options));
    OK(zw_writer_write(writer, "two ", 4));
    OK(zw_writer_write(writer, NULL, 0));
    OK(zw_writer_write(writer, "pieces", 6));
    OK(zw_writer_end_entry(writer));

    zw_archive *archive = reopen(writer);
    zw_archive_info info = {.struct_size = sizeof info};
    OK(zw_archive_get_info(archive, &info));
    CHECK(strcmp(info.comment, "the whole") == 0);
    CHECK(entry_named(archive, "caf\xc3\xa9/").kind == ZW_KIND_DIRECTORY);
    CHECK(entry_named(archive, "link").kind == ZW_KIND_SYMLINK);
    zw_entry_info tool = entry_named(archive, "tool");
    CHECK(tool.unix_mode == 0100750 && tool.modified.seconds == 637504497);
    CHECK(strcmp(tool.comment, "a note") == 0);
    OK(read_entry(archive, "tool", NULL, (bytes){(uint8_t *)"two pieces", 10}));
    zw_archive_free(archive);
}

static void packs_a_folder_and_names_what_it_left_out(void) {
    zw_writer *writer = memory_writer();
    CHECK(mkfifo(scratch("pipe"), 0600) == 0);
    OK(zw_writer_add_path(writer, reference("originals"), "", NULL));
    OK(zw_writer_add_path(writer, scratch(""), "more", NULL));
    CHECK(strstr(zw_writer_skipped(writer, 0), "pipe") && !zw_writer_skipped(writer, 1));
    zw_archive *archive = reopen(writer);
    OK(read_entry(archive, "SUB/DEEP/NOTE.TXT", NULL, original("SUB/DEEP/NOTE.TXT")));
    OK(zw_archive_verify(archive, NULL, NULL));
    zw_archive_free(archive);
}

static void a_path_is_replaced_only_on_finishing(void) {
    const char *path = scratch("new.zip");
    zw_writer *writer;
    save(path, "mine", 4);
    for (int finish = 0; finish < 2; finish++) {
        OK(zw_writer_create_path(path, NULL, &writer));
        add_original(writer, "NOTICE.TXT");
        CHECK(same(load(path), "mine", 4));
        if (finish) {
            OK(zw_writer_finish(writer));
        }
        zw_writer_free(writer);
    }
    check_notice(load(path));
}

static void writes_to_a_descriptor(void) {
    zw_writer *writer;
    int fd = open(scratch("new.zip"), O_WRONLY | O_CREAT, 0600);
    OK(zw_writer_create_fd(fd, NULL, &writer));
    CHECK(close(fd) == 0);
    add_original(writer, "NOTICE.TXT");
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);
    check_notice(load(scratch("new.zip")));
}

typedef struct {
    bytes file;
    size_t capacity;
} disk;

static int64_t write_one_byte(void *context, const void *data, size_t size) {
    disk *to = context;
    CHECK(size > 0);
    if (to->file.size == to->capacity) {
        return -ENOSPC;
    }
    to->file.data[to->file.size++] = *(const uint8_t *)data;
    return 1;
}

static zw_status write_notice_to(disk *to) {
    zw_sink sink = {.struct_size = sizeof sink, .context = to, .write = write_one_byte};
    bytes notice = original("NOTICE.TXT");
    zw_writer *writer;
    OK(zw_writer_create_sink(&sink, NULL, &writer));
    zw_status status = zw_writer_add_bytes(writer, "NOTICE.TXT", notice.data, notice.size, NULL);
    if (status == ZW_OK) {
        status = zw_writer_finish(writer);
    }
    zw_writer_free(writer);
    return status;
}

static void a_sink_may_take_little_or_fill_up(void) {
    disk large = {{allocate(4096), 0}, 4096}, small = {{allocate(100), 0}, 100};
    OK(write_notice_to(&large));
    check_notice(large.file);
    EXPECT(ZW_ERR_IO, write_notice_to(&small));
    CHECK(zw_error_errno() == ENOSPC);
}

static void a_refused_call_leaves_the_writer_usable(void) {
    zw_writer *writer = memory_writer();
    const void *data;
    size_t size;
    add_original(writer, "TINY.TXT");
    EXPECT(ZW_ERR_DUPLICATE_NAME, zw_writer_add_bytes(writer, "TINY.TXT", "", 0, NULL));
    EXPECT(ZW_ERR_UNSAFE_PATH, zw_writer_add_bytes(writer, "../a", "", 0, NULL));
    EXPECT(ZW_ERR_IO, zw_writer_add_path(writer, scratch("absent"), "a", NULL));
    EXPECT(ZW_ERR_TOO_LONG, zw_writer_set_comment(writer, allocate(65536), 65536));
    EXPECT(ZW_ERR_UNSUPPORTED_METHOD, zw_writer_set_compression(writer, 77, -1));
    EXPECT(ZW_ERR_INVALID_STATE, zw_writer_write(writer, "a", 1));
    EXPECT(ZW_ERR_INVALID_STATE, zw_writer_get_memory(writer, &data, &size));
    INVALID(zw_writer_set_compression(writer, ZW_METHOD_DEFLATE, 10));
    INVALID(zw_writer_set_password(writer, "a", 0, 99));
    INVALID(zw_writer_set_comment(writer, NULL, 1));
    INVALID(zw_writer_add_bytes(writer, NULL, "", 0, NULL));
    INVALID(zw_writer_add_bytes(writer, "a", NULL, 1, NULL));
    INVALID(zw_writer_add_symlink(writer, "a", NULL, NULL));
    INVALID(zw_writer_add_path(writer, NULL, "a", NULL));
    zw_archive *archive = reopen(writer);
    CHECK(zw_archive_count(archive) == 1);
    zw_archive_free(archive);
}

static void a_finished_or_missing_writer_is_refused(void) {
    zw_writer *writers[] = {memory_writer(), NULL};
    OK(zw_writer_finish(writers[0]));
    for (size_t i = 0; i < COUNT(writers); i++) {
        zw_status status = writers[i] ? ZW_ERR_INVALID_STATE : ZW_ERR_INVALID_ARGUMENT;
        EXPECT(status, zw_writer_set_compression(writers[i], ZW_METHOD_STORE, 0));
        EXPECT(status, zw_writer_set_password(writers[i], "a", 0, 0));
        EXPECT(status, zw_writer_add_bytes(writers[i], "a", "", 0, NULL));
        EXPECT(status, zw_writer_add_directory(writers[i], "a", NULL));
        EXPECT(status, zw_writer_add_path(writers[i], scratch(""), "a", NULL));
        EXPECT(status, zw_writer_begin_entry(writers[i], "a", NULL));
        EXPECT(status, zw_writer_end_entry(writers[i]));
        EXPECT(status, zw_writer_finish(writers[i]));
        CHECK(zw_writer_skipped(writers[i], 0) == NULL);
        zw_writer_free(writers[i]);
    }
    INVALID(zw_writer_create_path(NULL, NULL, &writers[0]));
    INVALID(zw_writer_create_sink(NULL, NULL, &writers[0]));
    INVALID(zw_writer_create_memory(NULL, NULL));
    EXPECT(ZW_ERR_IO, zw_writer_create_fd(-1, NULL, &writers[0]));
}

const test_case writing_cases[] = {
    CASE(writes_each_method_and_cipher),
    CASE(keeps_kinds_modes_times_and_comments),
    CASE(packs_a_folder_and_names_what_it_left_out),
    CASE(a_path_is_replaced_only_on_finishing),
    CASE(writes_to_a_descriptor),
    CASE(a_sink_may_take_little_or_fill_up),
    CASE(a_refused_call_leaves_the_writer_usable),
    CASE(a_finished_or_missing_writer_is_refused),
    END_OF_CASES,
};
