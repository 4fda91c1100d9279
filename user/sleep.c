/* Sleeps for a number of seconds, which may have a fraction. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define SECONDS_LIMIT 1000000

int main(int argc, char *argv[])
{
    char *end = NULL;
    double seconds = argc == 2 ? strtod(argv[1], &end) : 0;
    if (argc != 2 || end == argv[1] || *end != '\0' || !(seconds >= 0 && seconds <= SECONDS_LIMIT)) {
        fprintf(stderr, "usage: sleep SECONDS, from 0 to %d\n", SECONDS_LIMIT);
        return 2;
    }
    struct timespec time = {.tv_sec = (time_t)seconds};
    time.tv_nsec = (long)((seconds - (double)time.tv_sec) * 1e9);
    return nanosleep(&time, NULL) == 0 ? 0 : 1;
}
