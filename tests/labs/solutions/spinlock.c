/* Unlike the kernel's: a ticket lock, over a cli/sti lock that keeps its own state. */
#include "arch/cpu.h"

struct spinlock {
    unsigned next_ticket, now_serving;
};

static struct {
    int depth;
    bool were_on;
} states[CPU_LIMIT];

void irqlock_acquire(const char *name)
{
    (void)name;
    bool were_on = interrupts_are_on();
    interrupts_off();
    int index = current_cpu()->index;
    if (states[index].depth == 0)
        states[index].were_on = were_on;
    states[index].depth++;
}

void irqlock_release(void)
{
    int index = current_cpu()->index;
    states[index].depth--;
    if (states[index].depth == 0 && states[index].were_on)
        interrupts_on();
}

void spinlock_init(struct spinlock *lock, const char *name)
{
    (void)name;
    lock->next_ticket = lock->now_serving = 0;
}

void spinlock_acquire(struct spinlock *lock)
{
    irqlock_acquire("ticket");
    unsigned ticket = __atomic_fetch_add(&lock->next_ticket, 1, __ATOMIC_SEQ_CST);
    while (__atomic_load_n(&lock->now_serving, __ATOMIC_SEQ_CST) != ticket)
        spin_pause();
}

bool spinlock_try_acquire(struct spinlock *lock)
{
    irqlock_acquire("ticket");
    unsigned ticket = lock->now_serving;
    if (__sync_bool_compare_and_swap(&lock->next_ticket, ticket, ticket + 1))
        return true;
    irqlock_release();
    return false;
}

void spinlock_release(struct spinlock *lock)
{
    __atomic_store_n(&lock->now_serving, lock->now_serving + 1, __ATOMIC_SEQ_CST);
    irqlock_release();
}
