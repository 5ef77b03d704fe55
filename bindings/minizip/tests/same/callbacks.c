/* ioapi.h, and archives behind callbacks. */
#include "transcript.h"

static void use_table(zlib_filefunc64_32_def table) {
    char bytes[8] = "";
    for (int mode = 0; mode < 16; mode++) {
        remove("probe");
        voidpf stream = ZOPEN64(table, "probe", mode);
        if (SHOW(stream != NULL)) SHOW(ZCLOSE64(table, stream));
    }
    SHOW(ZOPEN64(table, NULL, ZLIB_FILEFUNC_MODE_READ) != NULL);
    voidpf stream = ZOPEN64(table, "probe", ZLIB_FILEFUNC_MODE_WRITE | ZLIB_FILEFUNC_MODE_CREATE);
    SHOW(ZWRITE64(table, stream, "abcdef", 6));
    SHOW(ftell((FILE *)stream));
    SHOW(ZREAD64(table, stream, bytes, 1));
    SHOW(ZERROR64(table, stream) != 0);
    SHOW(ZCLOSE64(table, stream));

    stream = ZOPEN64(table, "probe", ZLIB_FILEFUNC_MODE_READ);
    for (int origin = 0; origin < 4; origin++) {
        SHOW(ZSEEK64(table, stream, 1, origin));
        SHOW(ZREAD64(table, stream, bytes, 2));
        SHOW(ZTELL64(table, stream));
        puts(bytes);
    }
    SHOW(ZSEEK64(table, stream, (ZPOS64_T)-2, ZLIB_FILEFUNC_SEEK_END));
    SHOW(ZTELL64(table, stream));
    SHOW(ZSEEK64(table, stream, (ZPOS64_T)-2, ZLIB_FILEFUNC_SEEK_SET));
    SHOW(ZERROR64(table, stream));
    SHOW(ZCLOSE64(table, stream));
}

static void show_file(const memory_file *file) {
    printf("mode %d, %d opens, %d closes\n", file->mode, file->opens, file->closes);
    show_bytes("file", file->bytes, file->size);
}

static void show_first(unzFile archive) {
    if (!SHOW(archive != NULL)) return;
    show_entry(archive, 1);
    SHOW(unzOpenCurrentFile(archive));
    show_contents(archive, 999);
    SHOW(unzClose(archive));
}

static void write_and_read_memory(void) {
    memory_file file = {0};
    zlib_filefunc_def narrow = narrow_callbacks(&file);
    zlib_filefunc64_def wide = wide_callbacks(&file);
    zlib_filefunc64_32_def either;
    fill_zlib_filefunc64_32_def_from_filefunc32(&either, &narrow);
    for (int turn = 0; turn < 9; turn++) {
        const char *comment = "unset";
        int append = turn / 3;
        zipFile archive = turn % 3 == 0   ? zipOpen2("memory", append, &comment, &narrow)
                          : turn % 3 == 1 ? zipOpen2_64("memory", append, &comment, &wide)
                                          : zipOpen3("memory", append, &comment, &either);
        puts(comment ? comment : "no comment");
        add(archive, "entry", 0, noise_sample(), turn % 2 ? SAMPLE_SIZE : 100);
        show_file(&file);
        SHOW(zipClose(archive, turn == 7 ? comment : turn == 8 ? NULL : "A comment"));
        show_file(&file);
        show_first(turn % 2 ? unzOpen2("memory", &narrow) : unzOpen2_64("memory", &wide));
        show_file(&file);
    }
    free(file.bytes);
}

static void fail_callbacks(const char *inputs) {
    memory_file file = load(in(inputs, "mixed.zip"));
    zlib_filefunc64_def wide = wide_callbacks(&file);
    char byte;
    for (int turn = 0; turn < 2; turn++) {
        file.refuses_open = turn == 0;
        file.refuses_read = turn == 1;
        SHOW(unzOpen2_64("memory", &wide) != NULL);
        SHOW(zipOpen2_64("memory", APPEND_STATUS_ADDINZIP, NULL, &wide) != NULL);
        show_file(&file);
    }

    file.refuses_read = 0;
    unzFile reader = unzOpen2_64("memory", &wide);
    SHOW(unzGoToNextFile(reader));
    file.refuses_read = 1;
    SHOW(unzOpenCurrentFile(reader) != UNZ_OK);
    SHOW(unzReadCurrentFile(reader, &byte, 1));
    file.refuses_close = 1;
    SHOW(unzClose(reader));
    SHOW(zipClose(zipOpen2_64("memory", APPEND_STATUS_CREATE, NULL, &wide), NULL));

    /* The disk fills: in the data, then in the directory. */
    file.refuses_read = file.refuses_close = 0;
    for (file.capacity = 500; file.capacity <= 1050; file.capacity += 550) {
        zipFile writer = zipOpen2_64("memory", APPEND_STATUS_CREATE, NULL, &wide);
        SHOW(zipOpenNewFileInZip(writer, "a", NULL, NULL, 0, NULL, 0, NULL, 0, 0));
        SHOW(zipWriteInFileInZip(writer, noise_sample(), 1000));
        SHOW(zipCloseFileInZip(writer));
        int closed = zipClose(writer, NULL);
        if (file.capacity > 1000) SHOW(closed);
    }
    NEED(file.opens == file.closes);
    free(file.bytes);
}

void test_callbacks(const char *inputs) {
    zlib_filefunc_def narrow;
    zlib_filefunc64_32_def either;
    memset(&either, 0, sizeof either);
    fill_fopen64_filefunc(&either.zfile_func64);
    use_table(either);
    show_first(unzOpen2_64(in(inputs, "mixed.zip"), &either.zfile_func64));

    fill_fopen_filefunc(&narrow);
    fill_zlib_filefunc64_32_def_from_filefunc32(&either, &narrow);
    SHOW(either.zfile_func64.zopen64_file || either.zfile_func64.zseek64_file || narrow.opaque);
    use_table(either);
    show_first(unzOpen2(in(inputs, "mixed.zip"), &narrow));
    show_first(unzOpen2(in(inputs, "mixed.zip"), NULL));
    show_first(unzOpen2_64(in(inputs, "mixed.zip"), NULL));

    write_and_read_memory();
    fail_callbacks(inputs);
}
