/* The archives that both libraries are to read. The original writes them. */
#include "transcript.h"

static void add_mixture(zipFile archive) {
    const zip_fileinfo odd = {{0}, 0xffe0ffff, 1, 0x81ed0000};
    add(archive, "text.txt", Z_DEFLATED, text_sample(), 200000);
    add(archive, "stored.bin", 0, noise_sample(), 90000);
    add(archive, "empty", Z_DEFLATED, "", 0);
    add(archive, "folder/", 0, "", 0);
    add(archive, "TEXT.TXT", Z_DEFLATED, text_sample(), 700);
    add(archive, "text.txt", 0, "a twin", 6);
    add(archive, "full folder/", Z_DEFLATED, text_sample(), 50);
    add(archive, "caf\xe9", Z_DEFLATED, noise_sample(), 20000);
    for (int level = 1; level <= 9; level += level == 2 ? 7 : 1) {
        NEED(!zipOpenNewFileInZip(archive, "extras", &odd, "ab\3\0xyz", 7, "cd\1\0w", 5, "a remark",
                                  Z_DEFLATED, level));
        NEED(!zipWriteInFileInZip(archive, text_sample(), 3000));
    }
    NEED(!zipClose(archive, "The comment"));
}

static void add_raw(zipFile archive, const char *name, int method, const char *data,
                    unsigned length, uLong size, uLong crc) {
    NEED(!zipOpenNewFileInZip2(archive, name, NULL, NULL, 0, NULL, 0, NULL, method, 6, 1));
    NEED(!zipWriteInFileInZip(archive, data, length));
    NEED(!zipCloseFileInZipRaw(archive, size, crc));
}

static void make_damaged(void) {
    const uLong abc = crc32(0, (const Bytef *)"abc", 3);
    zipFile archive = zipOpen("damaged.zip", APPEND_STATUS_CREATE);
    add_raw(archive, "stored, bad CRC", 0, noise_sample(), 100000, 100000, 1);
    add_raw(archive, "deflated, bad CRC", Z_DEFLATED, "\1\3\0\374\377abc", 8, 3, 1);
    add_raw(archive, "empty, bad CRC", Z_DEFLATED, "\3\0", 2, 0, 1);
    add_raw(archive, "bad block", Z_DEFLATED, "\7\7\7\7", 4, 3, abc);
    add_raw(archive, "too long", Z_DEFLATED, "\1\4\0\373\377abcd", 9, 3, abc);
    add_raw(archive, "stored, too long", 0, "abcd", 4, 3, abc);
    add_raw(archive, "no last block", Z_DEFLATED, "\0\3\0\374\377abc", 8, 3, abc);
    add_raw(archive, "cut short", Z_DEFLATED, "\1\3\0\374\377a", 6, 3, abc);
    NEED(!zipClose(archive, NULL));
}

void make_inputs(void) {
    add_mixture(zipOpen("mixed.zip", APPEND_STATUS_CREATE));
    save("stub.zip", text_sample(), 1000);
    add_mixture(zipOpen("stub.zip", APPEND_STATUS_CREATEAFTER));

    /* Here the offsets do not count the stub. */
    memory_file mixed = load("mixed.zip");
    save("glued.zip", text_sample(), 1000);
    FILE *glued = fopen("glued.zip", "ab");
    NEED(glued && fwrite(mixed.bytes, 1, mixed.size, glued) == mixed.size && !fclose(glued));
    free(mixed.bytes);

    zipFile plain = zipOpen("plain.zip", APPEND_STATUS_CREATE);
    add(plain, "first", Z_DEFLATED, text_sample(), 5000);
    add(plain, "second", 0, noise_sample(), 300);
    NEED(!zipClose(plain, NULL));

    make_damaged();
    save("text", text_sample(), 1000);
    save("nothing", "", 0);
}
