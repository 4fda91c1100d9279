/* Makes up arguments: mostly good ones, drawn from small pools so that threads collide, and now and then bad ones. */
#include "fuzz.h"

#include <string.h>

enum { KERNEL_CODE = 0x100000, KERNEL_DATA = 0x180000, VGA_TEXT = 0xB8000, NO_SUCH_ID = 1 << 30 };
#define KERNEL_STACKS (USER_END + 3 * PAGE)
#define LOCAL_APIC    0xFEE00000u

_Atomic int handles[OBJECT_KINDS][HANDLES_PER_KIND];

static uint32_t edge_number(struct caller *caller)
{
    return ONE_OF(0, 0x100, 0x1000, 0x10000, 0x80000000, USER_END) + BELOW(3) - 1;
}

/* Any number that, taken as an address, spares what the worker needs to go on. */
static uint32_t any_number(struct caller *caller)
{
    uint32_t number = ONE_IN(2) ? edge_number(caller) : random_next(caller);
    bool is_needed = (number >= USER_START && number < PLAYGROUND) ||
                     (number >= USER_END - MAIN_STACK_SIZE && number < USER_END - 8);
    return is_needed ? ~number >> 8 : number;
}

static uintptr_t kernel_address(struct caller *caller)
{
    return ONE_OF(4, VGA_TEXT, KERNEL_CODE, KERNEL_DATA, KERNEL_DATA + 4 * BELOW(8 << 20), USER_START - 4, USER_END,
                  KERNEL_STACKS + 4 * PAGE * BELOW(32), LOCAL_APIC, -4u);
}

static uintptr_t playground_page(struct caller *caller)
{
    return PLAYGROUND + BELOW(PLAYGROUND_PAGES + 1) * PAGE;
}

uintptr_t address_choose(struct caller *caller)
{
    if (ONE_IN(3))
        return kernel_address(caller);
    return ONE_IN(8) ? ONE_OF(0, USER_END - 1, USER_END - 3, PLAYGROUND - 1)
                     : playground_page(caller) + ONE_OF(0, 0, 4, -1u, -4u, -6u, BELOW(PAGE));
}

static uintptr_t place(struct caller *caller, const void *bytes, size_t size)
{
    char *copy = memcpy(caller->room, bytes, size);
    caller->room += size;
    return (uintptr_t)copy;
}

#define PLACE(type, ...) place(caller, &(type){__VA_ARGS__}, sizeof(type))

static uint32_t length_make(struct caller *caller)
{
    if (ONE_IN(400))
        return ONE_OF(1 << 20, 64 << 20, INT32_MAX, USER_END - PLAYGROUND + 1);
    return ONE_IN(16) ? ONE_OF(0, -1u, -PAGE, 65536, 70000) : ONE_OF(1, 4, BELOW(300), PAGE, PAGE + 1, 3 * PAGE);
}

static uint32_t offset_make(struct caller *caller)
{
    return ONE_IN(32) ? ONE_OF(INT32_MAX, INT32_MAX - PAGE, 1u << 31, 1 << 24)
                      : ONE_OF(0, BELOW(16), BELOW(16), -BELOW(16), PAGE, BELOW(4 * PAGE));
}

static uint32_t flags_make(struct caller *caller, uint32_t allowed)
{
    return random_next(caller) & random_next(caller) & allowed;
}

static uint32_t handle_make(struct caller *caller, uint32_t kind)
{
    uint32_t handle = (uint32_t)handles[ONE_IN(32) ? BELOW(OBJECT_KINDS) : kind][BELOW(HANDLES_PER_KIND)];
    return ONE_IN(32) ? ONE_OF(handle + 1, handle + 4096, -handle, (uint32_t)board->round.referee_handle) : handle;
}

