/* differences INPUTS REFERENCE: what docs/minizip.md says the drop-in does otherwise. */
#include "same/transcript.h"

static char contents[SAMPLE_SIZE];

/* The count of one read of the current entry, or else the first failure. */
static int read_all(unzFile archive, const char *password) {
    int status = unzOpenCurrentFilePassword(archive, password);
    if (status) return status;
    int count = unzReadCurrentFile(archive, contents, sizeof contents);
    status = unzCloseCurrentFile(archive);
    return count >= 0 && status ? status : count;
}

static void read_what_the_original_cannot(const char *reference) {
    const char *const names[] = {
        "pkzip-1.01-implode.zip", "pkzip-1.10-shrink-password.zip", "7zip-aes256.zip",
        "7zip-deflate64.zip",     "7zip-lzma.zip",                  "infozip-3.0-bzip2.zip",
        "infozip-3.0-split.zip",  "infozip-3.0-split.z01",          "infozip-3.0-zip64.zip"};
    memory_file ledger = load(in(reference, "originals/LEDGER.TXT"));
    for (size_t i = 0; i < COUNT(names); i++) {
        unz_file_info64 info;
        unzFile archive = unzOpen(in(reference, names[i]));
        NEED(!unzLocateFile(archive, "ledger.txt", 2));
        NEED(!unzGetCurrentFileInfo64(archive, &info, NULL, 0, NULL, 0, NULL, 0));
        NEED(info.uncompressed_size == ledger.size);
        NEED((info.compression_method == 99) == (strstr(names[i], "aes") != NULL));
        NEED(read_all(archive, "secret") == (int)ledger.size);
        NEED(!memcmp(contents, ledger.bytes, ledger.size));
        if (info.flag & 1) NEED(read_all(archive, "wrong") == Z_DATA_ERROR);
        if (info.flag & 1) NEED(read_all(archive, NULL) == Z_DATA_ERROR);
        NEED(!unzClose(archive));
    }
    free(ledger.bytes);
}

/* Debian's library cannot decrypt, and what it encrypts nothing can read. */
static void use_passwords(void) {
    for (int knows_crc = 0; knows_crc < 2; knows_crc++) {
        const char *path = knows_crc ? "locked.zip" : "locked-blindly";
        zipFile writer = zipOpen(path, APPEND_STATUS_CREATE);
        const int sizes[] = {0, 40, SAMPLE_SIZE};
        for (int i = 0; i < 6; i++) {
            uLong crc = crc32(0, (const Bytef *)text_sample(), sizes[i / 2]);
            NEED(!zipOpenNewFileInZip3(writer, "locked", NULL, NULL, 0, NULL, 0, NULL, i % 2 * 8, 6,
                                       0, -15, 8, 0, "secret", knows_crc ? crc : 0));
            NEED(!zipWriteInFileInZip(writer, text_sample(), sizes[i / 2]));
        }
        NEED(!zipClose(writer, NULL));
        unzFile archive = unzOpen(path);
        for (int i = 0; i < 6; i++, unzGoToNextFile(archive)) {
            int size = sizes[i / 2];
            NEED(read_all(archive, "secret") == size && !memcmp(contents, text_sample(), size));
            if (size) NEED(read_all(archive, "wrong") < 0 && read_all(archive, NULL) < 0);
        }
        NEED(!unzClose(archive));
    }
}

/* A raw read with a password decrypts, and a raw write with one encrypts. */
static void change_password(const char *reference) {
    unz_file_info info;
    int method, level;
    unzFile archive = unzOpen(in(reference, "pkzip-2.04c-password.zip"));
    NEED(!unzLocateFile(archive, "LEDGER.TXT", 1));
    NEED(!unzGetCurrentFileInfo(archive, &info, NULL, 0, NULL, 0, NULL, 0));
    NEED(!unzOpenCurrentFile3(archive, &method, &level, 1, "secret"));
    int count = unzReadCurrentFile(archive, contents, sizeof contents);
    NEED(count == (int)info.compressed_size - 12 && !unzClose(archive));
    zipFile writer = zipOpen("rekeyed.zip", APPEND_STATUS_CREATE);
    NEED(!zipOpenNewFileInZip3(writer, "a", NULL, NULL, 0, NULL, 0, NULL, method, level, 1, -15, 8,
                               0, "other", info.crc));
    NEED(!zipWriteInFileInZip(writer, contents, count));
    NEED(!zipCloseFileInZipRaw(writer, info.uncompressed_size, info.crc));
    NEED(!zipClose(writer, NULL));
}

