/* The cases print all that the library gives them. run.py runs one binary on Debian's library and
 * on ours, and compares what it printed and the archives that it left. */

#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define BOTH_HEADERS (ZIP_FL_LOCAL | ZIP_FL_CENTRAL)
#define SOME_TIME 1000000000

/* Each line ends with this error if it is set, and then clears it. */
extern zip_error_t *watched;

#define SAY(call) say_number(#call, (long long)(call))
#define SAY_TEXT(call) say_text(#call, call)
#define SAY_MADE(call) say_pointer(#call, call)

long long say_number(const char *label, long long value);
void say_text(const char *label, const char *text);
void *say_pointer(const char *label, void *pointer);
void say_bytes(const char *label, const void *bytes, size_t length);
/* With `exact` 0, it leaves out the compressed size, which depends on the compressor. */
void say_stat(const zip_stat_t *stat, int exact);
/* Reads a file to its end, and closes it. */
void say_file(zip_file_t *file);
void say_entry(zip_t *archive, zip_uint64_t index, zip_flags_t flags, int exact);
/* Opens an archive, and says everything about it. */
void say_archive(const char *path, int exact);

/* Opens and watches an archive. */
zip_t *open_archive(const char *path, int flags);
/* Opens a copy of base.zip. */
zip_t *open_copy(const char *path, int flags);
/* Closes it, or discards it if that fails. */
void close_archive(zip_t *archive);
void discard_archive(zip_t *archive);
void copy_file(const char *from, const char *to);

/* Text that compresses well, up to SAMPLE_LENGTH bytes. */
#define SAMPLE_LENGTH 700000
const char *sample(void);
zip_source_t *sample_source(zip_t *archive, size_t length);

void test_errors(void);
void test_opening(void);
void test_reading(void);
void test_changes(void);
void test_coding(void);
void test_sources(void);
void test_callbacks(void);
void test_random(unsigned seed);

#endif
