// Tests zipwright.hpp, and writes into the working directory: wrapper REFERENCE_FOLDER
#undef NDEBUG
#include <algorithm>
#include <cassert>
#include <cerrno>
#include <fstream>

#include <zipwright.hpp>

using bytes = std::vector<std::uint8_t>;
using zipwright::archive;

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

int main(int argc, char **argv) {
    assert(argc == 2);
    reads(argv[1]);
    writes(argv[1]);
}