static void alter_aes_data(const char *reference) {
    memory_file file = load(in(reference, "7zip-aes256.zip"));
    zlib_filefunc64_def callbacks = wide_callbacks(&file);
    unz_file_info64 info;
    unzFile archive = unzOpen2_64("memory", &callbacks);
    NEED(!unzLocateFile(archive, "NOISE.BIN", 1) && !unzOpenCurrentFile2(archive, NULL, NULL, 1));
    NEED(!unzGetCurrentFileInfo64(archive, &info, NULL, 0, NULL, 0, NULL, 0));
    file.bytes[unzGetCurrentFileZStreamPos64(archive) + info.compressed_size - 1] ^= 1;
    NEED(!unzClose(archive));
    archive = unzOpen2_64("memory", &callbacks);
    NEED(!unzLocateFile(archive, "NOISE.BIN", 1) && read_all(archive, "secret") == Z_DATA_ERROR);
    NEED(!unzClose(archive));
    free(file.bytes);
}

static void read_oddities(const char *inputs) {
    unz_global_info global;
    NEED(!zipClose(zipOpen("empty.zip", APPEND_STATUS_CREATE), NULL));
    unzFile archive = unzOpen("empty.zip");
    NEED(!unzGetGlobalInfo(archive, &global) && global.number_entry == 0);
    NEED(unzGoToFirstFile(archive) == UNZ_BADZIPFILE);
    NEED(unzGetGlobalInfo(archive, NULL) == UNZ_PARAMERROR);
    NEED(unzLocateFile(archive, NULL, 1) == UNZ_PARAMERROR && !unzClose(archive));

    char extra[8] = "";
    archive = unzOpen(in(inputs, "glued.zip"));
    NEED(!unzLocateFile(archive, "extras", 1) && !unzOpenCurrentFile(archive));
    NEED(unzGetLocalExtrafield(archive, extra, 8) == 7 && !memcmp(extra, "ab\3\0xyz", 7));
    NEED(read_all(archive, "not needed") == 3000 && !unzClose(archive));

    zipFile writer = zipOpen("short", APPEND_STATUS_CREATE);
    NEED(!zipOpenNewFileInZip2(writer, "a", NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED, 6, 1));
    NEED(!zipWriteInFileInZip(writer, "\1\3\0\374\377abc", 8));
    NEED(!zipCloseFileInZipRaw(writer, 4, 0));
    NEED(!zipClose(writer, NULL));
    archive = unzOpen("short");
    NEED(read_all(archive, NULL) == UNZ_CRCERROR && !unzClose(archive));
}

static ZPOS64_T cannot_tell(voidpf opaque, voidpf stream) {
    (void)opaque, (void)stream;
    return (ZPOS64_T)-1;
}