static uint32_t id_make(struct caller *caller, const _Atomic int *pool, size_t count)
{
    int id = pool[BELOW(count)];
    return id == 0 || ONE_IN(16) ? ONE_OF(1, NO_SUCH_ID, -NO_SUCH_ID, INT32_MAX, 1u << 31) : (uint32_t)id;
}

static uint32_t signal_make(struct caller *caller)
{
    return ONE_IN(50) ? ONE_OF(SIGKILL, SIGSTOP, SIGABRT, NSIG)
                      : ONE_OF(0, SIGINT, SIGALRM, SIGPIPE, SIGTERM, SIGCHLD, SIGUSR2, SIGRTMIN, SIGRTMAX);
}

/* Mostly without the signals by which a worker survives faults and is got out of its waits. */
static signal_set signal_set_make(struct caller *caller)
{
    signal_set set = (signal_set)random_next(caller) << 32 | random_next(caller);
    return ONE_IN(64) ? set : set & ~(SIGNAL_BIT(SIGSEGV) | SIGNAL_BIT(SIGUSR1) | SIGNAL_BIT(SIGUSR2));
}

static uint64_t deadline_make(struct caller *caller)
{
    if (ONE_IN(6))
        return UINT64_MAX - BELOW(3);
    return ONE_IN(2) ? BELOW(2) : time_now() + BELOW(MILLISECOND);
}

static uintptr_t word_make(struct caller *caller)
{
    _Atomic uint32_t *word = (_Atomic uint32_t *)(WORDS_ADDRESS + BELOW(2) * PAGE) + BELOW(2);
    if (ONE_IN(4))
        *word = ONE_IN(2) ? 0 : INHERIT_CONTENDED | argument_make(caller, TID);
    return (uintptr_t)word + ONE_IN(64);
}

/* The referee clears up after a round, so only the names a, b and c may come into being. */
static uintptr_t path_make(struct caller *caller)
{
    static const char *const paths[] = {"a",   "a",   "a",     "b",  "b", "c", "c/a",    "c/b",  "c/c",
                                        "b/c", "a/a", "c/c/c", "c/", ".", "",  "c/../a", "c/..", "/files//./b"};
    if (!ONE_IN(64))
        return (uintptr_t)paths[BELOW(COUNT(paths))];
    static const char letters[PAGE + 1] = {[0 ... PAGE - 1] = 'x'};
    return (uintptr_t)letters + PAGE - ONE_OF(256, PAGE - 1, PAGE); /* too long for a name, or even for a path */
}

static uintptr_t thread_request_make(struct caller *caller)
{
    uintptr_t stack = slot_take();
    if (stack == 0)
        return 0;
    return PLACE(struct thread_request, ONE_IN(32) ? kernel_address(caller) : (uintptr_t)worker_thread,
                 ONE_IN(64) ? kernel_address(caller) : stack, address_choose(caller),
                 ONE_IN(2) ? (uintptr_t)worker_thread : any_number(caller), ONE_IN(4) ? address_choose(caller) : 0);
}

static uintptr_t map_request_make(struct caller *caller)
{
    uint32_t flags = ONE_OF(MAP_PRIVATE, MAP_SHARED) | ONE_OF(0, MAP_ANONYMOUS) | (ONE_IN(8) ? MAP_STACK : 0);
    flags = ONE_IN(32) ? any_number(caller) : flags | (ONE_IN(8) ? 0 : MAP_FIXED);
    uintptr_t address = ONE_IN(8) ? address_choose(caller) : playground_page(caller);
    caller->must_fail |= (flags & MAP_FIXED) && is_kernel_address(address);
    return PLACE(struct map_request, address, length_make(caller), ONE_IN(4) ? BELOW(9) : PROT_READ | PROT_WRITE, flags,
                 argument_make(caller, DESCRIPTOR), ONE_IN(4) ? offset_make(caller) : 0);
}

