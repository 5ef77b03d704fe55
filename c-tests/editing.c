/* Changing archives, and writing at a low level. */
#include "driver.h"

#include <fcntl.h>
#include <unistd.h>

static const char *copy_of(const char *name) {
    bytes file = load(reference(name));
    save(scratch(name), file.data, file.size);
    return scratch(name);
}

static bytes text(const char *string) { return (bytes){(uint8_t *)string, strlen(string)}; }

static void every_kind_of_edit_is_committed_together(void) {
    const char *path = copy_of(IMPLODED);
    zw_archive *archive = open_reference(LOCKED);
    zw_entry_changes changes = {.struct_size = sizeof changes, .name = "locked"};
    zw_added counts = {.struct_size = sizeof counts};
    zw_editor *editor;
    uint64_t index;
    OK(zw_editor_open(path, NULL, &editor));
    OK(zw_editor_copy_entry(editor, archive, index_of(archive, "NOTICE.TXT"), &changes, 0));
    zw_archive_free(archive);
    OK(zw_editor_set_compression(editor, ZW_METHOD_STORE, -1));
    OK(zw_editor_add_bytes(editor, "TINY.TXT", "new", 3, NULL, ZW_ADD_MODE_REPLACE));
    OK(zw_editor_set_password(editor, "secret", 0, ZW_CIPHER_ZIPCRYPTO));
    OK(zw_editor_add_path(editor, reference("originals/SUB"), "more", NULL, ZW_ADD_MODE_UPDATE,
                          &counts));
    CHECK(counts.added == 3 && counts.replaced == 0);
    OK(zw_editor_delete(editor, index_of(zw_editor_archive(editor), "NOISE.BIN")));
    OK(zw_editor_rename(editor, "LEDGER.TXT", "ledger"));
    OK(zw_editor_find(editor, "ledger", &index));
    changes = (zw_entry_changes){.flags = ZW_CHANGE_MODE, .mode = 0700, .comment = "noted"};
    OK(zw_editor_change(editor, index, &changes));
    OK(zw_editor_set_extra(editor, index, ZW_EDIT_BOTH, 0xcafe, "gone", 4));
    OK(zw_editor_set_extra(editor, index, ZW_EDIT_CENTRAL, 0xbeef, "kept", 4));
    OK(zw_editor_remove_extra(editor, index, ZW_EDIT_CENTRAL, 0xcafe));
    OK(zw_editor_set_comment(editor, "whole", 5));
    OK(zw_editor_commit(editor, 0));
    EXPECT(ZW_ERR_INVALID_STATE, zw_editor_delete(editor, 0));
    zw_editor_free(editor);

    archive = open_bytes(load(path));
    OK(read_entry(archive, "TINY.TXT", NULL, text("new")));
    OK(read_entry(archive, "ledger", NULL, original("LEDGER.TXT")));
    EXPECT(ZW_ERR_PASSWORD_NEEDED, read_entry(archive, "locked", NULL, text("")));
    EXPECT(ZW_ERR_PASSWORD_NEEDED, read_entry(archive, "more/DEEP/NOTE.TXT", NULL, text("")));
    EXPECT(ZW_ERR_NOT_FOUND, zw_archive_find(archive, "NOISE.BIN", 0, &index));
    CHECK(entry_named(archive, "ledger").unix_mode == 0100700);
    locate(load(path), "ledger\xef\xbe\4\0keptnoted", 19);
    zw_archive_free(archive);
}

static void an_append_in_place_only_adds(void) {
    const char *path = copy_of(STORED);
    zw_editor *editor;
    OK(zw_editor_open(path, NULL, &editor));
    OK(zw_editor_delete(editor, 0));
    EXPECT(ZW_ERR_UNSUPPORTED, zw_editor_commit(editor, ZW_COMMIT_IN_PLACE));
    zw_editor_free(editor);

    OK(zw_editor_open(path, NULL, &editor));
    OK(zw_editor_add_bytes(editor, "new", "new", 3, NULL, ZW_ADD_MODE_NEW));
    OK(zw_editor_commit(editor, ZW_COMMIT_IN_PLACE));
    zw_editor_free(editor);
    OK(zw_editor_roll_back(path));
    zw_archive *archive = open_bytes(load(path));
    OK(read_entry(archive, "new", NULL, text("new")));
    zw_archive_free(archive);
}

static void bad_edits_are_refused_and_freeing_abandons(void) {
    const char *path = copy_of(IMPLODED);
    zw_entry_changes unknown = {.flags = 1u << 30};
    zw_editor *editor;
    EXPECT(ZW_ERR_IO, zw_editor_open(scratch("absent"), NULL, &editor));
    CHECK(editor == NULL && zw_editor_archive(NULL) == NULL);
    INVALID(zw_editor_commit(NULL, 0));
    OK(zw_editor_open(path, NULL, &editor));
    EXPECT(ZW_ERR_DUPLICATE_NAME, zw_editor_add_bytes(editor, "TINY.TXT", "", 0, NULL, 0));
    INVALID(zw_editor_add_bytes(editor, "x", "", 0, NULL, 99));
    INVALID(zw_editor_rename(editor, "TINY.TXT", NULL));
    INVALID(zw_editor_delete(editor, UINT64_MAX));
    INVALID(zw_editor_change(editor, 0, &unknown));
    INVALID(zw_editor_remove_extra(editor, 0, 99, 7));
    OK(zw_editor_delete(editor, 0));
    EXPECT(ZW_ERR_NOT_FOUND, zw_editor_delete(editor, 0));
    zw_editor_free(editor);
    bytes after = load(path);
    CHECK(same(load(reference(IMPLODED)), after.data, after.size));
}

