// Lists an archive's entries with their sizes: list ARCHIVE
#include <iostream>

#include <zipwright.hpp>

int main(int argc, char **argv) {
    if (argc != 2) {
        std::cerr << "usage: " << argv[0] << " ARCHIVE\n";
        return 2;
    }
    try {
        auto archive = zipwright::archive::open(argv[1]);
        for (const zw_entry_info &entry : archive) {
            std::cout << entry.size << ' ' << entry.name << '\n';
        }
    } catch (const zipwright::error &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
