/* libzip test|cat ARCHIVE [PASSWORD]: reads every entry through libzip; `cat` also prints it.
 * libzip one ARCHIVE NAME: prints one entry. */
#include <stdio.h>
#include <string.h>
#include <zip.h>

static int drain(zip_file_t *entry, int print) {
    static char piece[1 << 16];
    zip_int64_t length;
    if (!entry) return 1;
    while ((length = zip_fread(entry, piece, sizeof piece)) > 0)
        if (print) fwrite(piece, 1, (size_t)length, stdout);
    return zip_fclose(entry) != 0 || length < 0;
}

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    int failed = 0, print = strcmp(argv[1], "test") != 0;
    zip_t *archive = zip_open(argv[2], ZIP_RDONLY, &failed);
    if (!archive) {
        fprintf(stderr, "%s: libzip error %d\n", argv[2], failed);
        return 1;
    }
    if (strcmp(argv[1], "one") == 0) {
        failed = argc != 4 || drain(zip_fopen(archive, argv[3], 0), print);
    } else {
        if (argc > 3) zip_set_default_password(archive, argv[3]);
        zip_int64_t count = zip_get_num_entries(archive, 0);
        for (zip_int64_t index = 0; index < count && !failed; index++)
            failed = drain(zip_fopen_index(archive, (zip_uint64_t)index, 0), print);
    }
    if (failed) fprintf(stderr, "%s: an entry could not be read\n", argv[2]);
    zip_discard(archive);
    return failed;
}
