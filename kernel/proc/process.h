/* Processes: an address space, descriptors and handles, shared by some tasks. */
#pragma once

#include "fs/descriptor.h"
#include "mm/space.h"
#include "multiboot.h"
#include "proc/handle.h"
#include "proc/task.h"
#include "sync/condvar.h"

enum { NO_PARENT_PID = 1, FIRST_TID = NO_PARENT_PID + 1, DEPARTED_REMEMBERED = 16 };

/* The options of waitpid. No process ever stops, so the last two change nothing. */
enum { WAIT_NO_HANG = 1, WAIT_STOPPED = 2, WAIT_CONTINUED = 8 };

/* How a process ended, as waitpid tells it. */
#define ENDED_BY_EXIT(status)   (((status)&0xFF) << 8)
#define ENDED_BY_SIGNAL(signal) (signal)

/* 0 if it exited. */
static inline int ending_signal(int ending)
{
    return ending & 0xFF;
}

static inline int ending_status(int ending)
{
    return ending >> 8;
}

struct process {
    int pid;
    bool is_shell;

    /* Guarded by process_lock. */
    struct link link;       /* in `processes` */
    struct process *parent; /* NULL once that has gone, and then nobody need wait for this one */
    int parent_pid;         /* a copy that can be read without the lock */
    int job;                /* see job.h */
    bool may_choose_job;    /* a child of the shell, until it execs */
    bool has_doomed;        /* some of its tasks are doomed: it is ending, or in exec */
    bool is_ending;         /* all its tasks are doomed or gone, and `ending` is settled */
    bool is_zombie;         /* nothing is left but `ending` */
    int ending;
    int *ending_out; /* where the kernel thread that started it wants that, or NULL */
    struct list tasks;
    int tasks_created;
    struct condvar changed; /* a child has ended, or a doomed task has */
    struct task_identity departed[DEPARTED_REMEMBERED];
    uint64_t departed_cycles;
    uint32_t departed_switches;
    struct process_signals signals;

    /* Changed under process_lock by exec, when it is the only task, so its own tasks need no lock to read them. */
    const struct module *program;
    struct address_space *space;
    uintptr_t heap_start;

    uintptr_t notes;                      /* its struct program_notes, or 0 */
    uintptr_t library_start, library_end; /* copied from there */

    struct sleeplock memory_lock; /* guards heap_end, and every change to the space's mappings */
    uintptr_t heap_end;

    struct descriptors descriptors;
    struct handles handles;
};

extern struct sleeplock process_lock;
extern struct list processes;
extern struct condvar process_ended; /* any one, or an alarm was set; for kernel threads */

static inline struct process *current_process(void)
{
    return current_task()->process;
}

/* Strings in a row, each ending in a NUL. */
struct strings {
    const char *bytes;
    size_t size;
};

/* Starts a program as a new job, on the console. For kernel threads, with process_lock. Returns its pid, or -errno. */
int process_start(const struct module *program, struct strings arguments, struct strings environment, int *ending_out);

/* The system calls. Exec returns only to the new program, or with an error. */
int process_fork(void);
int process_exec(const struct module *program, struct strings arguments, struct strings environment);
int process_wait(int pid, int *ending, int options);
_Noreturn void process_exit(int ending);

/* The next three need process_lock. */

/* NULL if there is none. */
struct process *process_find(int pid);

/* Dooms every task. If the process is ending already, the first reason stands. */
void process_end(struct process *process, int ending);

/* Frees what it owns, and tells its parent. Called by its last task; it lets go of the lock meanwhile. */
void process_dismantle(struct process *process);

/* Copies from its memory. Returns 0 or -errno. It must be the caller's own process, or process_lock must be held. */
int process_read(struct process *process, void *to, uintptr_t from, size_t length);
