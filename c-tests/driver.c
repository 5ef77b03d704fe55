/* Runs the C tests: driver REFERENCE_FOLDER [PART_OF_A_CASE_NAME] */
#include "driver.h"

#include <ctype.h>
#include <ftw.h>
#include <sys/stat.h>

extern const test_case reading_cases[], bad_input_cases[], extracting_cases[], writing_cases[];
extern const test_case method_cases[], oddity_cases[];
extern const test_case output_cases[];
extern const test_case placing_cases[], streaming_cases[];
extern const test_case cipher_cases[], encoding_cases[];
extern const test_case editing_cases[];

static const test_case *const tables[] = {
    editing_cases,
    cipher_cases, encoding_cases,
    output_cases,
    method_cases, oddity_cases, streaming_cases,
    reading_cases, bad_input_cases, extracting_cases, placing_cases, writing_cases,
};

static const char *reference_folder, *current_case, *current_row;
static char *scratch_folder;
static void *allocations[4096];
static size_t allocation_count;

void check(bool passed, const char *text, const char *file, int line) {
    if (!passed) {
        fprintf(stderr, "%s:%d: %s %s: failed: %s\nlast error: %s\n", file, line, current_case,
                current_row, text, zw_error_message());
        exit(1);
    }
}

void expect(zw_status wanted, zw_status got, const char *text, const char *file, int line) {
    if (got != wanted) {
        fprintf(stderr, "status %d, not %d\n", (int)got, (int)wanted);
    }
    check(got == wanted, text, file, line);
}

void trying(const char *row) { current_row = row; }

bool message_has(const char *text) { return strstr(zw_error_message(), text) != NULL; }

void *allocate(size_t size) {
    void *memory = calloc(size ? size : 1, 1);
    CHECK(memory && allocation_count < COUNT(allocations));
    return allocations[allocation_count++] = memory;
}

static char *join(const char *folder, const char *name) {
    char *path = allocate(strlen(folder) + strlen(name) + 2);
    return strcat(strcat(strcpy(path, folder), "/"), name);
}

const char *reference(const char *name) { return join(reference_folder, name); }

const char *scratch(const char *name) { return join(scratch_folder, name); }

bytes load(const char *path) {
    struct stat about;
    FILE *file = fopen(path, "rb");
    CHECK(file && fstat(fileno(file), &about) == 0);
    bytes contents = {allocate((size_t)about.st_size), (size_t)about.st_size};
    CHECK(fread(contents.data, 1, contents.size, file) == contents.size && fclose(file) == 0);
    return contents;
}

bytes original(const char *entry_name) {
    char *path = join(reference("originals"), entry_name);
    /* The DOS build of Info-ZIP wrote the names in lower case. */
    for (char *c = path + strlen(path) - strlen(entry_name); *c; c++) {
        *c = (char)toupper((unsigned char)*c);
    }
    return load(path);
}

bool same(bytes expected, const void *data, size_t size) {
    return size == expected.size && (size == 0 || memcmp(data, expected.data, size) == 0);
}

bool exists(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0;
}

void save(const char *path, const void *data, size_t size) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

uint8_t *locate(bytes whole, const void *part, size_t size) {
    size_t at = 0;
    while (at + size <= whole.size && memcmp(whole.data + at, part, size) != 0) {
        at++;
    }
    CHECK(at + size <= whole.size);
    return whole.data + at;
}

static int remove_one(const char *path, const struct stat *about, int type, struct FTW *place) {
    (void)about, (void)type, (void)place;
    return remove(path);
}

static void run_case(const test_case *test) {
    const char *temporary = getenv("TMPDIR");
    current_case = test->name;
    current_row = "";
    scratch_folder = join(temporary ? temporary : "/tmp", "zipwright-XXXXXX");
    CHECK(mkdtemp(scratch_folder) != NULL);
    test->run();
    CHECK(nftw(scratch_folder, remove_one, 16, FTW_DEPTH | FTW_PHYS) == 0);
    while (allocation_count > 0) {
        free(allocations[--allocation_count]);
    }
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: %s REFERENCE_FOLDER [PART_OF_A_CASE_NAME]\n", argv[0]);
        return 2;
    }
    reference_folder = argv[1];
    int passed = 0;
    for (size_t i = 0; i < COUNT(tables); i++) {
        for (const test_case *test = tables[i]; test->name; test++) {
            if (argc == 2 || strstr(test->name, argv[2])) {
                run_case(test);
                passed++;
            }
        }
    }
    printf("%d cases passed\n", passed);
    return passed == 0;
}
