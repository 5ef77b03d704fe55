/* A file in memory, behind both widths of callback. */
#include "transcript.h"

static voidpf open_wide(voidpf opaque, const void *name, int mode) {
    memory_file *file = opaque;
    NEED(!strcmp(name, "memory"));
    if (file->refuses_open) return NULL;
    file->mode = mode;
    file->opens++;
    file->position = 0;
    if (mode & ZLIB_FILEFUNC_MODE_CREATE) file->size = 0;
    return &file->position;
}

static voidpf open_narrow(voidpf opaque, const char *name, int mode) {
    return open_wide(opaque, name, mode);
}

static memory_file *opened(voidpf opaque, voidpf stream) {
    memory_file *file = opaque;
    NEED(stream == &file->position && file->opens > file->closes);
    return file;
}

static uLong read_memory(voidpf opaque, voidpf stream, void *buffer, uLong size) {
    memory_file *file = opened(opaque, stream);
    if (file->refuses_read || file->position >= file->size) return 0;
    if (size > file->size - file->position) size = file->size - file->position;
    memcpy(buffer, file->bytes + file->position, size);
    file->position += size;
    return size;
}

static uLong write_memory(voidpf opaque, voidpf stream, const void *data, uLong size) {
    memory_file *file = opened(opaque, stream);
    size_t end = file->position + size;
    if (size == 0 || (file->capacity && end > file->capacity)) return 0;
    if (end > file->size) file->bytes = realloc(file->bytes, file->size = end);
    memcpy(file->bytes + file->position, data, size);
    file->position = end;
    return size;
}

static ZPOS64_T tell_wide(voidpf opaque, voidpf stream) {
    return opened(opaque, stream)->position;
}

static long tell_narrow(voidpf opaque, voidpf stream) {
    return (long)tell_wide(opaque, stream);
}

static long seek_wide(voidpf opaque, voidpf stream, ZPOS64_T offset, int origin) {
    memory_file *file = opened(opaque, stream);
    const size_t bases[] = {0, file->position, file->size};
    if (bases[origin] + offset > file->size) return -1;
    file->position = bases[origin] + offset;
    return 0;
}

static long seek_narrow(voidpf opaque, voidpf stream, uLong offset, int origin) {
    return seek_wide(opaque, stream, offset, origin);
}

static int close_memory(voidpf opaque, voidpf stream) {
    memory_file *file = opened(opaque, stream);
    file->closes++;
    return file->refuses_close;
}

static int has_error(voidpf opaque, voidpf stream) {
    return opened(opaque, stream)->refuses_read;
}

zlib_filefunc_def narrow_callbacks(memory_file *file) {
    return (zlib_filefunc_def){open_narrow, read_memory,  write_memory, tell_narrow,
                               seek_narrow, close_memory, has_error,    file};
}

zlib_filefunc64_def wide_callbacks(memory_file *file) {
    return (zlib_filefunc64_def){open_wide, read_memory,  write_memory, tell_wide,
                                 seek_wide, close_memory, has_error,    file};
}

memory_file load(const char *path) {
    memory_file file = {0};
    FILE *stream = fopen(path, "rb");
    NEED(stream && !fseek(stream, 0, SEEK_END));
    file.size = (size_t)ftell(stream);
    file.bytes = malloc(file.size + 1);
    rewind(stream);
    NEED(fread(file.bytes, 1, file.size, stream) == file.size && !fclose(stream));
    return file;
}

void save(const char *path, const void *bytes, size_t size) {
    FILE *stream = fopen(path, "wb");
    NEED(stream && fwrite(bytes, 1, size, stream) == size && !fclose(stream));
}
