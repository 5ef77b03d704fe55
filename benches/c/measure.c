/* measure REPORT COMMAND...: runs COMMAND and writes "seconds peak-bytes" to REPORT.
 *
 * A child's ru_maxrss starts at the size of the process that forked it, so Python
 * cannot measure a small command itself. This parent is about a megabyte. */
#define _DEFAULT_SOURCE
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        execvp(argv[2], argv + 2);
        perror(argv[2]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
        perror("measure");
        return 126;
    }
    double seconds = now() - start;
    FILE *report = fopen(argv[1], "w");
    if (!report || fprintf(report, "%.6f %ld\n", seconds, usage.ru_maxrss * 1024) < 0 || fclose(report)) {
        perror(argv[1]);
        return 126;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
