/* The few kernel functions that the grader stands in for. The linker sends each call of NAME to __wrap_NAME. */
#include "actor.h"

#include "base/format.h"
#include "base/string.h"
#include "check/locks.h"
#include "dev/console.h"
#include "dev/power.h"
#include "mm/heap.h"
#include "sched/timeout.h"

#define HOOK(function) typeof(function) __wrap_##function, __real_##function

enum { ARENA_SIZE = 16384, POLL_LOOPS = 3, POLL_STEPS = 200 };

bool is_grading;
uint64_t clock_reading;

/* The student's heap. Blocks are never reused, and all go when the schedule ends. */
static struct arena {
    size_t used;
    char bytes[ARENA_SIZE] __attribute__((aligned(16)));
} arena, saved_arenas[2];
static char *saved_data[2];

HOOK(heap_alloc);
void *__wrap_heap_alloc(size_t size)
{
    if (running == NULL)
        return __real_heap_alloc(size);
    if (size > ARENA_SIZE - arena.used)
        return NULL;
    void *block = memset(arena.bytes + arena.used, 0, size);
    arena.used += ROUND_UP(size, 16);
    return block;
}

HOOK(heap_free);
void __wrap_heap_free(void *block)
{
    if (running == NULL)
        __real_heap_free(block);
}

void snapshot_save(enum snapshot which)
{
    size_t size = (size_t)(solution_data_end - solution_data_start);
    if (saved_data[which] == NULL)
        saved_data[which] = heap_alloc(size);
    ASSERT(saved_data[which] != NULL);
    memcpy(saved_data[which], solution_data_start, size);
    saved_arenas[which] = arena;
}

void snapshot_restore(enum snapshot which)
{
    memcpy(solution_data_start, saved_data[which], (size_t)(solution_data_end - solution_data_start));
    arena.used = saved_arenas[which].used;
    memcpy(arena.bytes, saved_arenas[which].bytes, arena.used);
}

/* Actors stay out of the run queue, so one that could run counts as running. */
HOOK(scheduler_make_ready);
void __wrap_scheduler_make_ready(struct thread *thread)
{
    if (running == NULL) {
        __real_scheduler_make_ready(thread);
    } else {
        thread->state = THREAD_RUNNING;
        if (thread != running->thread)
            record_note("wakes %s", thread->name);
    }
}

/* Leaves the CPU as the scheduler would: the state of interrupts goes with the thread, and scheduler_lock stays. */
static void cpu_give_up(void)
{
    struct actor *self = running;
    bool interrupts_were_on = current_cpu()->interrupts_were_on;
    check_switch(current_cpu());
    current_cpu()->interrupts_were_on = false;
    spinlock_release(&scheduler_lock);
    self->now.is_asleep = true;
    actor_give_way(false);
    self->now.is_asleep = false;
    spinlock_acquire(&scheduler_lock);
    current_cpu()->interrupts_were_on = interrupts_were_on;
}

HOOK(scheduler_switch);
void __wrap_scheduler_switch(void)
{
    if (running == NULL) {
        __real_scheduler_switch();
        return;
    }
    struct thread *thread = running->thread;
    if (thread->state != THREAD_BLOCKED)
        fail("wakeup", "%c leaves its CPU without being blocked, so nothing will bring it back", running->now.name);
    if (thread->waiting_on != NULL && thread->deadline < MIN(running->now.deadline, NO_DEADLINE)) {
        /* A sleep that ends sooner than the caller asked is a way of polling. */
        waitqueue_end_sleep(thread, -ETIMEDOUT);
        actor_loop(POLL_LOOPS, POLL_STEPS);
    } else {
        record_note("falls asleep");
        actor_progress();
    }
    cpu_give_up();
}

HOOK(scheduler_yield);
void __wrap_scheduler_yield(void)
{
    if (running == NULL) {
        __real_scheduler_yield();
        return;
    }
    spinlock_acquire(&scheduler_lock);
    actor_loop(POLL_LOOPS, POLL_STEPS);
    cpu_give_up();
    spinlock_release(&scheduler_lock);
}

HOOK(scheduler_preempt);
void __wrap_scheduler_preempt(void)
{
    if (running == NULL)
        __real_scheduler_preempt();
}

HOOK(check_spinning);
void __wrap_check_spinning(struct spinlock *lock, struct spin_watch *watch)
{
    if (running == NULL) {
        __real_check_spinning(lock, watch);
        return;
    }
    struct actor *self = running;
    record_note("spins on a spinlock that is held");
    self->now.awaited = lock;
    actor_give_way(false);
    self->now.awaited = NULL;
}

/* The lock order is remembered for good, so one schedule would affect the next. A real deadlock is found anyway. */
HOOK(order_class_named);
uint8_t __wrap_order_class_named(const char *name)
{
    return is_grading ? ORDER_EXEMPT - 1 : __real_order_class_named(name);
}

HOOK(clock_now);
uint64_t __wrap_clock_now(void)
{
    return is_grading ? clock_reading : __real_clock_now();
}

HOOK(timeout_start);
void __wrap_timeout_start(struct thread *thread, uint64_t deadline)
{
    if (running == NULL)
        __real_timeout_start(thread, deadline);
    else
        thread->deadline = deadline;
}

HOOK(timeout_cancel);
void __wrap_timeout_cancel(struct thread *thread)
{
    if (running == NULL)
        __real_timeout_cancel(thread);
}

/* What a student prints shows in the interleaving. */
HOOK(console_printf);
void __wrap_console_printf(enum link_type type, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (running == NULL)
        console_format(type, format, arguments);
    else
        record_note_list("prints: ", format, arguments);
    va_end(arguments);
}

_Noreturn void __wrap_panic(const char *format, ...)
{
    static char message[160];
    va_list arguments;
    va_start(arguments, format);
    format_string_list(message, sizeof message, format, arguments);
    va_end(arguments);
    if (running == NULL)
        refuse("the grader failed: %s", message);
    if (running->now.must_panic)
        schedule_end(true);
    fail(NULL, "%c makes the kernel panic: %s", running->now.name, message);
}

/* A double fault. It runs as a hardware task of its own, from which there is no way back to the grader. */
_Noreturn void __wrap_panic_at(uintptr_t eip, uintptr_t ebp, const char *cause)
{
    (void)eip;
    (void)ebp;
    record("fatal\t%s", cause);
    running = NULL;
    power_off(1);
}