static void a_writer_continues_a_file_with_raw_and_copied_entries(void) {
    const char *path = copy_of(STORED);
    zw_archive *archive = open_reference(STORED), *other = open_reference(IMPLODED);
    zw_raw_format format = {.struct_size = sizeof format, .method = ZW_METHOD_DEFLATE};
    zw_add_options options = {.flags = ZW_ADD_DESCRIPTOR | ZW_ADD_UTF8 | ZW_ADD_MADE_BY};
    zw_entry_changes changes = {.name = "copied"};
    zw_written_entry written = {.struct_size = sizeof written};
    uint64_t start = zw_archive_append_offset(archive), offset;
    zw_writer *writer;
    int fd = open(path, O_WRONLY);
    CHECK(lseek(fd, (off_t)start, SEEK_SET) == (off_t)start);
    OK(zw_writer_create_fd(fd, NULL, &writer));
    EXPECT(ZW_ERR_NOT_FOUND, zw_writer_get_last_entry(writer, &written));
    OK(zw_writer_continue(writer, archive));
    EXPECT(ZW_ERR_INVALID_STATE, zw_writer_start_after(writer, 1));
    zw_archive_free(archive);

    OK(zw_writer_begin_raw_entry(writer, "raw", &format, &options));
    OK(zw_writer_write(writer, "\1\3\0\xfc\xff" "abc", 8));
    OK(zw_writer_end_raw_entry(writer, 0x352441c2, 3));
    OK(zw_writer_get_last_entry(writer, &written));
    CHECK(written.header_offset == start && written.compressed_size == 8);
    CHECK(written.header_flags == 0x808);
    OK(zw_writer_copy_entry(writer, other, index_of(other, "LEDGER.TXT"), &changes));
    zw_archive_free(other);
    OK(zw_writer_flush(writer));
    OK(zw_writer_get_offset(writer, &offset));
    CHECK(lseek(fd, 0, SEEK_CUR) == (off_t)offset);
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);
    close(fd);

    archive = open_bytes(load(path));
    OK(read_entry(archive, "raw", NULL, text("abc")));
    OK(read_entry(archive, "copied", NULL, original("LEDGER.TXT")));
    OK(read_entry(archive, "TINY.TXT", NULL, original("TINY.TXT")));
    CHECK(entry_named(archive, "raw").version_made_by == 0);
    zw_archive_free(archive);
}

static void written_entries_are_revised_and_forgotten(void) {
    const char *path = scratch("revised.zip"), *names[] = {"a", "b", "c", "d"};
    zw_entry_changes renamed = {.name = "z"}, noted = {.comment = "note"};
    zw_entry_changes marked = {.flags = ZW_CHANGE_EXTERNAL_ATTRIBUTES, .external_attributes = 32};
    zw_writer *writer;
    OK(zw_writer_create_path(path, NULL, &writer));
    INVALID(zw_writer_forget_entry(writer, 0));
    for (size_t i = 0; i < COUNT(names); i++) {
        OK(zw_writer_add_bytes(writer, names[i], names[i], 1, NULL));
    }
    OK(zw_writer_revise_entry(writer, 2, &noted));
    OK(zw_writer_forget_entry(writer, 0));
    OK(zw_writer_revise_entry(writer, 2, &marked));
    INVALID(zw_writer_revise_entry(writer, 1, &renamed));
    EXPECT(ZW_ERR_NOT_FOUND, zw_writer_revise_entry(writer, 0, &noted));
    OK(zw_writer_finish(writer));
    zw_writer_free(writer);

    zw_archive *archive = open_bytes(load(path));
    CHECK(zw_archive_count(archive) == 3);
    for (size_t i = 1; i < COUNT(names); i++) {
        OK(read_entry(archive, names[i], NULL, text(names[i])));
        zw_entry_info entry = entry_named(archive, names[i]);
        CHECK(strcmp(entry.comment, i == 2 ? "note" : "") == 0);
        CHECK((entry.external_attributes == 32) == (i == 2));
    }
    zw_archive_free(archive);
}

const test_case editing_cases[] = {
    CASE(every_kind_of_edit_is_committed_together),
    CASE(an_append_in_place_only_adds),
    CASE(bad_edits_are_refused_and_freeing_abandons),
    CASE(a_writer_continues_a_file_with_raw_and_copied_entries),
    CASE(written_entries_are_revised_and_forgotten),
    END_OF_CASES,
};
