/* Chooses which thread runs on each CPU, and switches to it. */
#include "sched/scheduler.h"

#include "arch/lapic.h"
#include "arch/trap.h"
#include "check/event.h"
#include "check/locks.h"
#include "mm/space.h"
#include "sched/idle.h"
#include "sched/queue.h"
#include "sched/waitqueue.h"

struct spinlock scheduler_lock = SPINLOCK_INIT("scheduler");
struct list run_queue;
int scheduler_quantum = DEFAULT_QUANTUM;

/* Asks the CPU with the least urgent thread, an idle one if there is any, to make way for a thread of this priority. */
static void find_cpu_for(int priority)
{
    struct cpu *best = NULL;
    for (struct cpu *cpu = cpus; cpu < cpus + cpu_count; cpu++) {
        if (cpu->thread != NULL && !cpu->should_switch && cpu->thread->priority < priority) {
            best = cpu;
            priority = cpu->thread->priority;
        }
    }
    if (best == NULL)
        return;
    best->should_switch = true;
    if (!best->is_polling)
        lapic_send(best, VECTOR_ATTENTION); /* if that is this CPU, it arrives once interrupts are on again */
}

static void join_back_of_line(struct thread *thread)
{
    thread->state = THREAD_READY;
    thread->ticks_left = scheduler_quantum;
    queue_insert(&run_queue, thread, thread->priority);
}

void scheduler_make_ready(struct thread *thread)
{
    check_event(SCHEDULER_READY, thread);
    join_back_of_line(thread);
    find_cpu_for(thread->priority);
}

static struct thread *take_next(struct cpu *cpu)
{
    struct thread *next = queue_thread(run_queue.first);
    if (next == NULL)
        return cpu->idle_thread;
    list_remove(&run_queue, &next->queue_link);
    return next;
}

/* Changes all that belongs to a thread besides its stack and general registers. */
static void change_surroundings(struct cpu *cpu, struct thread *previous, struct thread *next)
{
    uint64_t now = cycles_now();
    previous->cycles += now - cpu->switched_at;
    previous->switches++;
    cpu->switched_at = now;

    fpu_unload(cpu, &previous->fpu);
    if (next->space != NULL) {
        cpu->task.esp0 = (uintptr_t)next->stack_top;
        cpu_load_tls(cpu, next->tls);
        if (next->space != cpu->space)
            space_activate(next->space);
    }
}

void scheduler_switch(void)
{
    struct cpu *cpu = current_cpu();
    check_switch(cpu);
    struct thread *previous = cpu->thread, *next = take_next(cpu);
    check_event(SCHEDULER_SWITCH, next);
    cpu->should_switch = false;
    cpu->is_polling = next == cpu->idle_thread;
    cpu->thread = next;
    next->state = THREAD_RUNNING;
    next->cpu = cpu;
    if (next == previous)
        return;
    change_surroundings(cpu, previous, next);

    /* Whether to turn interrupts back on is this thread's business, and it may wake up on another CPU. */
    bool interrupts_were_on = cpu->interrupts_were_on;
    previous = context_switch(previous, &previous->context, next->context);
    current_cpu()->interrupts_were_on = interrupts_were_on;
    scheduler_finish_switch(previous);
}

void scheduler_finish_switch(struct thread *previous)
{
    if (previous != NULL && previous->state == THREAD_DEAD)
        thread_free(previous);
}

void scheduler_yield(void)
{
    spinlock_acquire(&scheduler_lock);
    join_back_of_line(current_thread());
    scheduler_switch();
    spinlock_release(&scheduler_lock);
}

/* A waiter that times out on an inheritance lock has to run to take its loan back. But the loan makes the borrower its
 * equal, and a borrower with no quantum would never make way for an equal. So the tick ends that borrower's turn.
 */
static bool lender_is_ready(const struct thread *borrower)
{
    list_for_each (thread, &run_queue, struct thread, queue_link)
        if (thread->wanted_lock != NULL && thread->priority == borrower->priority)
            return true;
    return false;
}

void scheduler_tick(void)
{
    spinlock_acquire(&scheduler_lock);
    struct thread *thread = current_thread();
    if (thread->ticks_left > 0 && !thread->has_no_quantum)
        thread->ticks_left--;
    if (thread->priority > thread->base_priority && lender_is_ready(thread))
        thread->ticks_left = 0;
    if (!list_is_empty(&run_queue))
        current_cpu()->should_switch = true;
    spinlock_release(&scheduler_lock);
}

void scheduler_preempt(void)
{
    struct thread *thread = current_thread();
    if (thread->preemption_holds > 0 || thread->priority == PRIORITY_IDLE)
        return; /* the first comes back here when its last hold ends, and the idle loop switches by itself */

    spinlock_acquire(&scheduler_lock);
    current_cpu()->should_switch = false;
    struct thread *rival = queue_thread(run_queue.first);
    if (rival != NULL && thread->ticks_left == 0) {
        /* If all that are ready are less urgent, it is first in line again at once. */
        join_back_of_line(thread);
        scheduler_switch();
    } else if (rival != NULL && rival->priority > thread->priority) {
        /* It was pushed aside in the middle of its turn, so it goes ahead of its equals. */
        thread->state = THREAD_READY;
        queue_insert(&run_queue, thread, thread->priority + 1);
        scheduler_switch();
    }
    spinlock_release(&scheduler_lock);
}

/* Works out its priority anew, and moves it to where that puts it in its queue. */
static void requeue(struct thread *thread)
{
    int priority = thread->priority = MAX(thread->base_priority, thread->borrowed_priority);
    if (thread->state == THREAD_READY || thread->state == THREAD_BLOCKED) {
        struct list *queue = thread->state == THREAD_READY ? &run_queue : &thread->waiting_on->threads;
        list_remove(queue, &thread->queue_link);
        queue_insert(queue, thread, priority);
    }
    if (!list_is_empty(&run_queue))
        find_cpu_for(queue_thread(run_queue.first)->priority);
}

void scheduler_set_priority(struct thread *thread, int priority)
{
    spinlock_acquire(&scheduler_lock);
    thread->base_priority = priority;
    thread->ticks_left = scheduler_quantum; /* a used-up quantum must not count against it under a new policy */
    requeue(thread);
    spinlock_release(&scheduler_lock);
}

void scheduler_lend_priority(struct thread *thread, int priority)
{
    spinlock_acquire(&scheduler_lock);
    thread->borrowed_priority = priority;
    if (MAX(thread->base_priority, priority) != thread->priority)
        requeue(thread);
    spinlock_release(&scheduler_lock);
}

void scheduler_add_cpu(void)
{
    struct thread *idle = thread_create("idle", idle_loop, NULL);
    if (idle == NULL)
        refuse("there is too little memory for an idle thread");
    idle->priority = PRIORITY_IDLE;
    idle->cpu = current_cpu();
    current_cpu()->idle_thread = idle;
    thread_start(idle);
}

_Noreturn void scheduler_start(void)
{
    struct cpu *cpu = current_cpu();
    struct context *abandoned;
    spinlock_acquire(&scheduler_lock);
    cpu->thread = cpu->idle_thread;
    cpu->thread->state = THREAD_RUNNING;
    cpu->switched_at = cycles_now();
    cpu->should_switch = true;
    context_switch(NULL, &abandoned, cpu->thread->context);
    panic("the boot stack ran again");
}
