/* What the C tests share. A file of cases exports one table, which driver.c lists. */
#ifndef DRIVER_H
#define DRIVER_H

#define _XOPEN_SOURCE 700

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <zipwright.h>

typedef struct {
    const char *name;
    void (*run)(void);
} test_case;

#define CASE(function) {#function, function}
#define END_OF_CASES {NULL, NULL}
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A failed check ends the run, since what follows it would use a bad handle. */
#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define EXPECT(status, call) expect((status), (call), #call, __FILE__, __LINE__)
#define OK(call) EXPECT(ZW_OK, call)
#define INVALID(call) EXPECT(ZW_ERR_INVALID_ARGUMENT, call)

void check(bool passed, const char *text, const char *file, int line);
void expect(zw_status wanted, zw_status got, const char *text, const char *file, int line);

/* Names the row of a table that is being tried, for the message of a failed check. */
void trying(const char *row);

/* Whether the last error's message contains `text`. */
bool message_has(const char *text);

/* Paths in the reference folder, and in a folder that is new for each case. They stay valid until
 * the case ends. */
const char *reference(const char *name);
const char *scratch(const char *name);

typedef struct {
    uint8_t *data;
    size_t size;
} bytes;

/* A file's contents, or those of the original of an entry. They stay valid until the case ends. */
bytes load(const char *path);
bytes original(const char *entry_name);

bool same(bytes expected, const void *data, size_t size);
bool exists(const char *path);
void save(const char *path, const void *data, size_t size);

/* Where `part` first lies in `whole`. It must be there. */
uint8_t *locate(bytes whole, const void *part, size_t size);

/* Zeroed memory that is freed when the case ends. */
void *allocate(size_t size);

#define IMPLODED "pkzip-1.01-implode.zip"
#define LOCKED "pkzip-1.02-implode-password.zip"
#define STORED "pkzip-2.04c-store.zip"

/* These must succeed. The caller frees the archive. */
zw_archive *open_reference(const char *name);
zw_archive *open_bytes(bytes file);
uint64_t index_of(const zw_archive *archive, const char *name);
zw_entry_info entry_named(const zw_archive *archive, const char *name);

/* Reads an entry whole. If that succeeds, the data must be `expected`. */
zw_status read_entry(const zw_archive *archive, const char *name, const zw_read_options *options,
                     bytes expected);

/* A reference archive in which the first byte of an entry's data is wrong. */
bytes damaged(const char *archive_name, const char *entry_name);

#endif
