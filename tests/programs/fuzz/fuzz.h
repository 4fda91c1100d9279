/* What the parts of the system-call fuzzer share. docs/reliability.md describes the method.
 *
 * Workers wreck their own descriptors, signals and thread-local storage, so they use bare system calls and no library.
 */
#pragma once

#include "../../../lib/abi/file.h"
#include "../../../lib/abi/layout.h"
#include "../../../lib/abi/notes.h"
#include "../../../lib/abi/signal.h"
#include "../../../lib/abi/syscall.h"

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/mman.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PAGE         4096u
#define MILLISECOND  1000000u

/* Ranges grow upwards, so what must survive lies below the playground, where calls may map, unmap and write. */
#define BOARD_ADDRESS 0x48000000u
#define WORDS_ADDRESS 0x49000000u /* a shared page and a private one, of words to wait on */
#define SLOTS_ADDRESS 0x4A000000u /* for each thread: a stack, a hole, room for arguments, a hole */
#define PLAYGROUND    0x50000000u

#define BOARD_PATH "/dev/shm/fuzz-board"

enum { PLAYGROUND_PAGES = 16, SLOT_COUNT = 6, SLOT_STACK = 4 * PAGE, SLOT_ROOM = 2 * PAGE, SLOT_SIZE = 8 * PAGE };
enum { OBJECT_KINDS = OBJECT_RWLOCK + 1, HANDLES_PER_KIND = 2, DESCRIPTORS_USED = 12, FORKS_PER_ROUND = 24 };

/* Every process maps this. */
struct board {
    uint32_t seed;
    uint32_t inverted_secret; /* the secret itself is only ever in the referee, and in what the referee owns */
    _Atomic uint32_t calls, streams;
    _Atomic int newest_set; /* of System V semaphores */
    _Atomic bool was_tried[SYSCALL_LIMIT], has_succeeded[SYSCALL_LIMIT];

    struct {
        _Atomic uint32_t limit; /* workers rest while `calls` is at this */
        _Atomic int forks;
        _Atomic int pids[8], tids[16];
        int referee_handle;
    } round;

    const char *_Atomic complaint; /* the first; all processes run one program, so the pointer means the same */
    uint32_t evidence[4];
};

#define board ((struct board *)BOARD_ADDRESS)

/* One thread of a worker. */
struct caller {
    uint64_t random;
    int slot;
    char *room;     /* where the next argument is built */
    bool must_fail; /* the call has been given an address of the kernel's, and cannot do without it */
};

enum argument {
    NOTHING,
    /* Numbers. */
    ANYTHING,
    SMALL,
    LENGTH,
    OFFSET,
    DESCRIPTOR,
    OPEN_FLAGS,
    PIPE_FLAGS,
    NODE_MODE,
    FLOCK_OPERATION,
    PLAIN_CONTROL,
    LOCK_CONTROL,
    SIGNAL,
    HEAP_END,
    SET_FLAGS,
    SET_ID,
    SPINLOCK, /* handles, in the order of enum object_kind */
    SLEEPLOCK,
    SEMAPHORE,
    CONDVAR,
    RWLOCK,
    ANY_HANDLE,
    /* Numbers that are never replaced by just any, because they could stop the referee. */
    PID,
    TID,
    PRIORITY,
    QUANTUM,
    /* Pointers. */
    PAGES,
    BUFFER,
    WORD,
    NAME,
    PATH,
    PATH_OR_DEVICE,
    PROGRAM,
    STRINGS,
    DEADLINE,
    SIGNAL_SET,
    ACTION,
    ALARM,
    FRAME,
    NOTES,
    THREAD_REQUEST,
    MAP_REQUEST,
    WAIT_REQUEST,
    RECORD_REQUEST,
    TRANSFER_REQUEST,
    SET_OPERATIONS,
    SET_CONTROL,
};

struct call {
    uint32_t number;
    uint32_t weight;
    enum argument arguments[3];
};

/* calls.c */
struct call call_choose(struct caller *caller);

/* arguments.c */
extern _Atomic int handles[OBJECT_KINDS][HANDLES_PER_KIND];
uint32_t argument_make(struct caller *caller, enum argument kind);
uintptr_t address_choose(struct caller *caller);

/* worker.c */
void worker_prepare(void);
_Noreturn void worker_run(void);
_Noreturn void worker_thread(void);
_Noreturn void signal_entry(struct signal_frame *frame);
uintptr_t slot_take(void); /* the top of a free stack, or 0 */
void complain(const char *complaint, uint32_t first, uint32_t second, uint32_t third, uint32_t fourth);

/* SplitMix64. */
static inline uint32_t random_next(struct caller *caller)
{
    uint64_t mixed = caller->random += 0x9E3779B97F4A7C15u;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9u;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBu;
    return (uint32_t)(mixed >> 32);
}

#define BELOW(limit)  (random_next(caller) % (limit))
#define ONE_IN(count) (BELOW(count) == 0)
#define ONE_OF(...)                                                                                                    \
    ({                                                                                                                 \
        const uint32_t choices[] = {__VA_ARGS__};                                                                      \
        choices[BELOW(COUNT(choices))];                                                                                \
    })

static inline int call_by_trap(uint32_t number, uint32_t first, uint32_t second, uint32_t third)
{
    int result;
    __asm__ volatile("int $0x80" : "=a"(result) : "0"(number), "b"(first), "S"(second), "D"(third) : "memory");
    return result;
}

#define CALL(number, first, second, third)                                                                             \
    call_by_trap(number, (uint32_t)(first), (uint32_t)(second), (uint32_t)(third))

static inline bool is_error(int result)
{
    return result < 0 && result >= -4095;
}

static inline bool is_kernel_address(uintptr_t address)
{
    return address != 0 && (address < USER_START || address >= USER_END);
}

static inline uint64_t time_now(void)
{
    uint64_t now = 0;
    CALL(SYS_CLOCK, CLOCK_KIND_MONOTONIC, &now, 0);
    return now;
}

static inline void nap(void)
{
    uint64_t deadline = time_now() + MILLISECOND;
    CALL(SYS_SLEEP, &deadline, 0, 0);
}

/* Readable and writable pages, at `address` unless that is 0. */
static inline int pages_map(uintptr_t address, uint32_t length, int flags, int descriptor)
{
    flags |= (address != 0 ? MAP_FIXED : 0) | (descriptor < 0 ? MAP_ANONYMOUS : 0);
    struct map_request request = {address, length, PROT_READ | PROT_WRITE, flags, descriptor, 0};
    return CALL(SYS_MMAP, &request, 0, 0);
}
