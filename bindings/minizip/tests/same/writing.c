/* zip.h and mztools.h. An archive of stored entries must come out the same byte for byte. */
#include "transcript.h"

#define FIRST_TEN(name, method, level) \
    archive, name, &info, "lo\2\0ca", 6, "ce\1\0n", 5, "remark", method, level

static void show_exactly(const char *path) {
    memory_file file = load(path);
    show_bytes(path, file.bytes, file.size);
    free(file.bytes);
}

static void copy_file(const char *from, const char *to) {
    memory_file file = load(from);
    save(to, file.bytes, file.size);
    free(file.bytes);
}

static void use_every_form(const char *path, int method) {
    const zip_fileinfo info = {{59, 59, 23, 31, 11, 2020}, 0, 2, 0x81a40000};
    const uLong crc = crc32(0, (const Bytef *)text_sample(), 5000);
    const char *password = method ? "secret" : NULL;
    zipFile archive = zipOpen64(path, APPEND_STATUS_CREATE);
    for (int form = 0; form < 8; form++) {
        switch (form) {
        case 0: SHOW(zipOpenNewFileInZip(FIRST_TEN("1", method, -1))); break;
        case 1: SHOW(zipOpenNewFileInZip64(FIRST_TEN("1-64", method, 0), 0)); break;
        case 2: SHOW(zipOpenNewFileInZip2(FIRST_TEN("2", method, 1), 0)); break;
        case 3: SHOW(zipOpenNewFileInZip2_64(FIRST_TEN("2-64", method, 2), 0, method)); break;
        case 4:
            SHOW(zipOpenNewFileInZip3(FIRST_TEN("3", method, 8), 0, 9, 1, Z_RLE, password, crc));
            break;
        case 5:
            SHOW(zipOpenNewFileInZip3_64(FIRST_TEN("3-64", method, 9), 0, -12, 9, Z_FIXED, password,
                                         crc, method));
            break;
        case 6:
            SHOW(zipOpenNewFileInZip4(FIRST_TEN("4\xc3\xa9", method, 5), 0, -15, 8, Z_FILTERED,
                                      NULL, 0, 0x31e, 0x800));
            break;
        default:
            SHOW(zipOpenNewFileInZip4_64(FIRST_TEN("4-64", method, 6), 0, -15, 8, Z_HUFFMAN_ONLY,
                                         password, crc, 0xb3f, 0x802, 0));
        }
        SHOW(zipWriteInFileInZip(archive, text_sample(), 5000));
    }
    SHOW(zipClose(archive, "All forms"));
    show_archive(path, 0);
    if (!method) show_exactly(path);
}

void copy_raw(const char *from, const char *to) {
    static char data[SAMPLE_SIZE];
    unzFile source = unzOpen(from);
    zipFile archive = zipOpen(to, APPEND_STATUS_CREATE);
    int turn = 0;
    do {
        unz_file_info old;
        char name[99];
        int method, level;
        NEED(!unzGetCurrentFileInfo(source, &old, name, sizeof name, NULL, 0, NULL, 0));
        NEED(!unzOpenCurrentFile2(source, &method, &level, 1));
        const zip_fileinfo info = {{0}, old.dosDate, old.internal_fa, old.external_fa};
        SHOW(zipOpenNewFileInZip4(FIRST_TEN(name, method, level), 1, -15, 8, 0, NULL, 0,
                                  old.version, old.flag & ~8u));
        int count = unzReadCurrentFile(source, data, sizeof data);
        SHOW(zipWriteInFileInZip(archive, data, (unsigned)count));
        if (turn++ % 2) SHOW(zipCloseFileInZipRaw(archive, old.uncompressed_size, old.crc));
        else SHOW(zipCloseFileInZipRaw64(archive, old.uncompressed_size, old.crc));
    } while (!unzGoToNextFile(source));
    SHOW(unzClose(source));
    SHOW(zipClose(archive, NULL));
    show_archive(to, 1);
    show_exactly(to);
}

