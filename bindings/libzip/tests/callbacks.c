/* Sources that are functions, and the progress and cancel callbacks. */

#include "transcript.h"

/* A file in memory that can fail at one command. It checks the order of the commands, but does not
 * print them, since the protocol leaves their number open. */
struct device {
    zip_int64_t supports;
    int failing;
    int is_sized, is_open, is_writing, frees;
    struct {
        char bytes[20000];
        zip_uint64_t size, position;
    } old, new;
    zip_error_t error;
};

static zip_int64_t seek(struct device *device, zip_uint64_t *position, zip_uint64_t size,
                        void *data, zip_uint64_t length) {
    zip_int64_t to = zip_source_seek_compute_offset(*position, size, data, length, &device->error);
    if (to >= 0) *position = (zip_uint64_t)to;
    return to < 0 ? -1 : 0;
}

static zip_int64_t serve(void *state, void *data, zip_uint64_t length, zip_source_cmd_t command) {
    struct device *device = state;
    int reads =
        command == ZIP_SOURCE_READ || command == ZIP_SOURCE_SEEK || command == ZIP_SOURCE_TELL;
    int writes = command >= ZIP_SOURCE_COMMIT_WRITE && command <= ZIP_SOURCE_TELL_WRITE;
    if (device->frees || (reads && !device->is_open) || (writes && !device->is_writing)) abort();
    if ((int)command == device->failing) {
        zip_error_set(&device->error, ZIP_ER_TELL, EXDEV);
        return -1;
    }
    zip_stat_t *stat = data;
    zip_file_attributes_t *attributes = data;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS: return device->supports;
    case ZIP_SOURCE_ERROR: return zip_error_to_data(&device->error, data, length);
    case ZIP_SOURCE_OPEN: device->is_open = 1, device->old.position = 0; return 0;
    case ZIP_SOURCE_CLOSE: return device->is_open = 0;
    case ZIP_SOURCE_FREE: device->frees++; return 0;
    case ZIP_SOURCE_READ:
        if (length > 100) length = 100;
        if (length > device->old.size - device->old.position)
            length = device->old.size - device->old.position;
        memcpy(data, device->old.bytes + device->old.position, length);
        device->old.position += length;
        return (zip_int64_t)length;
    case ZIP_SOURCE_STAT:
        stat->valid = ZIP_STAT_MTIME | (device->is_sized ? ZIP_STAT_SIZE : 0);
        stat->mtime = SOME_TIME, stat->size = device->old.size;
        return sizeof *stat;
    case ZIP_SOURCE_GET_FILE_ATTRIBUTES:
        attributes->valid = ZIP_FILE_ATTRIBUTES_HOST_SYSTEM | ZIP_FILE_ATTRIBUTES_ASCII |
                            ZIP_FILE_ATTRIBUTES_EXTERNAL_FILE_ATTRIBUTES;
        attributes->host_system = ZIP_OPSYS_VFAT, attributes->ascii = 1;
        attributes->external_file_attributes = 0x21;
        return sizeof *attributes;
    case ZIP_SOURCE_SEEK:
        return seek(device, &device->old.position, device->old.size, data, length);
    case ZIP_SOURCE_TELL: return (zip_int64_t)device->old.position;
    case ZIP_SOURCE_BEGIN_WRITE:
        device->is_writing = 1, device->new.size = device->new.position = 0;
        return 0;
    case ZIP_SOURCE_WRITE:
        memcpy(device->new.bytes + device->new.position, data, length);
        device->new.position += length;
        if (device->new.position > device->new.size) device->new.size = device->new.position;
        return (zip_int64_t)length;
    case ZIP_SOURCE_SEEK_WRITE:
        return seek(device, &device->new.position, device->new.size, data, length);
    case ZIP_SOURCE_TELL_WRITE: return (zip_int64_t)device->new.position;
    case ZIP_SOURCE_COMMIT_WRITE: device->old = device->new; return device->is_writing = 0;
    case ZIP_SOURCE_ROLLBACK_WRITE: return device->is_writing = 0;
    case ZIP_SOURCE_REMOVE: device->old.size = 0; return 0;
    default: abort();
    }
}

static void load(struct device *device, const char *path, zip_int64_t supports, int failing) {
    *device = (struct device){.supports = supports, .failing = failing, .is_sized = 1};
    FILE *file = fopen(path, "rb");
    device->old.size = fread(device->old.bytes, 1, sizeof device->old.bytes, file);
    fclose(file);
}

static void say_device(const struct device *device) {
    printf("open %d, writing %d, freed %d\n", device->is_open, device->is_writing, device->frees);
}

