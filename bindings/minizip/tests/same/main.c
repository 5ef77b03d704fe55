/* transcript inputs                    makes the test archives in the working folder
 * transcript calls INPUTS ARCHIVE...   prints the transcript, writing in the working folder
 * transcript show ARCHIVE...           prints what the archives hold
 * transcript library                   says which library is loaded */
#include "transcript.h"

extern const char unz_copyright[], zip_copyright[];

static void make_all_calls(const char *inputs, int count, char **archives) {
    const char *const made[] = {"mixed.zip", "stub.zip", "glued.zip"};
    const char *asked = getenv("MINIZIP_SEEDS");
    unsigned seeds = asked ? (unsigned)atoi(asked) : 8;
    for (unsigned i = 0; i < COUNT(made); i++) {
        read_archive(in(inputs, made[i]));
        read_at_random(in(inputs, made[i]), i * seeds, seeds);
    }
    for (int i = 0; i < count; i++) {
        read_archive(archives[i]);
        if (!strstr(archives[i], "password")) read_at_random(archives[i], (unsigned)i, 1);
        copy_raw(archives[i], "copy");
    }
    read_archive(in(inputs, "damaged.zip"));
    read_wrongly(inputs);
    test_callbacks(inputs);
    test_writing(inputs);
    write_at_random(2 * seeds);
    test_repair(inputs);
}

int main(int argc, char **argv) {
    NEED(argc > 1);
    if (!strcmp(argv[1], "inputs")) {
        make_inputs();
    } else if (!strcmp(argv[1], "calls") && argc > 2) {
        make_all_calls(argv[2], argc - 3, argv + 3);
    } else if (!strcmp(argv[1], "show")) {
        for (int i = 2; i < argc; i++) show_archive(argv[i], 0);
    } else {
        NEED(!strcmp(argv[1], "library"));
        printf("%.9s %.9s\n", unz_copyright, zip_copyright);
    }
    return 0;
}