static void append_to_each(const char *inputs) {
    const char *const names[] = {"mixed.zip", "stub.zip", "glued.zip", "plain.zip", "nothing",
                                 "text"};
    for (size_t i = 0; i < COUNT(names) * 2; i++) {
        char path[40];
        sprintf(path, "appended-%zu.zip", i);
        copy_file(in(inputs, names[i / 2]), path);
        zipFile archive = zipOpen(path, i % 2 ? APPEND_STATUS_ADDINZIP : APPEND_STATUS_CREATEAFTER);
        if (SHOW(archive != NULL)) {
            add(archive, "added", 0, "more", 4);
            SHOW(zipClose(archive, NULL));
        }
        show_exactly(path);
    }
    SHOW(zipClose(zipOpen("empty", APPEND_STATUS_CREATE), NULL));
    show_exactly("empty");
    zipFile archive = zipOpen("empty", APPEND_STATUS_ADDINZIP);
    add(archive, "no longer", 0, "", 0);
    SHOW(zipClose(archive, NULL));
    show_exactly("empty");
}

static void call_with_nothing_open(zipFile archive) {
    SHOW(zipWriteInFileInZip(archive, "a", 1));
    SHOW(zipCloseFileInZip(archive));
    SHOW(zipCloseFileInZipRaw(archive, 0, 0));
    SHOW(zipCloseFileInZipRaw64(archive, 0, 0));
}

static void write_wrongly(void) {
    static char endless[65537];
    const zip_fileinfo info = {{0}, 1, 0, 0};
    zipFile archive = NULL;
    for (int append = 0; append < 4; append++) SHOW(zipOpen("no/such", append) != NULL);
    for (int append = 1; append < 4; append++) SHOW(zipOpen("missing", append) != NULL);
    SHOW(zipOpen(NULL, APPEND_STATUS_CREATE) != NULL);
    call_with_nothing_open(NULL);
    SHOW(zipOpenNewFileInZip(FIRST_TEN("a", 0, 0)));
    SHOW(zipClose(NULL, NULL));

    archive = zipOpen("refusals.zip", APPEND_STATUS_CREATE);
    call_with_nothing_open(archive);
    memset(endless, 'n', 65536);
    SHOW(zipOpenNewFileInZip(archive, NULL, NULL, NULL, 0, NULL, 0, NULL, 0, 0));
    for (int method = -1; method < 15; method++)
        if (method % 8) SHOW(zipOpenNewFileInZip(FIRST_TEN("a", method, 6)));
    SHOW(zipOpenNewFileInZip(FIRST_TEN(endless, 0, 0)));
    SHOW(zipOpenNewFileInZip(archive, "a", NULL, endless, 65536, NULL, 0, NULL, 0, 0));
    SHOW(zipOpenNewFileInZip(archive, "a", NULL, NULL, 0, endless, 65536, NULL, 0, 0));
    SHOW(zipOpenNewFileInZip(archive, "a", NULL, NULL, 0, NULL, 0, endless, 0, 0));
    SHOW(zipWriteInFileInZip(archive, NULL, 0));
    SHOW(zipWriteInFileInZip(archive, "still open", 10));
    SHOW(zipCloseFileInZipRaw(archive, 1, 2));
    const int tunings[][4] = {{10, 15, 8, 0}, {-2, 15, 8, 0}, {6, 8, 8, 0},
                              {6, 16, 8, 0},  {6, 0, 8, 0},   {6, 15, 0, 0},
                              {6, 15, 10, 0}, {6, 15, 8, 5},  {6, 15, 8, -1}};
    for (size_t i = 0; i < COUNT(tunings); i++) {
        const int *is = tunings[i];
        SHOW(zipOpenNewFileInZip3(FIRST_TEN("a", Z_DEFLATED, is[0]), 0, is[1], is[2], is[3], NULL,
                                  0));
    }
    call_with_nothing_open(archive);
    SHOW(zipClose(archive, ""));
    show_archive("refusals.zip", 1);
}

static void remove_blocks(void) {
    /* The original garbles the field if more than one block is to stay. */
    for (short id = 1; id < 4; id++) {
        char extra[] = "\1\0\2\0ab\2\0\3\0def";
        int size = sizeof extra - 1;
        SHOW(zipRemoveExtraInfoBlock(extra, &size, id));
        show_bytes("extra", extra, sizeof extra);
        SHOW(size);
    }
    SHOW(zipRemoveExtraInfoBlock(NULL, &(int){8}, 1));
    SHOW(zipRemoveExtraInfoBlock((char[]){"abc"}, &(int){3}, 1));
}

void test_writing(const char *inputs) {
    use_every_form("forms-stored.zip", 0);
    use_every_form("forms-deflated.zip", Z_DEFLATED);
    copy_raw(in(inputs, "mixed.zip"), "raw.zip");
    append_to_each(inputs);
    write_wrongly();
    remove_blocks();
}

