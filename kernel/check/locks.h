/* The checks that the primitives make on their callers. Each misuse panics, naming the lock.
 * The tests are inline, because they run on every operation; the messages are in locks.c.
 */
#pragma once

#include "base/macros.h"
#include "check/order.h"
#include "check/panic.h"
#include "dev/clock.h"
#include "sync/inheritlock.h"
#include "sync/rwlock.h"
#include "sync/sleeplock.h"

/* Long enough for a holder whose virtual CPU the host has put aside. */
#define DEFAULT_SPIN_PATIENCE (20 * SECOND)
extern uint64_t spin_patience;

struct spin_watch {
    uint32_t rounds;
    uint64_t began;
};

_Noreturn void misuse_sleeping(const char *name);
_Noreturn void misuse_switching(const struct cpu *cpu);

static inline void check_irqlock_release(const struct cpu *cpu)
{
    if (RARELY(cpu->irqlock_depth == 0))
        panic("releasing the cli/sti lock, which is not held");
    if (RARELY(interrupts_are_on()))
        panic("interrupts were turned on inside \"%s\"", cpu->irqlock_name);
}

static inline void check_order(uint8_t held, uint8_t wanted)
{
    if (RARELY(!order_classes[held].precedes[wanted]))
        order_note(held, wanted);
}

static inline uint8_t spinlock_class(struct spinlock *lock)
{
    if (RARELY(lock->order_class == 0))
        lock->order_class = order_class_named(lock->name);
    return lock->order_class;
}

static inline void check_spinlock_wanted(struct spinlock *lock)
{
    struct cpu *cpu = current_cpu();
    for (int i = 0; i < cpu->held_count; i++) {
        if (RARELY(cpu->held[i] == lock))
            panic("acquiring spinlock \"%s\", which this CPU already holds", lock->name);
        check_order(spinlock_class(cpu->held[i]), spinlock_class(lock));
    }
}

/* One round of waiting. It counts the contention, and panics once spin_patience has passed. */
void check_spinning(struct spinlock *lock, struct spin_watch *watch);

static inline void check_spinlock_taken(struct spinlock *lock)
{
    struct cpu *cpu = current_cpu();
    if (RARELY(cpu->held_count == HELD_SPINLOCK_LIMIT))
        panic("spinlock \"%s\" is one more than a CPU may hold", lock->name);
    lock->holder = cpu;
    cpu->held[cpu->held_count++] = lock;
}

static inline void check_spinlock_release(struct spinlock *lock)
{
    struct cpu *cpu = current_cpu();
    if (RARELY(lock->holder != cpu))
        panic("releasing spinlock \"%s\", which this CPU does not hold", lock->name);
    lock->holder = NULL;
    struct spinlock *last = cpu->held[--cpu->held_count];
    for (int i = 0; i < cpu->held_count; i++)
        if (cpu->held[i] == lock)
            cpu->held[i] = last;
}

/* It objects even if this call would happen not to sleep. */
static inline void check_may_sleep(const char *name, uint64_t deadline)
{
    if (RARELY(!interrupts_are_on() && deadline != NO_WAIT))
        misuse_sleeping(name);
}

static inline void check_switch(const struct cpu *cpu)
{
    if (RARELY(cpu->irqlock_depth != 1 || cpu->is_in_handler))
        misuse_switching(cpu);
}

void check_sleeplock_wanted(struct sleeplock *lock, uint64_t deadline);
void check_sleeplock_taken(struct sleeplock *lock, int result);
void check_sleeplock_release(struct sleeplock *lock);

void check_rwlock_wanted(const struct rwlock *lock, uint64_t deadline);
void check_rwlock_release(const struct rwlock *lock);

void check_inheritlock_wanted(const struct inheritlock *lock, uint64_t deadline);
void check_inheritlock_release(const struct inheritlock *lock);

void check_thread_exit(const struct thread *thread);
