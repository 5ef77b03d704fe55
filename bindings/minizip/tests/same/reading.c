/* unzip.h. Debian's library refuses every password, so those are tested in differences.c. */
#include "transcript.h"

/* Behind a stub that the offsets do not count, the original reads the wrong local extra field. */
static int has_glued_stub;

static int sign(int value) {
    return (value > 0) - (value < 0);
}

/* Buffers of every awkward size get the same bytes, and keep the rest. */
static void show_short_buffers(unzFile archive, uLong room) {
    char buffers[4][40];
    unz_file_info info;
    memset(buffers, '#', sizeof buffers);
    memset(&info, 0, sizeof info);
    SHOW(unzGetCurrentFileInfo(archive, &info, buffers[0], room, buffers[1], room, buffers[2],
                               room));
    SHOW(unzGetGlobalComment(archive, buffers[3], room));
    show_bytes("buffers", buffers, sizeof buffers);
    show_bytes("info", &info, sizeof info);
}

static void show_local_extra(unzFile archive, unsigned room) {
    char extra[40] = "";
    SHOW(unzGetLocalExtrafield(archive, NULL, 0));
    SHOW(unzGetLocalExtrafield(archive, extra, room));
    if (!has_glued_stub) show_bytes("local extra", extra, sizeof extra);
}

static void show_place(unzFile archive) {
    unz_file_pos narrow = {0, 0};
    unz64_file_pos wide = {0, 0};
    SHOW(unzGetFilePos(archive, &narrow));
    SHOW(unzGetFilePos64(archive, &wide));
    printf("at %lu %lu %llu %llu\n", narrow.pos_in_zip_directory, narrow.num_of_file,
           wide.pos_in_zip_directory, wide.num_of_file);
    SHOW(unzGetOffset(archive));
    SHOW(unzGetOffset64(archive));
}

static void show_progress(unzFile archive) {
    SHOW(unztell(archive));
    SHOW(unztell64(archive));
    SHOW(unzeof(archive));
}

static void read_entry(unzFile archive) {
    int method = -1, level = -1;
    show_entry(archive, 1);
    show_place(archive);
    for (uLong room = 0; room < 13; room++) show_short_buffers(archive, room);

    const unsigned pieces[] = {7, 4096, 65536, 1000000};
    for (size_t i = 0; i < COUNT(pieces); i++) {
        SHOW(unzOpenCurrentFile3(archive, &method, &level, 0, NULL));
        SHOW(unzGetCurrentFileZStreamPos64(archive));
        show_progress(archive);
        show_local_extra(archive, (unsigned)i * 5);
        show_contents(archive, pieces[i]);
    }
    printf("method %d level %d\n", method, level);

    SHOW(unzOpenCurrentFile2(archive, &method, &level, 1));
    show_contents(archive, 5000);
    SHOW(unzOpenCurrentFilePassword(archive, NULL));
    SHOW(unzCloseCurrentFile(archive));
}

void read_archive(const char *path) {
    unzFile archive = unzOpen64(path);
    unz_global_info narrow;
    unz_global_info64 wide;
    printf("== %s\n", path);
    has_glued_stub = strstr(path, "glued") != NULL;
    NEED(archive != NULL);
    SHOW(unzGetGlobalInfo(archive, &narrow));
    SHOW(unzGetGlobalInfo64(archive, &wide));
    printf("%lu %lu %llu %lu\n", narrow.number_entry, narrow.size_comment, wide.number_entry,
           wide.size_comment);
    do read_entry(archive);
    while (!SHOW(unzGoToNextFile(archive)));
    show_entry(archive, 1);
    SHOW(unzOpenCurrentFile(archive));
    SHOW(unzClose(archive));
}

/* With no handle, or with no open entry. */
static void call_with_nothing_open(unzFile archive) {
    char byte;
    SHOW(unzReadCurrentFile(archive, &byte, 1));
    SHOW(unzCloseCurrentFile(archive));
    SHOW(unzGetCurrentFileZStreamPos64(archive));
    show_progress(archive);
    show_local_extra(archive, 9);
    SHOW(unzGetFilePos64(archive, NULL));
    SHOW(unzGoToFilePos(archive, NULL));
    SHOW(unzGoToFilePos64(archive, NULL));
}

/* With no handle, or with no current entry. */
static void call_with_no_entry(unzFile archive) {
    show_place(archive);
    show_entry(archive, 1);
    SHOW(unzOpenCurrentFile(archive));
    SHOW(unzOpenCurrentFilePassword(archive, "secret"));
    SHOW(unzOpenCurrentFile2(archive, NULL, NULL, 1));
    SHOW(unzOpenCurrentFile3(archive, NULL, NULL, 0, NULL));
    SHOW(unzGoToNextFile(archive));
    SHOW(unzLocateFile(archive, "empty", 1));
    SHOW(unzSetOffset(archive, 1));
    SHOW(unzSetOffset64(archive, 1));
    SHOW(unzGoToFirstFile(archive));
}

