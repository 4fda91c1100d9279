/* The birth and death of a thread. */
#include "sched/thread.h"

#include "arch/lapic.h"
#include "arch/trap.h"
#include "check/locks.h"
#include "mm/heap.h"
#include "mm/stack.h"
#include "sched/scheduler.h"
#include "sched/waitqueue.h"

struct list all_threads;

/* A new thread's first context_switch "returns" here, so this does what follows the switch in any other thread. */
__attribute__((regparm(1))) _Noreturn static void thread_begin(struct thread *previous)
{
    scheduler_finish_switch(previous);
    current_cpu()->interrupts_were_on = true; /* or it would never be preempted */
    spinlock_release(&scheduler_lock);

    struct thread *thread = current_thread();
    thread->function(thread->argument);
    thread_exit();
}

struct thread *thread_create(const char *name, void (*function)(void *argument), void *argument)
{
    struct thread *thread = heap_alloc(sizeof *thread);
    if (thread == NULL)
        return NULL;
    thread->stack_top = stack_alloc();
    if (thread->stack_top == NULL) {
        heap_free(thread);
        return NULL;
    }
    thread->name = name;
    thread->function = function;
    thread->argument = argument;

    /* From the top: room for a program's registers, a return address of 0 to end backtraces, and a context. */
    uint32_t *return_address = (uint32_t *)(thread->stack_top - sizeof(struct trap_frame)) - 1;
    *return_address = 0;
    thread->context = (struct context *)return_address - 1;
    *thread->context = (struct context){.eip = (uintptr_t)thread_begin};
    return thread;
}

void thread_start(struct thread *thread)
{
    static int last_id;
    spinlock_acquire(&scheduler_lock);
    thread->id = ++last_id;
    list_append(&all_threads, &thread->all_link);
    if (thread->priority != PRIORITY_IDLE)
        scheduler_make_ready(thread);
    spinlock_release(&scheduler_lock);
}

/* A thread cannot free the stack that it stands on. The next one to run here does, in scheduler_finish_switch. */
_Noreturn void thread_exit(void)
{
    struct thread *thread = current_thread();
    check_thread_exit(thread);
    spinlock_acquire(&scheduler_lock);
    list_remove(&all_threads, &thread->all_link);
    thread->state = THREAD_DEAD;
    scheduler_switch();
    panic("a dead thread ran again");
}

void thread_free(struct thread *thread)
{
    stack_free(thread->stack_top);
    heap_free(thread);
}

/* Sleeping is waiting in a queue that nobody else knows of. */
int thread_sleep_until(uint64_t deadline)
{
    struct spinlock guard = SPINLOCK_INIT("sleep guard");
    struct waitqueue alone = WAITQUEUE_INIT("the clock");
    check_may_sleep(alone.name, deadline);
    spinlock_acquire(&guard);
    int result = waitqueue_sleep(&alone, &guard, deadline);
    spinlock_release(&guard);
    return result == -ETIMEDOUT ? 0 : result;
}

void thread_interrupt(struct thread *thread)
{
    spinlock_acquire(&scheduler_lock);
    thread->is_interrupted = true;
    if (thread->state == THREAD_BLOCKED && thread->deadline != WAIT_FOREVER)
        waitqueue_end_sleep(thread, -EINTR);
    else if (thread->state == THREAD_RUNNING && thread != current_thread())
        lapic_send(thread->cpu, VECTOR_ATTENTION); /* in ring 3 it would not look */
    spinlock_release(&scheduler_lock);
}

uint64_t thread_cycles(struct thread *thread)
{
    spinlock_acquire(&scheduler_lock);
    uint64_t cycles = thread->cycles;
    if (thread->state == THREAD_RUNNING)
        cycles += cycles_now() - thread->cpu->switched_at;
    spinlock_release(&scheduler_lock);
    return cycles;
}
