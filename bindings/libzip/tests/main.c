/* cases               runs every case in the present folder, which has the inputs in in/
 * cases FIRST COUNT   runs random sequences of calls with these seeds
 * cases show FILE...  says everything about archives */

#include "transcript.h"

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0); /* so that a crash shows where it was */
    if (argc == 1) {
        test_errors();
        test_opening();
        test_reading();
        test_changes();
        test_coding();
        test_sources();
        test_callbacks();
    } else if (strcmp(argv[1], "show") == 0) {
        for (int at = 2; at < argc; at++) say_archive(argv[at], 1);
    } else if (argc == 3) {
        for (int at = 0; at < atoi(argv[2]); at++) test_random((unsigned)(atoi(argv[1]) + at));
    } else {
        return 2;
    }
    return 0;
}
