/* Watches the other functions whose effect depends on the order in which threads call them. Each is one step. */
#include <stdlib.h>

#include "watch.h"

#define NEARBY_STACK 1024

/* `frame` is the stub's: the program's frame pointer, and then the return address into it. */
void library_announce(const uintptr_t *frame, enum library_state state, uintptr_t second)
{
    watch_step(&(struct watch_call){.kind = EVENT_LIBRARY,
                                    .pc = frame[1],
                                    .caller = ((const uintptr_t *)frame[0])[1],
                                    .object = state,
                                    .second = second});
}

/* A seed that is a local of the caller needs no step. Any other may be shared by mistake. */
int __watched_rand_r(unsigned *seed)
{
    struct watch_call call = WATCH_CALL();

    if ((uintptr_t)seed - call.frame > NEARBY_STACK)
        watch_access(&call, EVENT_WRITE, seed, sizeof(*seed));
    return rand_r(seed);
}

/* The stub leaves the stack as it found it and jumps on, so it suits any arguments and any result. */
#define WATCHED(name, state, second)                                                                                   \
    __attribute__((naked)) void __watched_##name(void)                                                                 \
    {                                                                                                                  \
        __asm__("pushl %%ebp; movl %%esp, %%ebp; subl $12, %%esp\n"                                                    \
                "pushl %1; pushl %0; pushl %%ebp; call library_announce\n"                                             \
                "leave; jmp " #name                                                                                    \
                :                                                                                                      \
                : "i"(state), "i"(second));                                                                            \
    }

#define STREAMS(name) WATCHED(name, LIBRARY_STREAMS, 0)
#define RANDOM(name)  WATCHED(name, LIBRARY_RANDOM, 0)

/* These may use any of the program's memory, or affect another thread directly. */
#define ANYWHERE(name) WATCHED(name, LIBRARY_OTHER, WATCH_ANYWHERE)

/* clang-format off */
STREAMS(putchar) STREAMS(putc) STREAMS(fputc) STREAMS(getchar) STREAMS(getc) STREAMS(fgetc) STREAMS(ungetc)
STREAMS(fflush) STREAMS(perror) STREAMS(feof) STREAMS(ferror) STREAMS(fseek) STREAMS(ftell) STREAMS(rewind)
STREAMS(fclose)

RANDOM(rand) RANDOM(srand) RANDOM(random) RANDOM(srandom) RANDOM(drand48) RANDOM(lrand48) RANDOM(mrand48)
RANDOM(srand48)

ANYWHERE(scanf) ANYWHERE(fscanf) ANYWHERE(sscanf) ANYWHERE(getline) ANYWHERE(getdelim) ANYWHERE(dprintf)
ANYWHERE(strtok) ANYWHERE(strtok_r) ANYWHERE(strsep) ANYWHERE(qsort) ANYWHERE(getopt) ANYWHERE(getenv)
ANYWHERE(setenv) ANYWHERE(putenv) ANYWHERE(unsetenv) ANYWHERE(localtime) ANYWHERE(gmtime) ANYWHERE(ctime)
ANYWHERE(asctime) ANYWHERE(pthread_kill) ANYWHERE(pthread_key_create) ANYWHERE(pthread_key_delete)
ANYWHERE(pthread_testcancel) ANYWHERE(signal) ANYWHERE(sigaction) ANYWHERE(sigprocmask) ANYWHERE(pthread_sigmask)
ANYWHERE(fopen) ANYWHERE(sem_open) ANYWHERE(sem_close) ANYWHERE(sem_unlink) ANYWHERE(shm_open)
    /* clang-format on */
