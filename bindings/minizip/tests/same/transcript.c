/* Printing results, and the data that the tests use. */
#include "transcript.h"

long long show(const char *what, long long value) {
    printf("%s = %lld\n", what, value);
    return value;
}

void need(int holds, const char *what, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    exit(1);
}

void show_bytes(const char *what, const void *bytes, size_t size) {
    printf("%s: %zu bytes, CRC %08lx\n", what, size, crc32(0, bytes, (uInt)size));
}

void show_entry(unzFile archive, int packing) {
    unz_file_info64 info;
    char name[300] = "", extra[300] = "", comment[300] = "";
    if (SHOW(unzGetCurrentFileInfo64(archive, &info, name, 299, extra, 300, comment, 299))) return;
    const tm_unz *time = &info.tmu_date;
    printf("'%s' (%lu) '%s' (%lu) made by %lu needs %lu flags %lx method %lu\n", name,
           info.size_filename, comment, info.size_file_comment, info.version, info.version_needed,
           info.flag, info.compression_method);
    printf("time %lx %u-%u-%u %u:%u:%u CRC %lx size %llu disk %lu attributes %lx %lx extra %lu\n",
           info.dosDate, time->tm_year, time->tm_mon, time->tm_mday, time->tm_hour, time->tm_min,
           time->tm_sec, info.crc, info.uncompressed_size, info.disk_num_start, info.internal_fa,
           info.external_fa, info.size_file_extra);
    show_bytes("central extra", extra, sizeof extra);
    if (packing || info.compression_method == 0) SHOW(info.compressed_size);
}

void show_contents(unzFile archive, unsigned piece) {
    char *buffer = malloc(piece);
    uLong crc = 0, size = 0, reads = 0;
    int count;
    while ((count = unzReadCurrentFile(archive, buffer, piece)) > 0) {
        crc = crc32(crc, (Bytef *)buffer, (uInt)count);
        size += (uLong)count;
        reads++;
    }
    free(buffer);
    printf("%lu reads gave %lu bytes, CRC %08lx, then %d\n", reads, size, crc, count);
    SHOW(unzCloseCurrentFile(archive));
}

void show_archive(const char *path, int packing) {
    unzFile archive = unzOpen(path);
    printf("== %s\n", path);
    if (!SHOW(archive != NULL)) return;
    char comment[100] = "";
    SHOW(unzGetGlobalComment(archive, comment, 99));
    puts(comment);
    do {
        unz_file_info info;
        show_entry(archive, packing);
        if (unzGetCurrentFileInfo(archive, &info, NULL, 0, NULL, 0, NULL, 0)) break;
        if (info.flag & 1 || SHOW(unzOpenCurrentFile(archive))) continue;
        show_contents(archive, 100000);
    } while (!SHOW(unzGoToNextFile(archive)));
    SHOW(unzClose(archive));
}

static unsigned long long step(unsigned long long *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return *state >> 33;
}

static unsigned long long state;

void seed(unsigned value) {
    printf("== seed %u\n", value);
    state = value;
}

unsigned below(unsigned limit) {
    return (unsigned)(step(&state) % limit);
}

const char *text_sample(void) {
    static char text[SAMPLE_SIZE + 32];
    unsigned long long own = 1;
    if (!*text)
        for (int at = 0; at < SAMPLE_SIZE;)
            at += sprintf(text + at, "row %d\n", (int)(step(&own) % 500));
    return text;
}

const char *noise_sample(void) {
    static char noise[SAMPLE_SIZE], is_made;
    unsigned long long own = 2;
    for (int at = 1; !is_made && at < SAMPLE_SIZE; at++) noise[at] = (char)step(&own);
    is_made = 1;
    return noise;
}

const char *in(const char *folder, const char *name) {
    static char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

void add(zipFile archive, const char *name, int method, const void *data, unsigned size) {
    const zip_fileinfo info = {{30, 20, 10, 9, 2, 1999}, 0, 0, 0x20};
    NEED(!zipOpenNewFileInZip(archive, name, &info, NULL, 0, NULL, 0, NULL, method, 6));
    NEED(!zipWriteInFileInZip(archive, data, size));
    NEED(!zipCloseFileInZip(archive));
}
