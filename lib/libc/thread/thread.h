/* What the library knows about a thread, and the table that finds one by its pthread_t. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "libc/internal.h"

/* For the short paths that take a free lock: under emulation, a return costs more than all the rest of them. */
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define FAST_PATH     __attribute__((section(".fast_paths"))) /* see program.ld */
#define NEVER_INLINE  __attribute__((noinline))

#define THREAD_NAME_SIZE 16

static inline uintptr_t round_up(uintptr_t value, uintptr_t multiple)
{
    return (value + multiple - 1) & -multiple;
}

/* Who is to free a thread's memory. */
enum thread_fate {
    THREAD_JOINABLE,
    THREAD_DETACHED,
    THREAD_FINISHED, /* it is past the point where it would have seen THREAD_DETACHED */
};

/* The strongest effect of the signal handlers that ran during a system call. */
enum interruption { INTERRUPTION_NONE, INTERRUPTION_RESTARTS, INTERRUPTION_FAILS };

struct mutex;

/* This lies at the top of the thread's own mapping, above its __thread variables and its stack. %gs points at it. */
struct thread {
    struct thread_notes notes;
    pthread_t id;

    /* Written by the thread alone, or its signal handlers. */
    volatile uint32_t cancel_postponed; /* nests: see cancel_postpone */
    volatile bool cancel_is_due;
    volatile enum interruption interruption;
    atomic_bool cancel_is_disabled, cancel_is_asynchronous;
    struct __cleanup *cleanup;
    struct mutex *tracked_mutexes; /* the robust and priority-ceiling mutexes that it holds */
    int ceiling;                   /* the highest priority that those give it */
    void *result;

    atomic_bool cancel_is_requested;
    _Atomic enum thread_fate fate;
    _Atomic uint32_t is_running; /* the kernel clears it once the thread is off its stack */

    /* Guarded by the table's lock. */
    struct thread *next_in_bucket, *next_finished;
    struct thread *joiner;
    bool is_detached;
    int policy, priority;
    uint32_t affinity; /* a bit for each CPU, or 0 for all */
    char name[THREAD_NAME_SIZE];

    /* Fixed at creation. */
    void *(*routine)(void *);
    void *argument;
    bool must_wait_for_creator;
    uintptr_t stack_base;
    size_t stack_size, guard_size;
    uintptr_t mapping;
    size_t mapping_size; /* 0 for the first thread */
};

static ALWAYS_INLINE struct thread *thread_current(void)
{
    struct thread *self;

    __asm__("movl %%gs:0, %0" : "=r"(self));
    return self;
}

/* Tells deadlock reports that the caller holds an object which has no room to name its holders. */
static ALWAYS_INLINE void thread_note_hold(const volatile void *object, uintptr_t site)
{
    struct thread_notes *notes = &thread_current()->notes;

    for (int i = 0; i < NOTED_READ_LOCKS; i++) {
        if (notes->read_locks[i].object == 0) {
            notes->read_locks[i].object = (uintptr_t)object;
            notes->read_locks[i].site = site;
            return;
        }
    }
}

/* Finds that note, or returns NULL: a thread has room for only a few. */
static ALWAYS_INLINE uintptr_t *thread_find_hold(const volatile void *object)
{
    struct thread_notes *notes = &thread_current()->notes;

    for (int i = 0; i < NOTED_READ_LOCKS; i++)
        if (notes->read_locks[i].object == (uintptr_t)object)
            return &notes->read_locks[i].object;
    return NULL;
}

static ALWAYS_INLINE void thread_forget_hold(const volatile void *object)
{
    uintptr_t *note = thread_find_hold(object);

    if (note != NULL)
        *note = 0;
}

/* table.c. The lock may be taken again by its holder, so that a signal handler can call pthread_kill. */

extern struct recursive_lock thread_table_lock;
extern atomic_uint threads_alive;

/* These three need the lock. */
void thread_table_add(struct thread *thread);
void thread_table_remove(struct thread *thread);
void thread_table_keep_only(struct thread *thread);

/* Takes the lock and returns the thread, or returns NULL without the lock. */
struct thread *thread_acquire(pthread_t id);
void thread_table_release(void);

/* stack.c. */

/* Maps memory whose lowest page is a guard. Returns 0 if there is no room. */
uintptr_t stack_map(size_t size);
size_t stack_default_size(void);

/* A thread's block is its struct thread and its __thread variables. */
size_t thread_block_size(void);
struct thread *thread_block_init(uintptr_t top);

/* These two need the table's lock. */
struct thread *thread_allocate(const pthread_attr_t *attr);
void thread_free(struct thread *thread);

/* join.c. */

/* Needs the table's lock. Frees the detached threads that have finished. */
void thread_reap_detached(void);

/* For the child of a fork, where they never will. */
void thread_forget_finished(void);

/* Called by an exiting thread, as its last use of the table. */
void thread_finish(struct thread *self);

/* scheduling.c. */

bool scheduling_is_valid(int policy, int priority);

/* Returns 0 if the pid is 0 or names a process or thread, and otherwise -1 with errno set. */
int scheduling_check_pid(pid_t pid);

/* Tells the kernel a thread's policy and priority. */
int scheduling_apply(const struct thread *thread);

/* What an exiting thread must do for parts of the library that may not be linked in. */
void keys_run_destructors(void);
void mutexes_abandon(void);
