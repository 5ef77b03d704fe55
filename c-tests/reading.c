/* Opening, iterating and reading sound archives. */
#include "driver.h"

#include <fcntl.h>
#include <pthread.h>
#include <strings.h>
#include <unistd.h>

static const struct {
    const char *name, *password;
    zw_method method; /* that of NOTICE.TXT */
    size_t files;
} archives[] = {
    {"pkzip-1.01-shrink.zip", NULL, ZW_METHOD_SHRINK, 8},
    {"pkzip-1.01-implode.zip", NULL, ZW_METHOD_IMPLODE, 8},
    {"pkzip-1.02-implode-password.zip", "secret", ZW_METHOD_IMPLODE, 8},
    {"pkzip-1.10-shrink.zip", NULL, ZW_METHOD_SHRINK, 8},
    {"pkzip-1.10-shrink-password.zip", "secret", ZW_METHOD_SHRINK, 8},
    {"pkzip-1.10-implode.zip", NULL, ZW_METHOD_IMPLODE, 8},
    {"pkzip-2.04c-store.zip", NULL, ZW_METHOD_STORE, 3},
    {"pkzip-2.04c-superfast.zip", NULL, ZW_METHOD_DEFLATE, 8},
    {"pkzip-2.04c-maximum.zip", NULL, ZW_METHOD_DEFLATE, 8},
    {"pkzip-2.04c-password.zip", "secret", ZW_METHOD_DEFLATE, 8},
    {"infozip-1.1-shrink.zip", NULL, ZW_METHOD_SHRINK, 8},
    {"infozip-2.0-unix.zip", NULL, ZW_METHOD_DEFLATE, 8},
    {"infozip-2.0-piped.zip", NULL, ZW_METHOD_DEFLATE, 8},
    {"infozip-2.32-msdos.zip", NULL, ZW_METHOD_DEFLATE, 8},
    {"infozip-2.32-msdos-password.zip", "secret", ZW_METHOD_DEFLATE, 8},
    {"infozip-3.0-zip64.zip", NULL, ZW_METHOD_DEFLATE, 8},
    {"infozip-3.0-piped-password.zip", "secret", ZW_METHOD_DEFLATE, 8},
};

static void every_archive_holds_the_originals(void) {
    for (size_t row = 0; row < COUNT(archives); row++) {
        trying(archives[row].name);
        zw_archive *archive = open_reference(archives[row].name);
        OK(zw_archive_set_password(archive, archives[row].password));
        size_t files = 0;
        for (uint64_t index = 0; index < zw_archive_count(archive); index++) {
            zw_entry_info entry = {.struct_size = sizeof entry};
            OK(zw_archive_get_entry(archive, index, 0, &entry));
            if (entry.kind == ZW_KIND_FILE) {
                OK(read_entry(archive, entry.name, NULL, original(entry.name)));
                files++;
            }
            if (strcasecmp(entry.name, "NOTICE.TXT") == 0) {
                CHECK(entry.method == archives[row].method && entry.crc32 == 1757703732);
                CHECK((entry.cipher == ZW_CIPHER_ZIPCRYPTO) == (archives[row].password != NULL));
            }
        }
        CHECK(files == archives[row].files);
        zw_archive_free(archive);
    }
}

static void check_and_free(zw_archive *archive) {
    OK(read_entry(archive, "TABLE.DAT", NULL, original("TABLE.DAT")));
    zw_archive_free(archive);
}

static void opens_a_descriptor_and_leaves_it_alone(void) {
    zw_archive *archive;
    int fd = open(reference(IMPLODED), O_RDONLY);
    CHECK(lseek(fd, 7, SEEK_SET) == 7);
    OK(zw_archive_open_fd(fd, NULL, &archive));
    CHECK(lseek(fd, 0, SEEK_CUR) == 7 && close(fd) == 0);
    check_and_free(archive);
}

static void opens_memory_behind_a_stub(void) {
    bytes file = load(reference(IMPLODED));
    bytes stubbed = {allocate(file.size + 1000), file.size + 1000};
    memcpy(stubbed.data + 1000, file.data, file.size);
    zw_archive *archive = open_bytes(stubbed);
    zw_archive_info info = {.struct_size = sizeof info};
    OK(zw_archive_get_info(archive, &info));
    CHECK(info.prefix_size == 1000 && info.entry_count == zw_archive_count(archive));
    CHECK(!info.is_zip64 && info.volume_count == 1 && strcmp(info.comment, "") == 0);
    check_and_free(archive);
}

typedef struct {
    bytes file;
    int releases;
} store;

static int64_t read_three_bytes(void *context, void *buffer, size_t size, uint64_t offset) {
    bytes file = ((store *)context)->file;
    size_t count = 0;
    for (; count < 3 && count < size && offset + count < file.size; count++) {
        ((uint8_t *)buffer)[count] = file.data[offset + count];
    }
    return (int64_t)count;
}

static void count_release(void *context) { ((store *)context)->releases++; }

