/* Forward reading and recovery. */
#include "driver.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define PIPED "infozip-3.0-piped-password.zip"

typedef struct {
    bytes left;
    int64_t at_end;
    int releases;
} trickle;

static int64_t give_a_byte(void *context, void *buffer, size_t size) {
    trickle *from = context;
    if (from->left.size == 0 || size == 0) return from->at_end;
    *(uint8_t *)buffer = *from->left.data++;
    from->left.size--;
    return 1;
}

static void count_release(void *context) { ((trickle *)context)->releases++; }

static zw_forward *open_trickle(trickle *from) {
    zw_input input = {sizeof input, from, give_a_byte, count_release};
    zw_open_options options = {.struct_size = sizeof options, .password = "secret"};
    zw_forward *forward;
    OK(zw_forward_open(&input, &options, &forward));
    return forward;
}

static void entries_come_through_a_callback(void) {
    trickle from = {load(reference(PIPED)), 0, 0};
    zw_forward *forward = open_trickle(&from);
    zw_entry_info info = {.struct_size = sizeof info};
    uint8_t *contents = allocate(1 << 17);
    uint64_t count = 0;
    size_t size;
    int found;
    EXPECT(ZW_ERR_INVALID_STATE, zw_forward_read(forward, contents, 1, &size));
    for (;; count++) {
        size_t total = 0;
        OK(zw_forward_next(forward, &found));
        if (!found) break;
        OK(zw_forward_get_entry(forward, &info));
        CHECK(info.index == count);
        if (info.kind == ZW_KIND_DIRECTORY) continue;
        CHECK(info.size == ZW_SIZE_NOT_YET_KNOWN);
        do {
            OK(zw_forward_read(forward, contents + total, 1000, &size));
            total += size;
        } while (size > 0);
        CHECK(same(original(info.name), contents, total));
        OK(zw_forward_get_entry(forward, &info));
        CHECK(info.size == total);
    }
    zw_archive *directory;
    OK(zw_forward_finish(forward, &directory));
    zw_forward_free(forward);
    CHECK(from.releases == 1 && count >= 8 && zw_archive_count(directory) == count);
    EXPECT(ZW_ERR_INVALID_STATE, read_entry(directory, "TINY.TXT", NULL, original("TINY.TXT")));
    zw_archive_free(directory);
}

static void a_failing_callback_is_reported_and_released(void) {
    trickle from = {{load(reference(STORED)).data, 1000}, -ECONNRESET, 0};
    zw_forward *forward = open_trickle(&from);
    EXPECT(ZW_ERR_IO, zw_forward_verify(forward, NULL, NULL));
    CHECK(zw_error_errno() == ECONNRESET);
    zw_forward_free(forward);
    zw_input input = {sizeof input, &from, NULL, count_release};
    INVALID(zw_forward_open(&input, NULL, &forward));
    CHECK(forward == NULL && from.releases == 2);
    INVALID(zw_forward_next(NULL, &(int){0}));
}

static void a_descriptor_is_extracted(void) {
    int fd = open(reference(IMPLODED), O_RDONLY);
    zw_forward *forward;
    OK(zw_forward_open_fd(fd, NULL, &forward));
    close(fd);
    OK(zw_forward_extract(forward, scratch("out"), NULL, NULL));
    zw_forward_free(forward);
    bytes found = load(scratch("out/LEDGER.TXT"));
    CHECK(same(original("LEDGER.TXT"), found.data, found.size));
}

static void a_cut_archive_is_recovered_and_written_anew(void) {
    zw_archive *archive = open_reference(STORED);
    zw_entry_info cut = entry_named(archive, "TINY.TXT");
    zw_archive_free(archive);
    save(scratch("cut.zip"), load(reference(STORED)).data, (size_t)cut.header_offset + 42);
    EXPECT(ZW_ERR_TRUNCATED, zw_archive_open_path(scratch("cut.zip"), NULL, &archive));

    zw_recovery *recovery;
    zw_verdict verdict = {.struct_size = sizeof verdict};
    OK(zw_recovery_open_path(scratch("cut.zip"), NULL, &recovery));
    CHECK(zw_archive_count(zw_recovery_archive(recovery)) == cut.index + 1);
    OK(zw_recovery_get_verdict(recovery, 0, &verdict));
    CHECK(verdict.kind == ZW_VERDICT_SOUND && verdict.status == ZW_OK);
    OK(zw_recovery_get_verdict(recovery, cut.index, &verdict));
    CHECK(verdict.kind == ZW_VERDICT_DAMAGED && verdict.status == ZW_ERR_TRUNCATED);
    CHECK(strstr(verdict.message, "TINY.TXT") && zw_recovery_lost_name(recovery, 0) == NULL);
    INVALID(zw_recovery_get_verdict(recovery, cut.index + 1, &verdict));

    zw_writer *writer;
    OK(zw_writer_create_path(scratch("new.zip"), NULL, &writer));
    OK(zw_writer_add_recovered(writer, recovery));
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);
    zw_recovery_free(recovery);
    archive = open_bytes(load(scratch("new.zip")));
    CHECK(zw_archive_count(archive) == cut.index);
    OK(zw_archive_verify(archive, NULL, NULL));
    zw_archive_free(archive);
}

static int64_t read_range(void *context, void *buffer, size_t size, uint64_t offset) {
    memcpy(buffer, ((bytes *)context)->data + offset, size);
    return (int64_t)size;
}

static void a_source_with_no_front_has_lost_entries(void) {
    bytes file = load(reference(STORED));
    file.data += 1000;
    file.size -= 1000;
    zw_source source = {sizeof source, &file, file.size, read_range, NULL};
    zw_recovery *recovery;
    OK(zw_recovery_open_source(&source, NULL, &recovery));
    CHECK(zw_recovery_lost_name(recovery, 0) != NULL);
    OK(read_entry(zw_recovery_archive(recovery), "TINY.TXT", NULL, original("TINY.TXT")));
    zw_recovery_free(recovery);
}

const test_case streaming_cases[] = {
    CASE(entries_come_through_a_callback),
    CASE(a_failing_callback_is_reported_and_released),
    CASE(a_descriptor_is_extracted),
    CASE(a_cut_archive_is_recovered_and_written_anew),
    CASE(a_source_with_no_front_has_lost_entries),
    END_OF_CASES,
};
