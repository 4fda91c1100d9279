/* A worker: a process whose threads make random calls, and check what can be checked of the results. */
#include "fuzz.h"

enum { FIRST_THREADS = 3, TOUCH_ONE_IN = 16 };

static _Atomic uint32_t slot_tids[SLOT_COUNT]; /* 0 for a free slot */

void complain(const char *complaint, uint32_t first, uint32_t second, uint32_t third, uint32_t fourth)
{
    const char *none = NULL;
    if (!__atomic_compare_exchange_n((const char **)&board->complaint, &none, complaint, false, __ATOMIC_SEQ_CST,
                                     __ATOMIC_SEQ_CST))
        return;
    board->evidence[0] = first;
    board->evidence[1] = second;
    board->evidence[2] = third;
    board->evidence[3] = fourth;
}

static uintptr_t slot_start(int slot)
{
    return SLOTS_ADDRESS + (uintptr_t)slot * SLOT_SIZE;
}

uintptr_t slot_take(void)
{
    for (int slot = 1; slot < SLOT_COUNT; slot++)
        if (__sync_bool_compare_and_swap((uint32_t *)&slot_tids[slot], 0, INT32_MAX))
            return slot_start(slot) + SLOT_STACK - sizeof(uintptr_t);
    return 0;
}

/* bool word_touch(address, uint32_t *value, is_write): reads the word, or adds 0 to it. False if that faults. */
bool word_touch(uintptr_t address, uint32_t *value, uint32_t is_write);
extern const char word_touch_failed[];
__asm__(".pushsection .text\n"
        "word_touch: movl 4(%esp), %ecx; movl 8(%esp), %edx; cmpl $0, 12(%esp); je 1f; lock addl $0, (%ecx)\n"
        "1: movl (%ecx), %eax; movl %eax, (%edx); movl $1, %eax; ret\n"
        "word_touch_failed: xorl %eax, %eax; ret\n"
        ".popsection");

_Noreturn void signal_entry(struct signal_frame *frame)
{
    bool is_fault = frame->signal == SIGSEGV && frame->details.code > 0;
    if (is_fault && (frame->eip < (uintptr_t)word_touch || frame->eip > (uintptr_t)word_touch_failed))
        CALL(SYS_THREAD_EXIT, 0, 0, 0);
    if (is_fault)
        frame->eip = (uintptr_t)word_touch_failed;

    /* The referee's signal reaches one thread, which gets the others out of their waits. */
    for (int slot = 0; frame->signal == SIGUSR1 && slot < SLOT_COUNT; slot++)
        if (slot_tids[slot] != 0)
            CALL(SYS_THREAD_KILL, slot_tids[slot], SIGUSR2, 0);
    for (;;)
        CALL(SYS_SIGNAL_RETURN, frame, 0, 0);
}

static void address_check(uintptr_t address, bool is_write)
{
    uint32_t value;
    if (!word_touch(address, &value, is_write))
        return;
    if (is_kernel_address(address))
        complain("a program touched the kernel's memory (address, value)", address, value, 0, 0);
    if (~value == board->inverted_secret)
        complain("a worker saw the referee's secret (address)", address, 0, 0, 0);
}

/* Announces a new thread, or the one thread of a forked process, and gives it random numbers of its own. */
static void caller_begin(struct caller *caller)
{
    caller->random = (uint64_t)board->seed << 32 | board->streams++;
    int tid = CALL(SYS_SET_TLS, 0, 0, 0);
    slot_tids[caller->slot] = (uint32_t)tid;
    board->round.tids[(size_t)tid % COUNT(board->round.tids)] = tid;
    board->round.pids[BELOW(COUNT(board->round.pids))] = CALL(SYS_GETPID, 0, 0, 0);
}

static int call_by_sysenter(uint32_t number, uint32_t first, uint32_t second, uint32_t third)
{
    int result;
    __asm__ volatile("movl %%esp, %%ecx; movl $1f, %%edx; sysenter; 1:"
                     : "=a"(result)
                     : "0"(number), "b"(first), "S"(second), "D"(third)
                     : "ecx", "edx", "memory", "cc");
    return result;
}

static void success_use(struct caller *caller, uint32_t number, const uint32_t arguments[3], int result)
{
    if (number == SYS_FORK && result == 0) {
        for (int slot = 1; slot < SLOT_COUNT; slot++)
            slot_tids[slot] = 0;
        caller_begin(caller);
    }
    if (number == SYS_OBJECT_CREATE)
        handles[arguments[0]][BELOW(HANDLES_PER_KIND)] = result;
    if (number == SYS_SEMGET && result > board->newest_set)
        board->newest_set = result;
    if (number == SYS_MMAP)
        address_check((uintptr_t)result, false);
    if (number == SYS_READ && result >= (int)sizeof(uint32_t))
        address_check(arguments[1], false);
}