static void start_at_random(zipFile archive, int is_exact) {
    const char *const names[] = {"a", "A", "dir/", "../up", "/root", "back\\slash", "", "\xff",
                                 NULL};
    const uInt years[] = {0, 5, 80, 124, 1980, 2024, 2107, 2500};
    zip_fileinfo info;
    uInt *parts[] = {&info.tmz_date.tm_sec, &info.tmz_date.tm_min, &info.tmz_date.tm_hour,
                     &info.tmz_date.tm_mday, &info.tmz_date.tm_mon};
    for (size_t i = 0; i < COUNT(parts); i++) *parts[i] = below(62);
    info.tmz_date.tm_year = years[below(COUNT(years))];
    info.dosDate = below(2) ? 0 : below(1u << 31);
    info.internal_fa = below(4) << below(17);
    info.external_fa = (uLong)below(1u << 31) << below(3);
    const char *name = names[below(COUNT(names))];
    const char *password = is_exact || below(3) ? NULL : "secret";
    int method = is_exact || below(3) == 0 ? 0 : Z_DEFLATED;
    int level = (int)below(11) - 1, strategy = (int)below(5), zip64 = !is_exact && below(2);
    const char blocks[] = "ab\1\0xcd\1\0y";
    uInt local = below(3) * 5, central = below(3) * 5;
    uInt made_by = below(65536), flags = below(2) << 11;
    SHOW(zipOpenNewFileInZip4_64(archive, name, below(8) ? &info : NULL, blocks, local, blocks,
                                 central, local % 2 ? "note" : NULL, method, level, 0, -15, 8,
                                 strategy, password, 0, made_by, flags, zip64));
}

void write_at_random(unsigned seeds) {
    for (unsigned number = 0; number < seeds; number++) {
        const char *sample = number % 4 < 2 ? text_sample() : noise_sample();
        const unsigned limits[] = {1, 50, 5000, 100000};
        int is_exact = number % 2;
        char path[40];
        sprintf(path, "random-%u.zip", number);
        seed(number);
        zipFile archive = zipOpen(path, APPEND_STATUS_CREATE);
        start_at_random(archive, is_exact);
        for (int call = 0; call < 30; call++) {
            switch (below(12)) {
            case 0: case 1: case 2: start_at_random(archive, is_exact); break;
            case 3: SHOW(zipCloseFileInZip(archive)); break;
            case 4: SHOW(zipCloseFileInZipRaw64(archive, 5, 6)); break;
            case 5:
                SHOW(zipClose(archive, below(2) ? "Session" : NULL));
                NEED((archive = zipOpen(path, APPEND_STATUS_ADDINZIP)) != NULL);
                break;
            default: SHOW(zipWriteInFileInZip(archive, sample,
                                              below(limits[below(COUNT(limits))])));
            }
        }
        SHOW(zipClose(archive, NULL));
        show_archive(path, 0);
        if (is_exact) show_exactly(path);
    }
}

/* The original keeps only what local headers hold, so this compares names and contents. */
static void repair(const char *from, const char *to) {
    uLong entries = 99, bytes = 99;
    int status = (int)SHOW(unzRepair(from, to, "scratch", &entries, &bytes));
    printf("%lu entries, %lu bytes\n", entries, bytes);
    if (status) return;
    SHOW(remove("scratch"));
    unzFile archive = unzOpen(to);
    for (uLong i = 0; i < entries; i++, unzGoToNextFile(archive)) {
        char name[99];
        NEED(!unzGetCurrentFileInfo64(archive, NULL, name, sizeof name, NULL, 0, NULL, 0));
        puts(name);
        SHOW(unzOpenCurrentFile(archive));
        show_contents(archive, 5000);
    }
    unzClose(archive);
}

void test_repair(const char *inputs) {
    memory_file plain = load(in(inputs, "plain.zip"));
    const size_t directory = 22 + 46 * 2 + strlen("firstsecond");
    const size_t losses[] = {0, 10, 60, directory};
    for (size_t i = 0; i < COUNT(losses); i++) {
        save("cut", plain.bytes, plain.size - losses[i]);
        repair("cut", "repaired.zip");
    }
    free(plain.bytes);
    SHOW(unzRepair("cut", "repaired.zip", "scratch", NULL, NULL));
    repair(in(inputs, "text"), "repaired-text");
    repair("missing", "unrepaired");
    repair("cut", "no/such");
}