/* run.sh has unzip test the files that end in .zip. */
static void write_otherwise(const char *inputs) {
    memory_file file = {0};
    zlib_filefunc64_def pipe = wide_callbacks(&file);
    pipe.ztell64_file = cannot_tell;
    pipe.zseek64_file = NULL;
    zipFile writer = zipOpen2_64("memory", APPEND_STATUS_CREATE, NULL, &pipe);
    add(writer, "large", Z_DEFLATED, noise_sample(), SAMPLE_SIZE);
    NEED(!zipOpenNewFileInZip4(writer, "described", NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED, 6, 0,
                               -15, 8, 0, NULL, 0, 0, 8));
    NEED(!zipWriteInFileInZip(writer, "abc", 3) && !zipClose(writer, NULL));
    save("piped.zip", file.bytes, file.size);
    free(file.bytes);

    char extra[] = "\1\0\1\0x\2\0\0\0\3\0\1\0y\2\0\0\0";
    int size = sizeof extra - 1;
    NEED(!zipRemoveExtraInfoBlock(extra, &size, 2) && size == 10);
    NEED(!memcmp(extra, "\1\0\1\0x\3\0\1\0y", 10));

    file = load(in(inputs, "mixed.zip"));
    save("shorter.zip", file.bytes, file.size);
    NEED(!zipClose(zipOpen("shorter.zip", APPEND_STATUS_ADDINZIP), "The"));
    memory_file shorter = load("shorter.zip");
    NEED(shorter.size == file.size - strlen(" comment"));
    NEED(zipClose(zipOpen("shorter.zip", APPEND_STATUS_ADDINZIP), "PK\5\6") == ZIP_PARAMERROR);
    free(shorter.bytes);

    /* Past a full disk, no archive with a hole in it is ever called complete. */
    file.capacity = 500;
    zlib_filefunc64_def callbacks = wide_callbacks(&file);
    writer = zipOpen2_64("memory", APPEND_STATUS_CREATE, NULL, &callbacks);
    NEED(!zipOpenNewFileInZip(writer, "a", NULL, NULL, 0, NULL, 0, NULL, 0, 0));
    NEED(!zipWriteInFileInZip(writer, noise_sample(), 1000));
    NEED(zipCloseFileInZip(writer) == ZIP_ERRNO);
    NEED(zipClose(writer, NULL) == ZIP_ERRNO);
    free(file.bytes);
}

/* A sparse stub puts the entries beyond 4 GiB, and a raw entry can claim any size. */
static void pass_four_gibibytes(void) {
    const ZPOS64_T far = 5ull << 30;
    unz_file_info64 info;
    FILE *stub = fopen64("far", "wb");
    NEED(stub && !fseeko64(stub, (long long)far - 1, SEEK_SET) && !fputc(0, stub) && !fclose(stub));
    zipFile writer = zipOpen64("far", APPEND_STATUS_CREATEAFTER);
    add(writer, "near", Z_DEFLATED, text_sample(), 999);
    NEED(!zipOpenNewFileInZip2_64(writer, "huge", NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED, 6, 1,
                                  1));
    NEED(!zipWriteInFileInZip(writer, noise_sample(), SAMPLE_SIZE));
    NEED(!zipCloseFileInZipRaw64(writer, far, 1) && !zipClose(writer, NULL));
    unzFile archive = unzOpen64("far");
    NEED(unzGetOffset64(archive) > far && read_all(archive, NULL) == 999);
    NEED(!unzGoToNextFile(archive));
    NEED(!unzGetCurrentFileInfo64(archive, &info, NULL, 0, NULL, 0, NULL, 0));
    NEED(info.uncompressed_size == far && !unzClose(archive));

    writer = zipOpen64("far", APPEND_STATUS_CREATE);
    NEED(!zipOpenNewFileInZip2(writer, "huge", NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED, 6, 1));
    NEED(zipCloseFileInZipRaw64(writer, far, 1) == ZIP_BADZIPFILE && zipClose(writer, NULL));
}

/* The original stops at the first entry that has a descriptor. */
static void repair_piped(const char *reference) {
    uLong entries = 0;
    memory_file file = load(in(reference, "infozip-2.0-piped.zip"));
    save("cut", file.bytes, file.size - 200);
    free(file.bytes);
    NEED(!unzRepair("cut", "repaired.zip", NULL, &entries, NULL));
    unzFile archive = unzOpen("repaired.zip");
    NEED(entries > 1 && !unzLocateFile(archive, "LEDGER.TXT", 2));
    NEED(read_all(archive, NULL) == 70021);
    NEED(!unzClose(archive));
}

int main(int argc, char **argv) {
    NEED(argc == 3);
    read_what_the_original_cannot(argv[2]);
    use_passwords();
    change_password(argv[2]);
    alter_aes_data(argv[2]);
    read_oddities(argv[1]);
    write_otherwise(argv[1]);
    pass_four_gibibytes();
    repair_piped(argv[2]);
    return 0;
}
