/* Keeps track of who holds which lock, and explains each misuse. */
#include "check/locks.h"

enum { ROUNDS_PER_PAUSE = 256, ROUNDS_PER_CLOCK_READ = 16384 };

uint64_t spin_patience = DEFAULT_SPIN_PATIENCE;

_Noreturn void misuse_sleeping(const char *name)
{
    const struct cpu *cpu = current_cpu();
    if (cpu->is_in_handler)
        panic("sleeping on \"%s\" in an interrupt handler", name);
    if (cpu->held_count > 0)
        panic("sleeping on \"%s\" while holding spinlock \"%s\"", name, cpu->held[0]->name);
    if (cpu->irqlock_depth > 0)
        panic("sleeping on \"%s\" while holding cli/sti lock \"%s\"", name, cpu->irqlock_name);
    panic("sleeping on \"%s\" with interrupts off", name);
}

_Noreturn void misuse_switching(const struct cpu *cpu)
{
    if (cpu->is_in_handler)
        panic("giving up the CPU in an interrupt handler");
    panic("giving up the CPU while holding \"%s\"", cpu->irqlock_name);
}

void check_spinning(struct spinlock *lock, struct spin_watch *watch)
{
    if (watch->rounds++ == 0)
        order_classes[spinlock_class(lock)].contentions++;
    /* Under emulation, pause costs more than most critical sections. But it lets a holder on the same host thread run.
     */
    if (watch->rounds % ROUNDS_PER_PAUSE == 0)
        spin_pause();
    if (watch->rounds % ROUNDS_PER_CLOCK_READ != 0)
        return;

    uint64_t now = clock_now();
    if (watch->began == 0)
        watch->began = now;
    const struct cpu *holder = lock->holder;
    if (now - watch->began > spin_patience && holder != NULL)
        panic("spinlock \"%s\" never came free: thread %s on CPU %d has held it for %llu ms", lock->name,
              holder->thread != NULL ? holder->thread->name : "boot", holder->index, spin_patience / MILLISECOND);
    if (now - watch->began > 2 * spin_patience)
        panic("spinlock \"%s\" never came free, and no CPU admits to holding it", lock->name);
}

void check_sleeplock_wanted(struct sleeplock *lock, uint64_t deadline)
{
    check_may_sleep(lock->name, deadline);
    if (lock->order_class == ORDER_EXEMPT)
        return;
    if (current_cpu()->is_in_handler && !interrupts_are_on())
        panic("acquiring sleep lock \"%s\" in an interrupt handler", lock->name);
    if (lock->order_class == 0)
        lock->order_class = order_class_named(lock->name);
    if (deadline == NO_WAIT)
        return;
    if (sleeplock_is_held(lock))
        panic("acquiring sleep lock \"%s\", which this thread already holds", lock->name);
    if (lock->owner != NULL)
        order_classes[lock->order_class].contentions++;
    for (const struct sleeplock *held = current_thread()->held_locks; held != NULL; held = held->next_held)
        check_order(held->order_class, lock->order_class);
}

void check_sleeplock_taken(struct sleeplock *lock, int result)
{
    if (result != 0 || lock->order_class == ORDER_EXEMPT)
        return;
    lock->next_held = current_thread()->held_locks;
    current_thread()->held_locks = lock;
}

void check_sleeplock_release(struct sleeplock *lock)
{
    const struct thread *owner = lock->owner;
    if (owner != current_thread())
        panic("thread %s releases sleep lock \"%s\", which %s holds", current_thread()->name, lock->name,
              owner != NULL ? owner->name : "nobody");
    for (struct sleeplock **held = &current_thread()->held_locks; *held != NULL; held = &(*held)->next_held) {
        if (*held == lock) {
            *held = lock->next_held;
            return;
        }
    }
}

void check_rwlock_wanted(const struct rwlock *lock, uint64_t deadline)
{
    check_may_sleep(lock->name, deadline);
    if (lock->writer == current_thread() && deadline != NO_WAIT)
        panic("acquiring readers-writer lock \"%s\", which this thread already holds for writing", lock->name);
}

void check_rwlock_release(const struct rwlock *lock)
{
    if (lock->writer != current_thread() && lock->readers == 0)
        panic("thread %s releases readers-writer lock \"%s\", which %s holds", current_thread()->name, lock->name,
              lock->writer != NULL ? lock->writer->name : "nobody");
}

/* A program may wait for itself. Its waits can be interrupted, and it gets a deadlock report. */
void check_inheritlock_wanted(const struct inheritlock *lock, uint64_t deadline)
{
    check_may_sleep(lock->name, deadline);
    if (lock->owner == current_thread() && deadline == WAIT_FOREVER)
        panic("acquiring inheritance lock \"%s\", which this thread already holds", lock->name);
}

void check_inheritlock_release(const struct inheritlock *lock)
{
    if (lock->owner != current_thread())
        panic("thread %s releases inheritance lock \"%s\", which %s holds", current_thread()->name, lock->name,
              lock->owner != NULL ? lock->owner->name : "nobody");
}

void check_thread_exit(const struct thread *thread)
{
    if (thread->held_locks != NULL)
        panic("thread %s exits while holding sleep lock \"%s\"", thread->name, thread->held_locks->name);
}
