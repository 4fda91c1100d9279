/* The system calls: their numbers, arguments and results.
 *
 * A call takes its number in eax and up to three arguments in ebx, esi and edi, and returns in eax. A result from -4095
 * to -1 is a negated errno. There are two ways in: `sysenter`, with the stack pointer in ecx and the return address in
 * edx, and `int $0x80`, which is slower but keeps every register. Numbers are never changed or reused.
 *
 * A deadline is a pointer to a uint64_t of nanoseconds on the monotonic clock; NULL means none, and a time of
 * 0 means "try". A call that sleeps returns -EINTR when a signal is sent its way. Any handler has run by then, but
 * another thread may have taken the signal. The C library restarts the call where POSIX says so.
 *
 * Any call may give -EFAULT for a bad pointer and -EINVAL for a bad value. An unknown number gives -ENOSYS.
 * Flags, signal numbers and wait statuses have the values that they have on i386 Linux.
 */
#pragma once

#include <stdint.h>

#define SYSCALL_VECTOR 0x80

enum syscall_number {
    /* Processes. */
    SYS_EXIT = 1,      /* (status): ends every thread of the process */
    SYS_FORK = 2,      /* () -> the child's pid, or 0 in the child */
    SYS_EXEC = 3,      /* (path, argv, envp): the last part of the path names a program */
    SYS_WAITPID = 4,   /* (pid, or 0 or less for any child, int *status or NULL, options) -> pid, or 0 */
    SYS_GETPID = 5,    /* () */
    SYS_GETPPID = 6,   /* () */
    SYS_INTRODUCE = 7, /* (struct program_notes *): the pointer is kept, and read when a report is written */
    SYS_SET_JOB = 8,   /* (pid or 0, job, is_foreground): by the shell for a child, or by that child before exec */

    /* Threads. */
    SYS_THREAD_CREATE = 10,  /* (struct thread_request *) -> tid */
    SYS_THREAD_EXIT = 11,    /* (uint32_t *word or NULL): zeroes the word, wakes its waiters; the last one exits 0 */
    SYS_SET_TLS = 12,        /* (struct thread_notes *) -> tid: makes this the base of %gs */
    SYS_YIELD = 13,          /* () */
    SYS_SLEEP = 14,          /* (deadline) */
    SYS_ADDRESS_WAIT = 15,   /* (struct address_wait *) -> 0, -EAGAIN if the word differs, -ETIMEDOUT, -EINTR */
    SYS_ADDRESS_WAKE = 16,   /* (uint32_t *word, most) -> how many woke: most urgent first, then oldest first */
    SYS_SET_SCHEDULING = 17, /* (tid or 0, policy, priority) -> 0, or -ESRCH for a thread of another job */
    SYS_GET_SCHEDULING = 18, /* (tid or 0) -> policy << 8 | priority */

    /* Memory. */
    SYS_BRK = 20,      /* (new end, or 0 to ask) -> the end; the pages are zero, and are there at once or -ENOMEM */
    SYS_MMAP = 21,     /* (struct map_request *) -> address; private anonymous pages cost nothing until touched */
    SYS_MUNMAP = 22,   /* (address, length) */
    SYS_MPROTECT = 23, /* (address, length, protection) */

    /* The machine. */
    SYS_CLOCK = 30,    /* (enum clock_kind, uint64_t *nanoseconds, for a thread's clock its tid or 0) */
    SYS_QUERY = 31,    /* (enum query) -> its value */
    SYS_SHOW = 32,     /* (enum listing): prints it on the console */
    SYS_QUANTUM = 33,  /* (milliseconds up to 1000, or 0 to ask) -> the earlier value */
    SYS_SELFTEST = 34, /* (pattern or NULL) -> how many failed; for the shell alone */
    SYS_DENY = 35,     /* (n or 0, lasts) -> denials so far: the nth allocation fails; needs the boot option `deny` */