static uintptr_t wait_request_make(struct caller *caller)
{
    uintptr_t word = ONE_IN(8) ? address_choose(caller) : word_make(caller);
    caller->must_fail |= is_kernel_address(word);
    return PLACE(struct address_wait, deadline_make(caller), word, 0, BELOW(ADDRESS_KINDS + 1),
                 ONE_IN(2) ? word : address_choose(caller), ONE_IN(2) ? word : address_choose(caller));
}

static uintptr_t transfer_request_make(struct caller *caller)
{
    uintptr_t buffer = address_choose(caller);
    uint32_t length = length_make(caller);
    caller->must_fail |= is_kernel_address(buffer) && length > 0;
    return PLACE(struct transfer_request, buffer, length, offset_make(caller));
}

static uintptr_t set_operations_make(struct caller *caller)
{
    uintptr_t first = (uintptr_t)caller->room;
    for (int i = 0; i < 8; i++)
        PLACE(struct set_operation, (uint16_t)ONE_OF(0, 0, 0, 1, edge_number(caller)),
              (int16_t)ONE_OF(1, 1, 0, -1u, INT16_MAX), (int16_t)flags_make(caller, SET_NO_WAIT | SET_UNDO));
    return first;
}

static uintptr_t set_control_make(struct caller *caller)
{
    uint32_t command = ONE_IN(4) ? BELOW(3) : SET_GET_PID + BELOW(8);
    uintptr_t argument = ONE_IN(2) ? BELOW(3) : address_choose(caller);
    caller->must_fail |= (command == SET_GET_ALL || command == SET_PUT_ALL) && is_kernel_address(argument);
    return PLACE(struct set_control, command, ONE_IN(8) ? any_number(caller) : BELOW(2), argument);
}

static uintptr_t pointer_make(struct caller *caller, enum argument kind)
{
    static const char *const devices[] = {"/dev/null", "/dev/zero", "/dev/random", "/dev/stdin", "/"};
    static const char *const names[] = {"", "name", "%s\1\2\3\377", __FILE__ __FILE__ __FILE__ __FILE__ __FILE__};
    typedef uintptr_t strings[3];
    switch (kind) {
    case PAGES:
        return playground_page(caller);
    case WORD:
        return word_make(caller);
    case NAME:
        return (uintptr_t)names[ONE_IN(4) ? BELOW(COUNT(names)) : 1];
    case PATH_OR_DEVICE:
        return ONE_IN(6) ? (uintptr_t)devices[BELOW(COUNT(devices))] : path_make(caller);
    case PATH:
        return path_make(caller);
    case PROGRAM:
        return ONE_IN(4) ? path_make(caller) : (uintptr_t) "fuzz";
    case STRINGS:
        return PLACE(strings, path_make(caller), ONE_IN(4) ? address_choose(caller) : 0);
    case DEADLINE:
        return ONE_IN(8) ? 0 : PLACE(uint64_t, deadline_make(caller));
    case SIGNAL_SET:
        return PLACE(signal_set, signal_set_make(caller));
    case ACTION:
        return PLACE(struct signal_action, ONE_IN(4) ? BELOW(2) : 2, random_next(caller) & ~SA_RESETHAND,
                     signal_set_make(caller), ONE_IN(32) ? kernel_address(caller) : (uintptr_t)signal_entry);
    case ALARM:
        return PLACE(struct alarm_setting, ONE_IN(2) ? BELOW(MILLISECOND) : deadline_make(caller),
                     deadline_make(caller));
    case FRAME:
        return PLACE(struct signal_frame, .esp = address_choose(caller), .eip = kernel_address(caller),
                     .ebp = any_number(caller), .eflags = random_next(caller), .mask = signal_set_make(caller));
    case NOTES:
        return PLACE(struct program_notes, any_number(caller), any_number(caller), address_choose(caller),
                     any_number(caller), address_choose(caller));
    case THREAD_REQUEST:
        return thread_request_make(caller);
    case MAP_REQUEST:
        return map_request_make(caller);
    case WAIT_REQUEST:
        return wait_request_make(caller);
    case RECORD_REQUEST:
        return PLACE(struct record_request, (int16_t)BELOW(4), (int16_t)ONE_OF(0, 0, 0, 1, 2, 3), offset_make(caller),
                     offset_make(caller), 0);
    case TRANSFER_REQUEST:
        return transfer_request_make(caller);
    case SET_OPERATIONS:
        return set_operations_make(caller);
    case SET_CONTROL:
        return set_control_make(caller);
    default:
        return (uintptr_t)caller->room;
    }
}