static void a_source_lasts_until_its_last_reader_is_freed(void) {
    store from = {load(reference(IMPLODED)), 0};
    zw_source source = {sizeof source, &from, from.file.size, read_three_bytes, count_release};
    zw_archive *archive;
    zw_reader *reader;
    OK(zw_archive_open_source(&source, NULL, &archive));
    OK(zw_reader_open(archive, index_of(archive, "TINY.TXT"), NULL, &reader));
    check_and_free(archive);
    CHECK(from.releases == 0);

    char text[64];
    size_t size;
    OK(zw_reader_read(reader, text, sizeof text, &size));
    CHECK(same(original("TINY.TXT"), text, size));
    zw_reader_free(reader);
    CHECK(from.releases == 1);

    source.size = 10;
    CHECK(zw_archive_open_source(&source, NULL, &archive) != ZW_OK && from.releases == 2);
}

static void finds_names_exactly_or_in_any_case(void) {
    zw_archive *archive = open_reference(IMPLODED);
    uint64_t index;
    EXPECT(ZW_ERR_NOT_FOUND, zw_archive_find(archive, "sub/deep/note.txt", 0, &index));
    CHECK(message_has("sub/deep/note.txt"));
    OK(zw_archive_find(archive, "sub/deep/note.txt", ZW_FIND_IGNORE_CASE, &index));
    CHECK(index == index_of(archive, "SUB/DEEP/NOTE.TXT"));
    zw_archive_free(archive);
}

static void describes_an_entry_and_reads_it_raw(void) {
    bytes file = load(reference("infozip-3.0-zip64.zip"));
    zw_archive *archive = open_bytes(file);
    zw_entry_info entry = entry_named(archive, "LEDGER.TXT");
    CHECK(entry.size == 70021 && entry.crc32 == 532611784 && entry.host == 3);
    CHECK(entry.raw_name_size == 10 && memcmp(entry.raw_name, "LEDGER.TXT", 10) == 0);
    CHECK(entry.modified.is_set && entry.modified.seconds == 637504496);
    CHECK(entry.dos_date == (10 << 9 | 3 << 5 | 15) && (entry.unix_mode & 0170000) == 0100000);

    uint8_t extra[256];
    size_t size;
    OK(zw_archive_read_local_extra(archive, entry.index, extra, sizeof extra, &size));
    CHECK(size > 0 && entry.data_offset == entry.header_offset + 30 + 10 + size);
    CHECK(memcmp(extra, file.data + entry.data_offset - size, size) == 0);

    zw_read_options raw = {.struct_size = sizeof raw, .flags = ZW_READ_RAW};
    bytes stored = {file.data + entry.data_offset, entry.compressed_size};
    OK(read_entry(archive, "LEDGER.TXT", &raw, stored));
    zw_archive_free(archive);
}

typedef struct {
    zw_archive *archive;
    bytes expected;
    size_t piece;
} reading;

static void *read_in_pieces(void *argument) {
    const reading *job = argument;
    zw_reader *reader;
    uint8_t buffer[4096];
    size_t done = 0, size;
    OK(zw_reader_open(job->archive, index_of(job->archive, "TABLE.DAT"), NULL, &reader));
    do {
        OK(zw_reader_read(reader, buffer, job->piece, &size));
        CHECK(done + size <= job->expected.size);
        CHECK(memcmp(buffer, job->expected.data + done, size) == 0);
        done += size;
    } while (size == job->piece);
    CHECK(done == job->expected.size);
    zw_reader_free(reader);
    return NULL;
}

