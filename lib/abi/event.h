/* The one event record. It feeds the trace, the race detector, the schedule search and the timeline.
 *
 * A call is two events: the operation when it starts, and EVENT_DONE when it returns, with the same object. In between
 * the thread may block and be woken. A lock is held from an EVENT_DONE with result 0 until the EVENT_DONE of its
 * unlock; a condition wait gives its mutex up at its start and has it again at its EVENT_DONE. An object's queue is the
 * threads that have blocked inside a call on it and have not been woken. Kinds are never renumbered.
 */
#pragma once

#include <stdint.h>

enum event_kind {
    /* The scheduler. */
    EVENT_THREAD = 1,  /* `thread` is new and ready. object: its routine (0: main), other: its creator,
                          value: 0, or its pid after a fork, before: the N of its name ROUTINE#N */
    EVENT_RUN = 2,     /* it gets `cpu` */
    EVENT_PREEMPT = 3, /* it loses the CPU and stays ready */
    EVENT_BLOCK = 4,   /* it falls asleep, in the call that it last started. value: its deadline, or 0 */
    EVENT_WAKE = 5,    /* it is ready again. other: who woke it, or EVENT_NOBODY with FLAG_TIMEOUT or FLAG_SPURIOUS */
    EVENT_END = 6,     /* it is gone */
    EVENT_FAILURE = 7, /* it failed at `pc`. value: an enum verdict */
    EVENT_DROPPED = 8, /* `value` events are missing here */

    /* Steps that have no EVENT_DONE. */
    EVENT_START = 10,  /* a thread's first step; pc is its routine */
    EVENT_RESUME = 11, /* a thread that slept goes on with its call; pc and object are the call's */
    EVENT_READ = 12,   /* object: the address, other: the size; value and before hold up to its first 8 bytes */
    EVENT_WRITE = 13,
    EVENT_UPDATE = 14,  /* an atomic read-modify-write */
    EVENT_FREE = 15,    /* object, other: a heap block and its size */
    EVENT_LIBRARY = 16, /* a call that uses state inside the C library. object: an enum library_state */
    EVENT_SPIN = 17,    /* a loop that the compiler left without any switch point */
    EVENT_EXIT = 18,    /* the process exits. value: its status */
    EVENT_FINISH = 19,  /* the thread exits */

    /* Calls. The object is an address, or with FLAG_HANDLE a handle of <latchkey.h>. */
    EVENT_LOCK = 20, /* a mutex or sleep lock, or with FLAG_SPINLOCK a spinlock */
    EVENT_UNLOCK = 21,
    EVENT_READ_LOCK = 22,
    EVENT_WRITE_LOCK = 23,
    EVENT_RW_UNLOCK = 24,
    EVENT_SEM_WAIT = 25, /* for the three semaphore calls, EVENT_DONE's `before` is the value after the call */
    EVENT_SEM_POST = 26,
    EVENT_SEM_VALUE = 27,
    EVENT_COND_WAIT = 28, /* other: the mutex */
    EVENT_SIGNAL = 29,
    EVENT_BROADCAST = 30,
    EVENT_BARRIER = 31,
    EVENT_ONCE = 32,
    EVENT_CREATE = 33, /* pthread_create or fork; an EVENT_THREAD follows */
    EVENT_JOIN = 34,   /* other: the thread that is awaited */
    EVENT_CANCEL = 35, /* other: the thread */
    EVENT_DESTROY = 36,
    EVENT_YIELD = 37,
    EVENT_SLEEP = 38,
    EVENT_SYSCALL = 39, /* any other system call that threads can see. other: its number, object: its first argument */
    EVENT_IRQ_DISABLE = 40,
    EVENT_IRQ_RESTORE = 41,
    EVENT_HANDLER = 42, /* a signal's handler is entered in place of the step at pc; no EVENT_DONE follows */

    /* Notes. Of these only EVENT_INIT and EVENT_ONCE_RAN can be steps. */
    EVENT_DONE = 50,     /* other: the call's kind, value: 0 or an errno */
    EVENT_INIT = 51,     /* a new object. other: its enum address_kind, value: a semaphore's value, a barrier's count */
    EVENT_ALLOCATE = 52, /* object, other: fresh memory and its size; pc is 0 for a thread's stack */
    EVENT_FENCE = 53,
    EVENT_ONCE_RAN = 54, /* the routine of a pthread_once has returned */
    EVENT_OUTPUT = 55,   /* object: descriptor 1 or 2, other: how many bytes went to it */
    EVENT_PENDING = 56,  /* see EXPLORE_PAUSE. value: the kind of the thread's next step, before: an enum pending */
};

enum event_flag {
    FLAG_STEP = 1 << 0, /* this event begins a step: it is one choice of the schedule */
    FLAG_TRY = 1 << 1,
    FLAG_TIMED = 1 << 2,
    FLAG_HANDLE = 1 << 3,
    FLAG_SPINLOCK = 1 << 4,
    FLAG_ATOMIC = 1 << 5,
    FLAG_VOLATILE = 1 << 6,
    FLAG_ASSEMBLY = 1 << 7, /* an atomic instruction in inline assembly */
    FLAG_ACQUIRE = 1 << 8,
    FLAG_RELEASE = 1 << 9,
    FLAG_TIMEOUT = 1 << 10,
    FLAG_SPURIOUS = 1 << 11,
    FLAG_CHECKED = 1 << 12, /* a recursive or error-checking mutex, for which a wrong unlock is a defined error */
    FLAG_RACE = 1 << 13,    /* the later access of a data race */
};

enum library_state { LIBRARY_STREAMS = 1, LIBRARY_RANDOM, LIBRARY_OTHER };

#define EVENT_NOBODY 0xFFFF

/* Threads are numbered from 0 in the order of their creation, across all the processes of a run. */
struct event {
    uint8_t kind;
    uint8_t cpu;
    uint16_t thread;
    uint32_t flags;
    uint32_t pc; /* a return address in the program's own code (look up pc - 1), or 0 */
    uint32_t object;
    uint32_t other;
    uint32_t step;   /* how many steps have begun, this one included; 0 under plain `run` */
    uint64_t value;  /* of memory: after the access */
    uint64_t before; /* of memory: before it */
    uint64_t time;   /* nanoseconds; virtual under explore and replay */
};

#define EVENT_WORDS (sizeof(struct event) / sizeof(uint32_t))

/* SYS_WATCH (struct watch_call *) is how a watched program tells its events. For a step it returns when the thread's
 * turn has come, with enum watch_reply bits.
 */
struct watch_call {
    uint32_t kind;
    uint32_t flags;
    uintptr_t pc;
    uintptr_t caller; /* the return address of the function that pc is in */
    uintptr_t frame;  /* the caller's registers, with its stack just above; or 0 */
    uintptr_t object;
    uint32_t other;   /* as in the event, except that a thread is given by its tid */
    uint32_t value;   /* as in the event; for a call on a semaphore, its value */
    uintptr_t second; /* more memory that the step touches, or WATCH_ANYWHERE, or 0 */
    uint32_t result;  /* in EVENT_DONE: the call's kind << 16 | its errno. The rest is as in the call. */
    uintptr_t credit; /* where the kernel may put a number of accesses that need not be told */
};

#define WATCH_ANYWHERE 1

enum watch_reply {
    WATCH_CONTROLLED = 1, /* no other thread runs until the next step */
    WATCH_SPURIOUS = 2,   /* to an EVENT_DONE: the timeout that ended this wait was really a spurious wakeup */
};