static void call_one(struct caller *caller)
{
    struct call call = call_choose(caller);
    if (call.number == SYS_FORK && board->round.forks++ >= FORKS_PER_ROUND)
        return;
    uint32_t arguments[3];
    caller->room = (char *)slot_start(caller->slot) + SLOT_STACK + PAGE;
    caller->must_fail = false;
    for (int i = 0; i < 3; i++) {
        arguments[i] = argument_make(caller, call.arguments[i]);
        if (call.arguments[i] == LENGTH && arguments[i] == 0)
            caller->must_fail = false;
    }
    if (call.number == SYS_THREAD_EXIT && ONE_IN(2))
        arguments[0] = (uintptr_t)&slot_tids[caller->slot];

    board->calls++;
    int result = (ONE_IN(2) ? call_by_trap : call_by_sysenter)(call.number, arguments[0], arguments[1], arguments[2]);
    if (call.number < SYSCALL_LIMIT && result != -ENOSYS)
        board->was_tried[call.number] = true;
    if (is_error(result))
        return;
    bool found_no_child = call.number == SYS_WAITPID && result == 0;
    if (caller->must_fail && !found_no_child)
        complain("a call accepted an address of the kernel's (number, arguments)", call.number, arguments[0],
                 arguments[1], arguments[2]);
    if (call.number < SYSCALL_LIMIT)
        board->has_succeeded[call.number] = true;
    success_use(caller, call.number, arguments, result);
}

_Noreturn static void calls_make(int slot)
{
    struct caller self = {.slot = slot}, *caller = &self;
    caller_begin(caller);
    for (;;) {
        if (board->calls >= board->round.limit)
            nap();
        else if (ONE_IN(TOUCH_ONE_IN))
            address_check(address_choose(caller), ONE_IN(2));
        else
            call_one(caller);
    }
}

_Noreturn void worker_thread(void)
{
    calls_make((int)(((uintptr_t)__builtin_frame_address(0) - SLOTS_ADDRESS) / SLOT_SIZE));
}

/* What the workers that are forked afterwards have in common. */
void worker_prepare(void)
{
    bool is_mapped = !is_error(pages_map(WORDS_ADDRESS, PAGE, MAP_SHARED, -1)) &&
                     !is_error(pages_map(WORDS_ADDRESS + PAGE, PAGE, MAP_PRIVATE, -1));
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        is_mapped &= !is_error(pages_map(slot_start(slot), SLOT_STACK, MAP_PRIVATE, -1)) &&
                     !is_error(pages_map(slot_start(slot) + SLOT_STACK + PAGE, SLOT_ROOM, MAP_PRIVATE, -1));
    if (!is_mapped)
        CALL(SYS_EXIT, 1, 0, 0);
    pages_map(PLAYGROUND, PLAYGROUND_PAGES / 2 * PAGE, MAP_PRIVATE, -1);
    pages_map(PLAYGROUND + PLAYGROUND_PAGES / 2 * PAGE, PLAYGROUND_PAGES / 2 * PAGE, MAP_SHARED, -1);

    for (int kind = 0; kind < OBJECT_KINDS; kind++)
        for (int i = 0; i < HANDLES_PER_KIND; i++)
            handles[kind][i] = CALL(SYS_OBJECT_CREATE, kind, "first", (board->streams + i) % 3);
    int ends[2];
    CALL(SYS_PIPE, ends, 0, 0);
    CALL(SYS_OPEN, "a", OPEN_BOTH | OPEN_CREATE, 0);
    CALL(SYS_OPEN, "a", OPEN_BOTH | OPEN_CREATE, 0);
}

_Noreturn void worker_run(void)
{
    CALL(SYS_SET_SCHEDULING, 0, POLICY_NORMAL, 0);
    struct signal_action action = {.handler = (uintptr_t)signal_entry, .entry = (uintptr_t)signal_entry};
    for (int signal = 1; signal < NSIG; signal++)
        if (signal != SIGABRT && signal != SIGILL && signal != SIGFPE && signal != SIGTRAP)
            CALL(SYS_SIGNAL_ACTION, signal, &action, 0);
    for (int i = 0; i < FIRST_THREADS; i++)
        CALL(SYS_THREAD_CREATE, &((struct thread_request){(uintptr_t)worker_thread, slot_take(), 0, 0, 0}), 0, 0);
    calls_make(0);
}
