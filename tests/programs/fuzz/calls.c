/* The system calls, how often each is made, and what its arguments should look like. */
#include "fuzz.h"

enum { UNLISTED = SYSCALL_LIMIT };

/* Calls that end a thread or a process are rare, so that there is time to build up state. */
static const struct call calls[] = {
    {SYS_EXIT, 1, {ANYTHING}},
    {SYS_FORK, 10, {NOTHING}},
    {SYS_EXEC, 4, {PROGRAM, STRINGS, STRINGS}},
    {SYS_WAITPID, 20, {PID, BUFFER, SMALL}},
    {SYS_GETPID, 5, {NOTHING}},
    {SYS_GETPPID, 5, {NOTHING}},
    {SYS_INTRODUCE, 10, {NOTES}},
    {SYS_SET_JOB, 5, {PID, SMALL, SMALL}},

    {SYS_THREAD_CREATE, 40, {THREAD_REQUEST}},
    {SYS_THREAD_EXIT, 6, {WORD}},
    {SYS_SET_TLS, 10, {ANYTHING}},
    {SYS_YIELD, 40, {NOTHING}},
    {SYS_SLEEP, 10, {DEADLINE}},
    {SYS_ADDRESS_WAIT, 80, {WAIT_REQUEST}},
    {SYS_ADDRESS_WAKE, 120, {WORD, SMALL}},
    {SYS_SET_SCHEDULING, 40, {TID, SMALL, PRIORITY}},
    {SYS_GET_SCHEDULING, 10, {TID}},
    {SYS_INHERIT_LOCK, 80, {WAIT_REQUEST}},
    {SYS_INHERIT_UNLOCK, 120, {WORD}},

    {SYS_BRK, 20, {HEAP_END}},
    {SYS_MMAP, 120, {MAP_REQUEST}},
    {SYS_MUNMAP, 40, {PAGES, LENGTH}},
    {SYS_MPROTECT, 40, {PAGES, LENGTH, SMALL}},

    {SYS_CLOCK, 20, {SMALL, BUFFER, TID}},
    {SYS_QUERY, 10, {SMALL}},
    {SYS_SHOW, 1, {SMALL}},
    {SYS_QUANTUM, 5, {QUANTUM}},
    {SYS_SELFTEST, 2, {NAME}},

    {SYS_OBJECT_CREATE, 50, {SMALL, NAME, SMALL}},
    {SYS_OBJECT_DESTROY, 30, {ANY_HANDLE}},
    {SYS_IRQ_DISABLE, 10, {NOTHING}},
    {SYS_IRQ_RESTORE, 100, {NOTHING}},
    {SYS_SPIN_ACQUIRE, 20, {SPINLOCK, DEADLINE}},
    {SYS_SPIN_RELEASE, 200, {SPINLOCK}},
    {SYS_LOCK_ACQUIRE, 100, {SLEEPLOCK, DEADLINE}},
    {SYS_LOCK_RELEASE, 200, {SLEEPLOCK}},
    {SYS_SEM_WAIT, 80, {SEMAPHORE, DEADLINE}},
    {SYS_SEM_POST, 70, {SEMAPHORE}},
    {SYS_SEM_VALUE, 20, {SEMAPHORE, BUFFER}},
    {SYS_COND_WAIT, 200, {CONDVAR, SLEEPLOCK, DEADLINE}},
    {SYS_COND_SIGNAL, 60, {CONDVAR}},
    {SYS_COND_BROADCAST, 40, {CONDVAR}},
    {SYS_RWLOCK_READ, 50, {RWLOCK, DEADLINE}},
    {SYS_RWLOCK_WRITE, 40, {RWLOCK, DEADLINE}},
    {SYS_RWLOCK_RELEASE, 200, {RWLOCK}},

    {SYS_READ, 120, {DESCRIPTOR, BUFFER, LENGTH}},
    {SYS_WRITE, 120, {DESCRIPTOR, BUFFER, LENGTH}},
    {SYS_CLOSE, 70, {DESCRIPTOR}},
    {SYS_ISATTY, 5, {DESCRIPTOR}},
    {SYS_OPEN, 100, {PATH_OR_DEVICE, OPEN_FLAGS, ANYTHING}},
    {SYS_LSEEK, 30, {DESCRIPTOR, OFFSET, SMALL}},
    {SYS_UNLINK, 20, {PATH}},
    {SYS_DUP2, 20, {DESCRIPTOR, DESCRIPTOR, PIPE_FLAGS}},
    {SYS_PIPE, 10, {BUFFER, PIPE_FLAGS}},
    {SYS_FCNTL, 30, {DESCRIPTOR, PLAIN_CONTROL, OPEN_FLAGS}},
    {SYS_FCNTL, 150, {DESCRIPTOR, LOCK_CONTROL, RECORD_REQUEST}},
    {SYS_FLOCK, 80, {DESCRIPTOR, FLOCK_OPERATION}},
    {SYS_FTRUNCATE, 30, {DESCRIPTOR, OFFSET}},
    {SYS_FSTAT, 10, {DESCRIPTOR, BUFFER}},
    {SYS_STAT, 10, {PATH_OR_DEVICE, BUFFER}},
    {SYS_READ_AT, 30, {DESCRIPTOR, TRANSFER_REQUEST}},
    {SYS_WRITE_AT, 30, {DESCRIPTOR, TRANSFER_REQUEST}},
    {SYS_RENAME, 30, {PATH, PATH}},
    {SYS_LINK, 15, {PATH, PATH}},
    {SYS_MAKE_NODE, 30, {PATH, NODE_MODE}},
    {SYS_RMDIR, 15, {PATH}},
    {SYS_UMASK, 5, {ANYTHING}},
    {SYS_FCHMOD, 5, {DESCRIPTOR, ANYTHING}},

    {SYS_SEMGET, 10, {SMALL, SMALL, SET_FLAGS}},
    {SYS_SEMOP, 80, {SET_ID, SET_OPERATIONS, SMALL}},
    {SYS_SEMCTL, 50, {SET_ID, SET_CONTROL}},

    {SYS_KILL, 20, {PID, SIGNAL}},
    {SYS_THREAD_KILL, 30, {TID, SIGNAL}},
    {SYS_SIGNAL_ACTION, 15, {SIGNAL, ACTION, BUFFER}},
    {SYS_SIGNAL_MASK, 20, {SMALL, SIGNAL_SET, BUFFER}},
    {SYS_SIGNAL_PENDING, 5, {BUFFER}},
    {SYS_SIGNAL_SUSPEND, 5, {SIGNAL_SET}},
    {SYS_SIGNAL_WAIT, 20, {SIGNAL_SET, BUFFER, DEADLINE}},
    {SYS_SIGNAL_RETURN, 1, {FRAME}},
    {SYS_SIGNAL_QUEUE, 10, {PID, SIGNAL, ANYTHING}},
    {SYS_SIGNAL_STACK, 5, {PAGES, LENGTH}},
    {SYS_ALARM, 10, {ALARM, BUFFER}},

    {UNLISTED, 30, {ANYTHING, ANYTHING, ANYTHING}},
};

static bool is_listed(uint32_t number)
{
    for (size_t i = 0; i < COUNT(calls); i++)
        if (calls[i].number == number)
            return true;
    return false;
}

struct call call_choose(struct caller *caller)
{
    static uint32_t total_weight;
    if (total_weight == 0) {
        uint32_t sum = 0;
        for (size_t i = 0; i < COUNT(calls); i++)
            sum += calls[i].weight;
        total_weight = sum;
    }
    const struct call *row = calls;
    for (uint32_t left = BELOW(total_weight); left >= row->weight; row++)
        left -= row->weight;

    /* This also reaches a call that the kernel has and the table lacks. */
    struct call call = *row;
    while (row->number == UNLISTED && is_listed(call.number))
        call.number = ONE_IN(4) ? random_next(caller) : BELOW(SYSCALL_LIMIT + 8);
    return call;
}
