/* Seeded disorder: ticks at random intervals, and random delays. */
#include "selftest.h"

#include "dev/pit.h"

enum { SHORTEST_TICK = 100, LONGEST_TICK = 900 }; /* in microseconds */
enum { LONGEST_DAWDLE = 2000, DAWDLES_PER_YIELD = 8 };

void (*volatile on_tick)(void);
void (*volatile on_step)(struct trap_frame *frame);

static uint32_t random_state;
static int usual_quantum;
static bool is_jittering;
static struct spinlock pit_lock = SPINLOCK_INIT("jitter"); /* guards is_jittering and the PIT */

/* A counter put through a mixing function, so that any CPU or handler can draw without a lock. */
uint32_t random_below(uint32_t limit)
{
    uint32_t value = __atomic_add_fetch(&random_state, 0x9E3779B9u, __ATOMIC_RELAXED);
    value = (value ^ value >> 16) * 0x85EBCA6Bu;
    value = (value ^ value >> 13) * 0xC2B2AE35u;
    return (value ^ value >> 16) % limit;
}

void dawdle(void)
{
    if (interrupts_are_on() && random_below(DAWDLES_PER_YIELD) == 0)
        scheduler_yield();
    for (volatile uint32_t left = random_below(LONGEST_DAWDLE); left > 0; left--)
        continue;
}

uint64_t deadline_soon(void)
{
    return clock_now() + random_below(LONGEST_TICK) * MICROSECOND;
}

static void trap_watch(struct trap_frame *frame)
{
    void (*step)(struct trap_frame *) = on_step, (*tick)(void) = on_tick;
    if (frame->vector == VECTOR_DEBUG && step != NULL)
        step(frame);
    if ((frame->vector == VECTOR_PIT || frame->vector == VECTOR_TICK) && tick != NULL)
        tick();
    if (frame->vector == VECTOR_PIT) {
        spinlock_acquire(&pit_lock);
        if (is_jittering)
            pit_set_period(SHORTEST_TICK + random_below(LONGEST_TICK - SHORTEST_TICK));
        spinlock_release(&pit_lock);
    }
}

void jitter_start(uint32_t seed)
{
    random_state = seed;
    usual_quantum = scheduler_quantum;
    scheduler_quantum = 1;
    is_jittering = true;
    trap_watcher = trap_watch;
}

void jitter_stop(void)
{
    on_tick = NULL;
    on_step = NULL;
    scheduler_quantum = usual_quantum;
    spinlock_acquire(&pit_lock);
    is_jittering = false;
    trap_watcher = NULL;
    pit_set_period(TICK_MICROSECONDS);
    spinlock_release(&pit_lock);
}
