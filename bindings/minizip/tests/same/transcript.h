/* One test body for both libraries. It prints what each call gives, and run.sh compares the two
 * transcripts. */
#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include <minizip/mztools.h>
#include <minizip/unzip.h>
#include <minizip/zip.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The original exports this, and leaves it out of its header. */
zipFile zipOpen3(const void *, int, zipcharpc *, zlib_filefunc64_32_def *);

#define COUNT(array) (sizeof(array) / sizeof *(array))
/* Prints a call with its result, and gives the result. */
#define SHOW(call) show(#call, (long long)(call))
/* Stops the test unless `condition` holds. */
#define NEED(condition) need(condition, #condition, __FILE__, __LINE__)

long long show(const char *what, long long value);
void need(int holds, const char *what, const char *file, int line);
void show_bytes(const char *what, const void *bytes, size_t size);
/* With `packing`, also what depends on how Deflate happened to pack the data. */
void show_entry(unzFile archive, int packing);
/* Reads the open entry to its end or its first error, and closes it. */
void show_contents(unzFile archive, unsigned piece);
/* Passes over the contents of encrypted entries. */
void show_archive(const char *path, int packing);

void seed(unsigned value);
unsigned below(unsigned limit);
enum { SAMPLE_SIZE = 700000 };
/* SAMPLE_SIZE bytes each, always the same. */
const char *text_sample(void);
const char *noise_sample(void);

/* A file in memory, whose calls can be made to fail. */
typedef struct {
    unsigned char *bytes;
    size_t size, position;
    size_t capacity; /* Writes past this fail, unless it is 0. */
    int mode, opens, closes;
    int refuses_open, refuses_read, refuses_close;
} memory_file;

zlib_filefunc_def narrow_callbacks(memory_file *file);
zlib_filefunc64_def wide_callbacks(memory_file *file);
memory_file load(const char *path);
void save(const char *path, const void *bytes, size_t size);

void add(zipFile archive, const char *name, int method, const void *data, unsigned size);

void make_inputs(void);
void read_archive(const char *path);
void read_wrongly(const char *inputs);
void read_at_random(const char *path, unsigned first_seed, unsigned seeds);
void test_callbacks(const char *inputs);
void test_writing(const char *inputs);
void copy_raw(const char *from, const char *to);
void write_at_random(unsigned seeds);
void test_repair(const char *inputs);

/* `folder`/`name`, good until the next call. */
const char *in(const char *folder, const char *name);

#endif
