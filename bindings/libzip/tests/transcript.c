#include "transcript.h"

zip_error_t *watched;

static void end_line(void) {
    if (watched && zip_error_code_zip(watched)) {
        printf(" ! %d %s", zip_error_code_zip(watched), zip_error_strerror(watched));
        zip_error_set(watched, 0, 0);
    }
    putchar('\n');
}

long long say_number(const char *label, long long value) {
    printf("%s = %lld", label, value);
    end_line();
    return value;
}

void say_bytes(const char *label, const void *bytes, size_t length) {
    printf("%s = %s", label, bytes ? "\"" : "NULL");
    for (size_t at = 0; bytes && at < length; at++) {
        unsigned char byte = ((const unsigned char *)bytes)[at];
        printf(byte < 32 || byte > 126 ? "\\x%02x" : "%c", byte);
    }
    end_line();
}

void say_text(const char *label, const char *text) {
    say_bytes(label, text, text ? strlen(text) : 0);
}

void *say_pointer(const char *label, void *pointer) {
    say_number(label, pointer != NULL);
    return pointer;
}

void say_stat(const zip_stat_t *stat, int exact) {
    printf("valid %x", (unsigned)stat->valid);
    if (stat->valid & ZIP_STAT_INDEX) printf(" index %ld", (long)stat->index);
    if (stat->valid & ZIP_STAT_SIZE) printf(" size %ld", (long)stat->size);
    if (stat->valid & ZIP_STAT_COMP_SIZE && exact) printf(" packed %ld", (long)stat->comp_size);
    if (stat->valid & ZIP_STAT_CRC) printf(" crc %08x", stat->crc);
    if (stat->valid & ZIP_STAT_COMP_METHOD) printf(" method %d", stat->comp_method);
    if (stat->valid & ZIP_STAT_ENCRYPTION_METHOD) printf(" cipher %x", stat->encryption_method);
    int is_now = labs((long)(time(NULL) - stat->mtime)) < 3600;
    if (stat->valid & ZIP_STAT_MTIME) printf(" time %ld", is_now ? 0 : (long)stat->mtime);
    say_text(" name", stat->valid & ZIP_STAT_NAME ? stat->name : NULL);
}

void say_file(zip_file_t *file) {
    static unsigned char buffer[30000];
    if (!SAY_MADE(file)) return;
    unsigned long total = 0, hash = 0;
    zip_int64_t count;
    while ((count = zip_fread(file, buffer, sizeof buffer)) > 0)
        for (zip_int64_t at = 0; at < count; at++, total++) hash = hash * 31 + buffer[at];
    printf("%lu bytes, hash %lx, then %d, %s\n", total, hash, (int)count, zip_file_strerror(file));
    SAY(zip_fclose(file));
}

void say_entry(zip_t *archive, zip_uint64_t index, zip_flags_t flags, int exact) {
    zip_stat_t stat;
    if (SAY(zip_stat_index(archive, index, flags, &stat)) != 0) return;
    say_stat(&stat, exact);
    SAY_TEXT(zip_get_name(archive, index, flags | ZIP_FL_ENC_RAW));
    SAY_TEXT(zip_get_name(archive, index, flags | ZIP_FL_ENC_STRICT));
    SAY(zip_name_locate(archive, stat.name, flags));
    zip_uint32_t length = 0, attributes = 0;
    const char *comment = zip_file_get_comment(archive, index, &length, flags);
    say_bytes("comment", comment, length);
    zip_uint8_t host = 0;
    SAY(zip_file_get_external_attributes(archive, index, flags, &host, &attributes));
    printf("host %d, attributes %x\n", host, attributes);
    const zip_flags_t headers[] = {ZIP_FL_CENTRAL, ZIP_FL_LOCAL, BOTH_HEADERS};
    for (size_t side = 0; side < COUNT(headers); side++) {
        zip_flags_t where = flags | headers[side];
        long long count = SAY(zip_file_extra_fields_count(archive, index, where));
        for (zip_uint16_t nth = 0; nth < count; nth++) {
            zip_uint16_t id = 0, size = 0;
            const void *data = zip_file_extra_field_get(archive, index, nth, &id, &size, where);
            printf("%04x", id);
            say_bytes("", data, size);
        }
    }
}

void say_archive(const char *path, int exact) {
    zip_t *archive = open_archive(path, ZIP_RDONLY);
    if (!archive) return;
    SAY_TEXT(zip_get_archive_comment(archive, NULL, 0));
    zip_set_default_password(archive, "secret");
    for (long long index = 0, count = SAY(zip_get_num_entries(archive, 0)); index < count;
         index++) {
        say_entry(archive, (zip_uint64_t)index, 0, exact);
        say_file(zip_fopen_index(archive, (zip_uint64_t)index, 0));
    }
    discard_archive(archive);
}

zip_t *open_archive(const char *path, int flags) {
    int code = -1;
    zip_t *archive = zip_open(path, flags, &code);
    printf("zip_open(%s, %d) = %d, code %d\n", path ? path : "NULL", flags, !!archive, code);
    watched = archive ? zip_get_error(archive) : NULL;
    return archive;
}

zip_t *open_copy(const char *path, int flags) {
    copy_file("in/base.zip", path);
    return open_archive(path, flags);
}

void close_archive(zip_t *archive) {
    watched = NULL;
    if (SAY(zip_close(archive)) == 0) return;
    SAY_TEXT(zip_strerror(archive));
    zip_discard(archive);
}

void discard_archive(zip_t *archive) {
    watched = NULL;
    zip_discard(archive);
}

void copy_file(const char *from, const char *to) {
    char buffer[4096];
    FILE *in = fopen(from, "rb"), *out = fopen(to, "wb");
    if (!in || !out) abort();
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, in)) > 0;)
        fwrite(buffer, 1, count, out);
    fclose(in);
    fclose(out);
}

const char *sample(void) {
    static char text[SAMPLE_LENGTH];
    if (!text[0])
        for (size_t at = 0; at < sizeof text; at++)
            text[at] = (char)('a' + (at % 7 + at / 999) % 26);
    return text;
}

zip_source_t *sample_source(zip_t *archive, size_t length) {
    return zip_source_buffer(archive, sample(), length, 0);
}
