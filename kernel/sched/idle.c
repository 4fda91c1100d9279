/* The idle thread: waits for work, at first by looking and then by halting. */
#include "sched/idle.h"

#include "sched/scheduler.h"

/* Some tens of microseconds: about what it costs to wake a halted CPU. Work that comes sooner is spared that. */
enum { POLL_ROUNDS = 20000 };

static void wait_for_work(struct cpu *cpu)
{
    for (int round = 0; cpu_count > 1 && round < POLL_ROUNDS; round++)
        if (cpu->should_switch)
            return;

    /* From here on we need an interrupt to wake us. They stay off until the halt, or it could come and go unseen. */
    interrupts_off();
    spinlock_acquire(&scheduler_lock);
    cpu->is_polling = false;
    spinlock_release(&scheduler_lock);
    while (!cpu->should_switch) {
        interrupts_on_and_halt();
        interrupts_off();
    }
    interrupts_on();
}

void idle_loop(void *unused)
{
    (void)unused;
    struct cpu *cpu = current_cpu();
    for (;;) {
        wait_for_work(cpu);
        spinlock_acquire(&scheduler_lock);
        cpu->idle_thread->state = THREAD_READY;
        scheduler_switch();
        spinlock_release(&scheduler_lock);
    }
}