    /* The kernel's own primitives, by handle. Fork shares them; a thread that exits gives up what it holds.
     * Taking any lock gives -EDEADLK if the caller holds it, and -ENOLCK if it holds 64. Releasing one, or waiting on a
     * condition with it, gives -EPERM if the caller does not hold it. Every wait may give -ETIMEDOUT or -EINTR.
     */
    SYS_OBJECT_CREATE = 40,  /* (enum object_kind, name, a semaphore's value or an rwlock's policy) -> handle */
    SYS_OBJECT_DESTROY = 41, /* (handle) -> 0, or -EBUSY if it is held or waited for */
    SYS_IRQ_DISABLE = 42,    /* (): stops preemption, not interrupts; nests; a second of it ends the program */
    SYS_IRQ_RESTORE = 43,    /* () -> 0, or -EPERM without a matching disable */
    SYS_SPIN_ACQUIRE = 44,   /* (handle, deadline) */
    SYS_SPIN_RELEASE = 45,   /* (handle) */
    SYS_LOCK_ACQUIRE = 46,   /* (handle, deadline) */
    SYS_LOCK_RELEASE = 47,   /* (handle) */
    SYS_SEM_WAIT = 48,       /* (handle, deadline) */
    SYS_SEM_POST = 49,       /* (handle) -> 0, or -EOVERFLOW */
    SYS_SEM_VALUE = 50,      /* (handle, int *value): negative counts the waiters */
    SYS_COND_WAIT = 51,      /* (handle, lock's handle, deadline): holds the lock again after 0, -ETIMEDOUT, -EINTR */
    SYS_COND_SIGNAL = 52,    /* (handle) */
    SYS_COND_BROADCAST = 53, /* (handle) */
    SYS_RWLOCK_READ = 54,    /* (handle, deadline) */
    SYS_RWLOCK_WRITE = 55,   /* (handle, deadline) */
    SYS_RWLOCK_RELEASE = 56, /* (handle) */

    /* Files: 60 to 89. See abi/file.h. */
    SYS_READ = 60,      /* (descriptor, buffer, length) */
    SYS_WRITE = 61,     /* (descriptor, buffer, length) */
    SYS_CLOSE = 62,     /* (descriptor) */
    SYS_ISATTY = 63,    /* (descriptor) -> 1, -ENOTTY or -EBADF */
    SYS_OPEN = 64,      /* (path, flags, mode) */
    SYS_LSEEK = 65,     /* (descriptor, offset, whence) */
    SYS_UNLINK = 66,    /* (path) */
    SYS_DUP2 = 67,      /* (old, new, OPEN_CLOSE_ON_EXEC or 0) */
    SYS_PIPE = 68,      /* (int descriptors[2], flags) */
    SYS_FCNTL = 69,     /* (descriptor, enum control_command, a number or a struct record_request *) */
    SYS_FLOCK = 70,     /* (descriptor, enum flock_operation) */
    SYS_FTRUNCATE = 71, /* (descriptor, size) */
    SYS_FSTAT = 72,     /* (descriptor, struct file_status *) */
    SYS_STAT = 73,      /* (path, struct file_status *) */
    SYS_READ_AT = 74,   /* (descriptor, struct transfer_request *) */
    SYS_WRITE_AT = 75,  /* (descriptor, struct transfer_request *) */
    SYS_RENAME = 76,    /* (path, new path) */
    SYS_LINK = 77,      /* (path, new path) */
    SYS_MAKE_NODE = 78, /* (path, MODE_FOLDER or MODE_PIPE with permissions) */
    SYS_RMDIR = 79,     /* (path) */
    SYS_UMASK = 80,     /* (mask) -> the earlier one */
    SYS_FCHMOD = 81,    /* (descriptor, permissions) */

    /* System V semaphores. */
    SYS_SEMGET = 82, /* (key, size, flags) -> id */
    SYS_SEMOP = 83,  /* (id, struct set_operation *, count) */
    SYS_SEMCTL = 84, /* (id, struct set_control *) */

    /* Signals: 90 to 109. */
    SYS_KILL = 90,           /* (pid, signal): 0 is the caller's job, -1 the rest of it, and -N the job N */
    SYS_THREAD_KILL = 91,    /* (tid or 0, signal): within the caller's process */
    SYS_SIGNAL_ACTION = 92,  /* (signal, struct signal_action * or NULL, the same for the earlier one) */
    SYS_SIGNAL_MASK = 93,    /* (how, signal_set * or NULL, the same for the earlier mask) */
    SYS_SIGNAL_PENDING = 94, /* (signal_set *) */
    SYS_SIGNAL_SUSPEND = 95, /* (signal_set * or NULL): sleeps under that mask until a signal comes -> -EINTR */
    SYS_SIGNAL_WAIT = 96,    /* (signal_set *, struct signal_details * or NULL, deadline) -> the signal */
    SYS_SIGNAL_RETURN = 97,  /* (struct signal_frame *): resumes what a handler interrupted; by `int` only */
    SYS_SIGNAL_QUEUE = 98,   /* (pid, signal, value) -> 0, or -EAGAIN if that real-time signal is pending already */
    SYS_SIGNAL_STACK = 99,   /* (base, size or 0 for none): where the caller's SA_ONSTACK handlers run */
    SYS_ALARM = 100,         /* (struct alarm_setting * or NULL, the same for the earlier one) */

