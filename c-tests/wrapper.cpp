// Tests zipwright.hpp, and writes into the working directory: wrapper REFERENCE_FOLDER
#undef NDEBUG
#include <algorithm>
#include <cassert>
#include <cerrno>
#include <fstream>
#include <type_traits>

#include <zipwright.hpp>

using bytes = std::vector<std::uint8_t>;
using zipwright::archive;
using zipwright::check;

static bytes load(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    assert(file);
    return bytes(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
}

template <class Action> static zipwright::error thrown_by(Action action) {
    try {
        action();
    } catch (const zipwright::error &error) {
        return error;
    }
    throw std::logic_error("nothing was thrown");
}

static void reads(const std::string &reference) {
    const bytes ledger = load(reference + "/originals/LEDGER.TXT");
    auto locked = archive::open(reference + "/pkzip-1.02-implode-password.zip");
    assert(thrown_by([&] { locked.verify(); }).status() == ZW_ERR_PASSWORD_NEEDED);
    assert(thrown_by([&] { locked.read("absent"); }).status() == ZW_ERR_NOT_FOUND);
    assert(thrown_by([] { archive::open("absent.zip"); }).os_error() == ENOENT);

    locked.set_password("secret");
    assert(locked.read("LEDGER.TXT") == ledger && locked.read("EMPTY.DAT").empty());
    auto is_ledger = [&](const zw_entry_info &entry) { return entry.size == ledger.size(); };
    assert(std::count_if(locked.begin(), locked.end(), is_ledger) == 1);
    locked.extract("files");
    assert(load("files/LEDGER.TXT") == ledger);

    auto reader = locked.open_entry(locked.find("LEDGER.TXT"));
    { archive freed_here = std::move(locked); }
    assert(locked.get() == nullptr && reader.read_all() == ledger);
}

static void writes(const std::string &reference) {
    auto writer = zipwright::writer::create_memory();
    writer.set_compression(ZW_METHOD_STORE);
    writer.add_bytes("a", "xy", 2);
    writer.set_password("secret");
    writer.add_path(reference + "/originals", "all");
    writer.finish();

    const bytes file = writer.memory();
    auto options = zipwright::defaults<zw_open_options>();
    options.password = "secret";
    auto written = archive::open_memory(file.data(), file.size(), &options);
    assert(written.read("a") == bytes({'x', 'y'}));
    assert(written.read("all/TINY.TXT") == load(reference + "/originals/TINY.TXT"));
    const zw_entry_info ledger = written.entry(written.find("all/LEDGER.TXT"));
    assert(ledger.method == ZW_METHOD_STORE && ledger.cipher != ZW_CIPHER_NONE);

    zipwright::writer::create("abandoned.zip").add_bytes("a", "xy", 2);
    assert(!std::ifstream("abandoned.zip"));
}

static zipwright::forward_reader counting_releases(int &releases) {
    auto input = zipwright::defaults<zw_input>();
    input.context = &releases;
    input.read = [](void *, void *, std::size_t) -> std::int64_t { return 0; };
    input.release = [](void *count) { ++*static_cast<int *>(count); };
    zipwright::forward_reader forward;
    check(zw_forward_open(&input, nullptr, forward.out()));
    return forward;
}

static void frees_each_handle_once() {
    static_assert(!std::is_copy_constructible<zipwright::editor>::value, "it would free twice");
    static_assert(std::is_nothrow_move_assignable<archive>::value, "containers move it");
    int releases = 0;
    {
        auto first = counting_releases(releases);
        auto &same = first;
        first = std::move(same);
        assert(first && releases == 0);
        first = counting_releases(releases);
        assert(releases == 1);
        auto second = std::move(first);
        assert(!first && second && releases == 1);
        assert(zw_forward_open(nullptr, nullptr, second.out()) != ZW_OK);
        assert(!second && releases == 2);

        zipwright::forward_reader adopted(counting_releases(releases).release());
        assert(releases == 2);
    }
    assert(releases == 3);
}

static void owns_what_reading_gives(const std::string &reference) {
    const std::string path = reference + "/pkzip-1.02-implode-password.zip";
    auto locked = archive::open(path);
    zipwright::report report;
    assert(zw_archive_verify(locked.get(), nullptr, report.out()) == ZW_ERR_PASSWORD_NEEDED);
    assert(zw_report_count(report.get(), ZW_REPORT_FAILURES) > 0);

    zipwright::breaches breaches;
    check(zw_archive_check(locked.get(), ZW_PROFILE_PKZIP_0_9, breaches.out()));
    assert(zw_breaches_count(breaches.get()) > 0);

    zipwright::warnings warnings;
    check(zw_archive_get_warnings(locked.get(), ZW_SURVEY_KNOWN, warnings.out()));
    assert(warnings && zw_warnings_count(warnings.get()) == 0);

    zipwright::recovery recovery;
    check(zw_recovery_open_path(path.c_str(), nullptr, recovery.out()));
    assert(zw_archive_count(zw_recovery_archive(recovery.get())) == locked.size());

    zipwright::identity identity;
    const std::string key = reference + "/../certificate/identity.p12";
    check(zw_identity_open_path(key.c_str(), "secret", identity.out()));
    auto options = zipwright::defaults<zw_open_options>();
    options.identity = identity.get();
    archive::open(reference + "/../certificate/recipient.zip", &options).verify();

    zipwright::destination destination;
    check(zw_destination_open("placed", nullptr, destination.out()));
    check(zw_destination_finish(destination.get(), report.out()));
    assert(zw_report_count(report.get(), ZW_REPORT_FAILURES) == 0);
}

static void owns_what_writing_needs() {
    auto writer = zipwright::writer::create("edited.zip");
    writer.add_bytes("old", "xy", 2);
    writer.finish();
    zipwright::editor editor;
    check(zw_editor_open("edited.zip", nullptr, editor.out()));
    check(zw_editor_set_extra(editor.get(), 0, ZW_EDIT_BOTH, 0xbeef, "z", 1));
    check(zw_editor_commit(editor.get(), 0));

    zipwright::extra extra;
    std::size_t position = 0;
    check(zw_extra_open(archive::open("edited.zip").get(), 0, 0, extra.out()));
    check(zw_extra_find(extra.get(), 0xbeef, &position));

    zipwright::gzip_writer packer;
    check(zw_gzip_writer_create_path("a.gz", nullptr, packer.out()));
    check(zw_gzip_writer_write(packer.get(), "x", 1));
    check(zw_gzip_writer_finish(packer.get()));
    zipwright::gzip_reader unpacker;
    char byte = 0;
    std::size_t size = 0;
    check(zw_gzip_reader_open_path("a.gz", nullptr, unpacker.out()));
    check(zw_gzip_reader_read(unpacker.get(), &byte, 1, &size));
    assert(size == 1 && byte == 'x');
}

int main(int argc, char **argv) {
    assert(argc == 2);
    reads(argv[1]);
    writes(argv[1]);
    frees_each_handle_once();
    owns_what_reading_gives(argv[1]);
    owns_what_writing_needs();
}
