/* Threads that tell the kernel nonsense about their steps, and make system calls at random: `wild SEED`. */
#define HAS_OWN_MAIN
#include "../../../lib/abi/event.h"
#include "../../../lib/abi/syscall.h"
#include "cases.h"

enum { CALLS = 60, WORDS = 64 };

static uint32_t seed, words[WORDS];

UNWATCHED static uint32_t draw(uint32_t limit)
{
    seed = seed * 1664525 + 1013904223;
    return (seed >> 8) % limit;
}

UNWATCHED static uint32_t anything(void)
{
    static const uint32_t edges[] = {0, 0xFFFF, 0x100000, 0x3FFFFFFE, 0x7FFFFFFF, 0xEFFFFFFE, 0xFFFFFFFF};
    uint32_t kind = draw(3);

    return kind == 0 ? draw(9) : kind == 1 ? (uintptr_t)&words[draw(4)] : edges[draw(sizeof edges / sizeof *edges)];
}

UNWATCHED static void call(uint32_t number, uint32_t first, uint32_t second, uint32_t third)
{
    __asm__ volatile("int $0x80" : "+a"(number) : "b"(first), "S"(second), "D"(third) : "ecx", "edx", "memory");
}

UNWATCHED static THREAD(babble)
{
    for (int i = 0; i < CALLS; i++) {
        /* Checked locks keep most runs from ending at once in a misuse. */
        struct watch_call step = {.kind = draw(3) == 0 ? EVENT_DONE : draw(EVENT_PENDING + 2),
                                  .flags = (draw(2) ? draw(1 << 14) : 0) | (draw(16) ? FLAG_CHECKED : 0),
                                  .pc = anything(),
                                  .frame = draw(2) ? (uintptr_t)&step : anything(),
                                  .object = anything(),
                                  .other = anything(),
                                  .value = anything(),
                                  .second = anything(),
                                  .result = draw(EVENT_PENDING) << 16 | (draw(2) ? 0 : draw(130)),
                                  .credit = anything()};
        uint32_t number = draw(2) ? SYS_WATCH : SYS_THREAD_CREATE + draw(SYS_WATCH - SYS_THREAD_CREATE);

        if (number == SYS_ALARM) /* which is refused */
            continue;
        for (uint32_t times = draw(8) ? 1 : 4; times > 0; times--)
            call(number, number == SYS_WATCH ? (uintptr_t)&step : anything(), anything(), anything());
        words[draw(8)] = anything();
    }
    return NULL;
}

UNWATCHED int main(int argc, char **argv)
{
    seed = (uint32_t)atoi(argv[argc - 1]) * 2654435761u;
    for (int i = 0; i < 2; i++) {
        lk_lock_create("lock");
        lk_sem_create("semaphore", 1);
        lk_cond_create("condition");
    }
    TOGETHER(babble, babble, babble);
    return 0;
}
