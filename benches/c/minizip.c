/* minizip test|cat ARCHIVE: reads every entry through minizip; `cat` also prints it. */
#include <stdio.h>
#include <string.h>
#include <unzip.h>

static int read_current(unzFile archive, int print) {
    static char piece[1 << 16];
    int length = unzOpenCurrentFile(archive);
    if (length != UNZ_OK) return length;
    while ((length = unzReadCurrentFile(archive, piece, sizeof piece)) > 0)
        if (print) fwrite(piece, 1, (size_t)length, stdout);
    /* Closing is what reports a bad CRC. */
    return length < 0 ? length : unzCloseCurrentFile(archive);
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    unzFile archive = unzOpen64(argv[2]);
    int status = archive ? unzGoToFirstFile(archive) : UNZ_BADZIPFILE;
    while (status == UNZ_OK) {
        status = read_current(archive, strcmp(argv[1], "cat") == 0);
        if (status == UNZ_OK) status = unzGoToNextFile(archive);
    }
    if (status != UNZ_END_OF_LIST_OF_FILE) {
        fprintf(stderr, "%s: minizip status %d\n", argv[2], status);
        return 1;
    }
    return unzClose(archive) != UNZ_OK;
}