static uint32_t number_make(struct caller *caller, enum argument kind)
{
    switch (kind) {
    case SMALL:
        return BELOW(ONE_IN(2) ? 3 : 9);
    case LENGTH:
        return length_make(caller);
    case OFFSET:
        return offset_make(caller);
    case DESCRIPTOR:
        return BELOW(DESCRIPTORS_USED);
    case OPEN_FLAGS:
        return ONE_OF(OPEN_READ, OPEN_WRITE, OPEN_BOTH, OPEN_BOTH) | ONE_OF(0, OPEN_CREATE) |
               flags_make(caller, OPEN_EXCLUSIVE | OPEN_TRUNCATE | OPEN_APPEND | OPEN_NO_WAIT | OPEN_CLOSE_ON_EXEC);
    case PIPE_FLAGS:
        return flags_make(caller, OPEN_NO_WAIT | OPEN_CLOSE_ON_EXEC);
    case NODE_MODE:
        return ONE_OF(MODE_FOLDER, MODE_FOLDER, MODE_PIPE) | flags_make(caller, MODE_PERMISSIONS);
    case FLOCK_OPERATION:
        return ONE_OF(FLOCK_SHARED, FLOCK_EXCLUSIVE, FLOCK_UNLOCK) | flags_make(caller, FLOCK_NO_WAIT);
    case PLAIN_CONTROL:
        return ONE_IN(4) ? CONTROL_DUPLICATE_UNTIL_EXEC : BELOW(CONTROL_TEST_LOCK);
    case SIGNAL:
        return signal_make(caller);
    case HEAP_END:
        return (uint32_t)CALL(SYS_BRK, 0, 0, 0) + BELOW(8 * PAGE) - 4 * PAGE;
    case SET_FLAGS:
        return SET_CREATE ^ flags_make(caller, SET_CREATE | SET_EXCLUSIVE);
    case SET_ID:
        return (uint32_t)board->newest_set - BELOW(2);
    case ANY_HANDLE:
        return handle_make(caller, BELOW(OBJECT_KINDS));
    default:
        return kind >= SPINLOCK ? handle_make(caller, kind - SPINLOCK) : any_number(caller);
    }
}

uint32_t argument_make(struct caller *caller, enum argument kind)
{
    switch (kind) {
    case LOCK_CONTROL:
        return CONTROL_TEST_LOCK + BELOW(3);
    case PID:
        return id_make(caller, board->round.pids, COUNT(board->round.pids));
    case TID:
        return ONE_IN(4) ? 0 : id_make(caller, board->round.tids, COUNT(board->round.tids));
    case PRIORITY:
        return ONE_OF(0, 0, 0, 1, 2, 98, 100, -1u);
    case QUANTUM:
        return ONE_OF(0, 1, 1, 2, 10, 1001, -1u);
    default:
        break;
    }
    if (kind < PAGES)
        return ONE_IN(24) ? any_number(caller) : number_make(caller, kind);
    if (!ONE_IN(kind == BUFFER ? 3 : 10))
        return pointer_make(caller, kind);

    /* What happens to lie in the playground must not become a file's name. */
    uintptr_t address = kind == PATH || kind == PATH_OR_DEVICE ? kernel_address(caller) : address_choose(caller);
    caller->must_fail |= is_kernel_address(address);
    return address;
}