static void test_entry_function(zip_int64_t supports, int failing, int is_sized) {
    static struct device device;
    char path[40];
    snprintf(path, sizeof path, "function-%lx-%d-%d.zip", (long)supports, failing, is_sized);
    load(&device, "in/text", supports, failing);
    device.is_sized = is_sized;
    zip_t *archive = open_archive(path, ZIP_CREATE);
    SAY(zip_file_add(archive, "entry", zip_source_function(archive, serve, &device), 0));
    say_entry(archive, 0, 0, 1);
    close_archive(archive);
    say_device(&device);
}

static void test_archive_function(zip_int64_t supports, int failing) {
    static struct device device;
    zip_error_t error;
    zip_error_init(watched = &error);
    printf("archive function %lx failing %d\n", (long)supports, failing);
    load(&device, "in/base.zip", supports, failing);
    zip_source_t *source = zip_source_function_create(serve, &device, &error);
    zip_t *archive = SAY_MADE(zip_open_from_source(source, 0, &error));
    watched = NULL;
    if (archive) {
        watched = zip_get_error(archive);
        say_file(zip_fopen_index(archive, 0, 0));
        SAY(zip_delete(archive, 1));
        close_archive(archive);
    } else {
        zip_source_free(source);
    }
    say_device(&device);
    zip_error_fini(&error);
    char path[40];
    snprintf(path, sizeof path, "device-%lx-%d.zip", (long)supports, failing);
    FILE *file = fopen(path, "wb");
    fwrite(device.old.bytes, 1, device.old.size, file);
    fclose(file);
}

struct observer {
    double last;
    int calls, is_ordered, cancels_at, releases;
};
static struct observer bare;

static void note(struct observer *observer, double done) {
    observer->is_ordered &= observer->calls++ ? done > observer->last && done <= 1 : done == 0;
    observer->last = done;
}

static void on_bare_progress(double done) { note(&bare, done); }

static void on_progress(zip_t *archive, double done, void *state) {
    if (!zip_get_name(archive, 0, 0)) abort();
    note(state, done);
}

static int on_cancel(zip_t *archive, void *state) {
    (void)archive;
    return --((struct observer *)state)->cancels_at == 0;
}

static void release(void *state) { ((struct observer *)state)->releases++; }

static void test_observers(const char *path, int cancels_at) {
    struct observer observer = {.is_ordered = 1, .cancels_at = cancels_at};
    zip_t *archive = open_copy(path, 0);
    SAY(zip_file_add(archive, "new", sample_source(archive, 200000), 0));
    for (int twice = 0; twice < 2; twice++) {
        SAY(zip_register_progress_callback_with_state(archive, 0.01, on_progress, release,
                                                      &observer));
        SAY(zip_register_cancel_callback_with_state(archive, on_cancel, release, &observer));
        SAY(observer.releases);
    }
    close_archive(archive);
    SAY(observer.is_ordered);
    SAY(observer.releases);
    if (!cancels_at) SAY(observer.calls > 5 && observer.last > 0.98);
}

void test_callbacks(void) {
    const zip_int64_t described = ZIP_SOURCE_SUPPORTS_READABLE |
                                  ZIP_SOURCE_MAKE_COMMAND_BITMASK(ZIP_SOURCE_GET_FILE_ATTRIBUTES);
    test_entry_function(described, -1, 1);
    test_entry_function(described, -1, 0);
    test_entry_function(-1, -1, 1);
    const int reading[] = {ZIP_SOURCE_OPEN, ZIP_SOURCE_READ, ZIP_SOURCE_STAT};
    const int writing[] = {-1, ZIP_SOURCE_SEEK, ZIP_SOURCE_BEGIN_WRITE, ZIP_SOURCE_WRITE,
                           ZIP_SOURCE_COMMIT_WRITE};
    for (size_t at = 0; at < COUNT(reading); at++) {
        test_entry_function(described, reading[at], 1);
        test_archive_function(ZIP_SOURCE_SUPPORTS_WRITABLE, reading[at]);
    }
    for (size_t at = 0; at < COUNT(writing); at++)
        test_archive_function(ZIP_SOURCE_SUPPORTS_WRITABLE, writing[at]);
    test_archive_function(ZIP_SOURCE_SUPPORTS_SEEKABLE, -1);
    test_archive_function(ZIP_SOURCE_SUPPORTS_READABLE, -1);

    test_observers("observed.zip", 0);
    test_observers("cancelled-at-once.zip", 1);
    test_observers("cancelled-later.zip", 5);
    zip_t *archive = open_copy("observed-bare.zip", 0);
    bare.is_ordered = 1;
    zip_register_progress_callback(archive, on_bare_progress);
    SAY(zip_delete(archive, 1));
    close_archive(archive);
    SAY(bare.is_ordered && bare.calls > 5 && bare.last > 0.98);
}
