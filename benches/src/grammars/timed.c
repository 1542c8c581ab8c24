/* Parses standard input twice, and prints the seconds of the second time, and the result. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int yyparse(void);
void *yy_scan_buffer(char *, size_t);
void yy_delete_buffer(void *);
/* Returns the result as a number, and frees it. */
long take_result(void);

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(void) {
    size_t room = 1 << 26;
    char *text = calloc(room, 1);
    size_t length = fread(text, 1, room - 2, stdin);
    for (int round = 0; round < 2; round++) {
        double start = now();
        void *buffer = yy_scan_buffer(text, length + 2);
        if (yyparse()) return 1;
        double seconds = now() - start;
        yy_delete_buffer(buffer);
        long result = take_result();
        free(calloc(1 << 16, 1));
        if (round) printf("%.9f %ld\n", seconds, result);
    }
}