    /* Priority inheritance: 110 to 119. A mutex's word is 0, or its owner's tid and perhaps INHERIT_CONTENDED. */
    SYS_INHERIT_LOCK = 110,   /* (struct address_wait *) -> 0, -EAGAIN without that flag, -ETIMEDOUT, -EINTR, -ENOMEM */
    SYS_INHERIT_UNLOCK = 111, /* (uint32_t *word) -> 0, or -EPERM */

    /* Tracing and schedule search: 120 to 127. */
    SYS_WATCH = 120, /* (struct watch_call *): see abi/event.h; -ENOSYS outside a trace or a search */

    SYSCALL_LIMIT = 128
};

#define INHERIT_CONTENDED 0x80000000u

enum clock_kind { CLOCK_KIND_WALL, CLOCK_KIND_MONOTONIC, CLOCK_KIND_PROCESS, CLOCK_KIND_THREAD };

enum query {
    QUERY_CPU_COUNT,
    QUERY_CURRENT_CPU,
    QUERY_TOTAL_PAGES,
    QUERY_FREE_PAGES,
    QUERY_KERNEL_BLOCKS,    /* live blocks on the kernel's heap */
    QUERY_THREAD_SWITCHES,  /* how often the caller has left the CPU */
    QUERY_PROCESS_SWITCHES, /* the same for all threads that its process has had */
    QUERY_SYSCALLS,         /* how many calls the caller has made, this one included */
};

enum listing { LISTING_PROGRAMS, LISTING_THREADS, LISTING_LOCKS };

enum object_kind { OBJECT_SPINLOCK, OBJECT_SLEEPLOCK, OBJECT_SEMAPHORE, OBJECT_CONDVAR, OBJECT_RWLOCK };

enum rwlock_policy { RWLOCK_READERS_FIRST, RWLOCK_WRITERS_FIRST, RWLOCK_FAIR };

/* As SCHED_OTHER, SCHED_FIFO and SCHED_RR. The first has priority 0, and the others 1 to 99. */
enum policy { POLICY_NORMAL, POLICY_FIFO, POLICY_ROUND_ROBIN };

/* A new thread inherits its creator's policy, priority and signal mask. */
struct thread_request {
    uintptr_t entry;    /* its first instruction */
    uintptr_t stack;    /* its first stack pointer */
    uintptr_t tls;      /* the base of %gs: a struct thread_notes */
    uintptr_t routine;  /* the function that reports name it after */
    uintptr_t tid_word; /* gets the tid before the thread runs; 0 for none */
};

struct map_request {
    uintptr_t address;
    uint32_t length;
    int32_t protection;
    int32_t flags; /* with MAP_STACK, the lowest page is a guard, and touching it is reported as a stack overflow */
    int32_t descriptor;
    int32_t offset;
};

/* What a word in a program's memory belongs to. Only reports care. */
enum address_kind {
    ADDRESS_MUTEX,
    ADDRESS_CONDITION,
    ADDRESS_SEMAPHORE,
    ADDRESS_RWLOCK_READ,
    ADDRESS_RWLOCK_WRITE,
    ADDRESS_BARRIER,
    ADDRESS_SPINLOCK,
    ADDRESS_ONCE,
    ADDRESS_JOIN,
    ADDRESS_LIBRARY, /* a lock inside the C library */
    ADDRESS_FUTEX,   /* a word that the program waits on by itself */
    ADDRESS_KINDS
};

/* Sleeps if *word == expected. A word in shared memory is the same word in every process that maps it. */
struct address_wait {
    uint64_t deadline; /* UINT64_MAX for none */
    uintptr_t word;
    uint32_t expected;
    uint32_t kind;    /* enum address_kind */
    uintptr_t object; /* the mutex, semaphore or the like that holds the word */
    uintptr_t holder; /* a struct holder_notes (for a join, the thread that is awaited), or 0 */
};