void read_wrongly(const char *inputs) {
    const char *const unopenable[] = {"missing", "text", "nothing", "."};
    for (size_t i = 0; i < COUNT(unopenable); i++) SHOW(unzOpen(in(inputs, unopenable[i])) != NULL);
    SHOW(unzOpen(NULL) != NULL);

    char name[300] = "";
    call_with_nothing_open(NULL);
    call_with_no_entry(NULL);
    SHOW(unzGetGlobalInfo(NULL, &(unz_global_info){0, 0}));
    SHOW(unzGetGlobalInfo64(NULL, &(unz_global_info64){0, 0}));
    SHOW(unzGetGlobalComment(NULL, name, 9));
    SHOW(unzClose(NULL));

    unzFile archive = unzOpen(in(inputs, "mixed.zip"));
    call_with_nothing_open(archive);
    SHOW(unzSetOffset(archive, 3));
    call_with_no_entry(archive);
    SHOW(unzLocateFile(archive, memset(name, 'n', 255), 1));
    SHOW(unzLocateFile(archive, memset(name, 'n', 256), 1));
    SHOW(unzOpenCurrentFile(archive));
    SHOW(unzReadCurrentFile(archive, name, 0));
    SHOW(unzReadCurrentFile(archive, NULL, 9));
    SHOW(unzClose(archive));

    const char *const names[] = {"", "a", "A", "ab", "aB", "_", "b", "\xe9", "\xc9", "a\xe9"};
    for (int sensitivity = -1; sensitivity < 4; sensitivity++) {
        for (size_t i = 0; i < COUNT(names) * COUNT(names); i++) {
            const char *first = names[i / COUNT(names)], *second = names[i % COUNT(names)];
            putchar("<=>"[1 + sign(unzStringFileNameCompare(first, second, sensitivity))]);
        }
        putchar('\n');
    }
}

static void read_some(unzFile archive) {
    static char buffer[150000];
    const unsigned limits[] = {2, 100, 20000, sizeof buffer - 600};
    unsigned room = below(limits[below(COUNT(limits))]);
    memset(buffer, '#', room + 600);
    SHOW(unzReadCurrentFile(archive, buffer, room));
    show_bytes("all of the buffer", buffer, room + 600);
    show_progress(archive);
}

void read_at_random(const char *path, unsigned first_seed, unsigned seeds) {
    const char *const names[] = {"text.txt", "TEXT.TXT", "Extras", "extras", "folder", "folder/",
                                 "caf\xe9", "EMPTY", "ledger.txt", "", "stored.bin"};
    for (unsigned number = first_seed; number < first_seed + seeds; number++) {
        memory_file file = load(path);
        zlib_filefunc64_def callbacks = wide_callbacks(&file);
        unzFile archive = number % 2 ? unzOpen(path) : unzOpen2_64("memory", &callbacks);
        unz_file_pos narrow;
        unz64_file_pos wide;
        NEED(archive && !unzGetFilePos(archive, &narrow) && !unzGetFilePos64(archive, &wide));
        seed(number);
        for (int call = 0; call < 150; call++) {
            const char *name = names[below(COUNT(names))];
            switch (below(24)) {
            case 0: SHOW(unzGoToFirstFile(archive)); break;
            case 1: case 2: case 3: case 4: SHOW(unzGoToNextFile(archive)); break;
            case 5: case 6: SHOW(unzLocateFile(archive, name, (int)below(3))); break;
            case 7: SHOW(unzGetFilePos(archive, &narrow)); break;
            case 8: SHOW(unzGetFilePos64(archive, &wide)); break;
            case 9: SHOW(unzGoToFilePos(archive, &narrow)); break;
            case 10: SHOW(unzGoToFilePos64(archive, &wide)); break;
            case 11: SHOW(unzSetOffset(archive, narrow.pos_in_zip_directory + !below(5))); break;
            case 12: SHOW(unzSetOffset64(archive, wide.pos_in_zip_directory)); break;
            case 13: case 14: SHOW(unzOpenCurrentFilePassword(archive, NULL)); break;
            case 15: SHOW(unzOpenCurrentFile2(archive, NULL, NULL, 1)); break;
            case 16: SHOW(unzCloseCurrentFile(archive)); break;
            case 17: show_local_extra(archive, below(12)); break;
            case 18: show_entry(archive, 1); break;
            default: read_some(archive);
            }
            show_place(archive);
        }
        SHOW(unzClose(archive));
        NEED(file.opens == file.closes);
        free(file.bytes);
    }
}