static void threads_share_an_archive_and_read_in_pieces(void) {
    zw_archive *archive = open_reference(IMPLODED);
    bytes table = original("TABLE.DAT");
    reading jobs[] = {{archive, table, 1}, {archive, table, 100}, {archive, table, 4096}};
    pthread_t threads[COUNT(jobs)];
    for (size_t i = 0; i < COUNT(jobs); i++) {
        CHECK(pthread_create(&threads[i], NULL, read_in_pieces, &jobs[i]) == 0);
    }
    for (size_t i = 0; i < COUNT(jobs); i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    zw_archive_free(archive);
}

static int answer_second_time(void *calls, const char *name, uint32_t attempt, char *to,
                              size_t room) {
    CHECK(strcmp(name, "NOTICE.TXT") == 0 && attempt == (*(uint32_t *)calls)++);
    snprintf(to, room, "%s", attempt == 0 ? "guess" : "secret");
    return 0;
}

static void takes_a_password_in_each_way(void) {
    bytes notice = original("NOTICE.TXT");
    zw_open_options opening = {.struct_size = sizeof opening, .password = "secret"};
    zw_archive *archive;
    OK(zw_archive_open_path(reference(LOCKED), &opening, &archive));
    OK(read_entry(archive, "NOTICE.TXT", NULL, notice));

    OK(zw_archive_set_password(archive, NULL));
    zw_read_options one_entry = {.struct_size = sizeof one_entry, .password = "secret"};
    OK(read_entry(archive, "NOTICE.TXT", &one_entry, notice));
    EXPECT(ZW_ERR_PASSWORD_NEEDED, read_entry(archive, "NOTICE.TXT", NULL, notice));

    OK(zw_archive_set_password_bytes(archive, "secrets", 7));
    EXPECT(ZW_ERR_WRONG_PASSWORD, read_entry(archive, "NOTICE.TXT", NULL, notice));
    OK(zw_archive_set_password_bytes(archive, "secrets", 6));
    OK(read_entry(archive, "NOTICE.TXT", NULL, notice));

    uint32_t calls = 0;
    OK(zw_archive_set_password(archive, NULL));
    OK(zw_archive_set_password_callback(archive, answer_second_time, &calls));
    OK(read_entry(archive, "NOTICE.TXT", NULL, notice));
    check_and_free(archive);
    CHECK(calls == 2);
}

static void names_its_version_and_its_constants(void) {
    unsigned major, minor, patch;
    CHECK(sscanf(zw_version(), "%u.%u.%u", &major, &minor, &patch) == 3);
    CHECK(strcmp(zw_status_name(ZW_ERR_BAD_CRC), "ZW_ERR_BAD_CRC") == 0);
    CHECK(strcmp(zw_method_name(ZW_METHOD_IMPLODE), "implode") == 0);
    CHECK(strcmp(zw_cipher_name(ZW_CIPHER_ZIPCRYPTO), "zipcrypto") == 0);
    CHECK(strcmp(zw_status_name(-1), "unknown") == 0);
    CHECK(strcmp(zw_method_name(1 << 16), "unknown") == 0);
    CHECK(strcmp(zw_cipher_name(999), "unknown") == 0);
}

static void a_listing_outlives_its_archive_and_has_no_data(void) {
    zw_archive *archive = open_reference(IMPLODED), *listing;
    uint64_t offset = entry_named(archive, "TABLE.DAT").header_offset;
    INVALID(zw_archive_open_listing(NULL, &listing));
    OK(zw_archive_open_listing(archive, &listing));
    check_and_free(archive);
    zw_entry_info entry = {.struct_size = sizeof entry};
    zw_reader *reader;
    OK(zw_archive_get_entry(listing, index_of(listing, "TABLE.DAT"), 0, &entry));
    CHECK(entry.header_offset == offset);
    EXPECT(ZW_ERR_INVALID_STATE, zw_reader_open(listing, entry.index, NULL, &reader));
    EXPECT(ZW_ERR_INVALID_STATE,
           zw_archive_get_entry(listing, entry.index, ZW_ENTRY_READ_LOCAL, &entry));
    zw_archive_free(listing);
}

static void decrypting_ahead_gives_the_same_bytes_and_failures(void) {
    static const zw_cipher ciphers[] = {ZW_CIPHER_ZIPCRYPTO, ZW_CIPHER_AES256};
    const size_t step = 1 << 20;
    bytes plain = {allocate(2 * step + 77), 2 * step + 77};
    uint8_t *got = allocate(3 * step);
    for (size_t i = 0; i < plain.size; i++) {
        plain.data[i] = (uint8_t)(i + i / 251);
    }
    for (size_t row = 0; row < COUNT(ciphers); row++) {
        zw_read_options options = {.flags = ZW_READ_DECRYPT_AHEAD, .password = "secret"};
        zw_writer *writer;
        zw_reader *reader;
        size_t size, done = 0;
        OK(zw_writer_create_path(scratch("large.zip"), NULL, &writer));
        OK(zw_writer_set_compression(writer, ZW_METHOD_STORE, 0));
        OK(zw_writer_set_password(writer, "secret", 0, ciphers[row]));
        OK(zw_writer_add_bytes(writer, "large", plain.data, plain.size, NULL));
        OK(zw_writer_finish(writer));
        zw_writer_free(writer);

        bytes file = load(scratch("large.zip"));
        zw_archive *archive = open_bytes(file);
        OK(zw_reader_open(archive, 0, &options, &reader));
        /* Reads with the thread and without it take turns. */
        for (size_t turn = 0; turn < 4; turn++, done += size) {
            OK(zw_reader_read(reader, got + done, turn % 2 ? 70 : step, &size));
        }
        CHECK(same(plain, got, done));
        zw_reader_free(reader);
        zw_archive_free(archive);

        file.data[step] ^= 1;
        archive = open_bytes(file);
        EXPECT(row ? ZW_ERR_AUTHENTICATION_FAILED : ZW_ERR_BAD_CRC,
               read_entry(archive, "large", &options, plain));
        zw_archive_free(archive);
    }
}

const test_case reading_cases[] = {
    CASE(decrypting_ahead_gives_the_same_bytes_and_failures),
    CASE(a_listing_outlives_its_archive_and_has_no_data),
    CASE(every_archive_holds_the_originals),
    CASE(opens_a_descriptor_and_leaves_it_alone),
    CASE(opens_memory_behind_a_stub),
    CASE(a_source_lasts_until_its_last_reader_is_freed),
    CASE(finds_names_exactly_or_in_any_case),
    CASE(describes_an_entry_and_reads_it_raw),
    CASE(threads_share_an_archive_and_read_in_pieces),
    CASE(takes_a_password_in_each_way),
    CASE(names_its_version_and_its_constants),
    END_OF_CASES,
};
