/* The system calls that ask about the machine, or set it. */
#include "syscall/calls.h"

#include "check/listing.h"
#include "check/selftest.h"
#include "dev/clock.h"
#include "mm/denial.h"
#include "mm/heap.h"
#include "mm/stack.h"
#include "options.h"
#include "sched/scheduler.h"

enum { PATTERN_SIZE = 64 };

struct usage {
    uint64_t cycles;
    uint32_t switches;
};

static struct usage process_usage(const struct process *process)
{
    sleeplock_acquire(&process_lock);
    struct usage usage = {process->departed_cycles, process->departed_switches};
    list_for_each (task, &process->tasks, struct task, link) {
        usage.cycles += thread_cycles(task->thread);
        usage.switches += task->thread->switches;
    }
    sleeplock_release(&process_lock);
    return usage;
}

/* Returns false unless the tid is 0, for the caller, or names another thread of its process. */
static bool thread_time_read(int tid, uint64_t *time)
{
    sleeplock_acquire(&process_lock);
    const struct task *task = task_find_sibling(tid);
    if (task != NULL)
        *time = clock_cycles_to_time(thread_cycles(task->thread));
    sleeplock_release(&process_lock);
    return task != NULL;
}

static int call_clock(enum clock_kind kind, uintptr_t pointer, int tid)
{
    uint64_t time;
    if (kind == CLOCK_KIND_WALL)
        time = clock_wall();
    else if (kind == CLOCK_KIND_MONOTONIC)
        time = clock_now();
    else if (kind == CLOCK_KIND_PROCESS)
        time = clock_cycles_to_time(process_usage(current_process()).cycles);
    else if (kind != CLOCK_KIND_THREAD || !thread_time_read(tid, &time))
        return -EINVAL;
    return user_write(pointer, &time, sizeof time);
}

static int call_query(enum query query)
{
    switch (query) {
    case QUERY_CPU_COUNT:
        return cpu_count;
    case QUERY_CURRENT_CPU:
        return current_cpu()->index;
    case QUERY_TOTAL_PAGES:
        return (int)page_total_count();
    case QUERY_FREE_PAGES:
        return (int)(page_free_count() + stack_spare_pages());
    case QUERY_KERNEL_BLOCKS:
        return (int)heap_block_count();
    case QUERY_THREAD_SWITCHES:
        return (int)(current_thread()->switches & INT32_MAX);
    case QUERY_PROCESS_SWITCHES:
        return (int)(process_usage(current_process()).switches & INT32_MAX);
    case QUERY_SYSCALLS:
        return (int)(current_task()->syscall_count & INT32_MAX);
    default:
        return -EINVAL;
    }
}

static int call_quantum(uint32_t milliseconds)
{
    int earlier = scheduler_quantum;
    if (milliseconds > QUANTUM_LIMIT)
        return -EINVAL;
    if (milliseconds != 0)
        scheduler_quantum = (int)milliseconds;
    return earlier;
}

static int call_selftest(uintptr_t pointer)
{
    char pattern[PATTERN_SIZE] = "";
    if (!current_process()->is_shell)
        return -EPERM;
    int length = pointer == 0 ? 0 : user_read_string(pattern, pointer, sizeof pattern);
    return length < 0 ? length : selftest_run(pattern);
}

int machine_call(enum syscall_number number, uint32_t first, uint32_t second, uint32_t third)
{
    switch (number) {
    case SYS_CLOCK:
        return call_clock(first, second, (int)third);
    case SYS_QUERY:
        return call_query(first);
    case SYS_SHOW:
        return listing_show(first);
    case SYS_QUANTUM:
        return call_quantum(first);
    case SYS_SELFTEST:
        return call_selftest(first);
    case SYS_DENY:
        return option_text("deny") != NULL ? denial_set(first, second != 0) : -EPERM;
    default:
        return -ENOSYS;
    }
}
