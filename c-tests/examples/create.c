/* Makes an archive of files and folders: create ARCHIVE PATH... */
#include <stdio.h>

#include <zipwright.h>

int main(int argc, char **argv) {
    if (argc < 3) {
        fprintf(stderr, "usage: %s ARCHIVE PATH...\n", argv[0]);
        return 2;
    }
    zw_writer *writer;
    zw_status status = zw_writer_create_path(argv[1], NULL, &writer);
    for (int i = 2; i < argc && status == ZW_OK; i++) {
        status = zw_writer_add_path(writer, argv[i], NULL, NULL);
    }
    /* Until it is finished, the archive does not replace an earlier one. */
    if (status == ZW_OK) {
        status = zw_writer_finish(writer);
    }

    if (status == ZW_OK) {
        printf("wrote %s\n", argv[1]);
    } else {
        fprintf(stderr, "%s\n", zw_error_message());
    }
    zw_writer_free(writer);
    return status != ZW_OK;
}
