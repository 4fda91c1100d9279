/* A hash table of wait queues, keyed by address. */
#include "proc/address_wait.h"

#include "check/names.h"
#include "check/report.h"
#include "mm/user.h"
#include "proc/process.h"

enum { BUCKET_BITS = 12 };
#define GOLDEN_RATIO 0x9E3779B1u /* multiplying by it spreads evenly spaced addresses over the high bits */

static struct bucket {
    struct spinlock guard;
    struct waitqueue waiters;
} buckets[1 << BUCKET_BITS];

void address_wait_init(void)
{
    for (size_t i = 0; i < COUNT_OF(buckets); i++) {
        buckets[i].guard.name = "address wait guard";
        buckets[i].waiters.name = "a word in the program's memory";
    }
}

uint64_t address_key(uintptr_t word)
{
    struct address_space *space = current_thread()->space;
    uint32_t entry = space_entry(space, word);
    if (entry & PAGE_SHARED)
        return (uintptr_t)entry_page(entry) + word % PAGE_SIZE;
    return (uint64_t)(uintptr_t)space << 32 | word;
}

static struct bucket *bucket_of(uint64_t key)
{
    return &buckets[(uint32_t)(key + (key >> 32)) * GOLDEN_RATIO >> (32 - BUCKET_BITS)];
}

static void print_object(const struct task *waiter)
{
    print_variable(waiter->process, waiter->seen.wait.object, waiter->seen.wait.detail);
}

static void print_joined(const struct task *waiter)
{
    print_tid(waiter->process, waiter->seen.holder.tid);
}

static void print_library_lock(const struct task *waiter)
{
    (void)waiter;
    report_printf("a lock in the C library");
}

static bool is_read_by(const struct task *waiter, const struct task *holder, uintptr_t *site)
{
    struct thread_notes notes;
    bool sees_it = holder->process == waiter->process || waiter->seen.wait.kind->scope == WAIT_ACROSS_JOBS;
    if (!sees_it || process_read(holder->process, &notes, holder->thread->tls, sizeof notes) < 0)
        return false;
    for (size_t i = 0; i < NOTED_READ_LOCKS; i++) {
        if (notes.read_locks[i].object == waiter->seen.wait.object) {
            *site = notes.read_locks[i].site;
            return true;
        }
    }
    return false;
}

/* clang-format off */
#define WAIT_KINDS(scope) {                                                                             \
    [ADDRESS_MUTEX] = {scope, "waits for ", NULL, print_object, true, NULL},                            \
    [ADDRESS_CONDITION] = {scope, "waits for a signal on ", NULL, print_object, false, NULL},           \
    [ADDRESS_SEMAPHORE] = {scope, "waits for a post on ", NULL, print_object, false, NULL},             \
    [ADDRESS_RWLOCK_READ] = {scope, "waits to read-lock ", NULL, print_object, true, NULL},             \
    [ADDRESS_RWLOCK_WRITE] = {scope, "waits to write-lock ", NULL, print_object, true, is_read_by},     \
    [ADDRESS_BARRIER] = {scope, "waits for others to reach ", NULL, print_object, false, NULL},         \
    [ADDRESS_SPINLOCK] = {scope, "spins on ", NULL, print_object, true, is_read_by},                    \
    [ADDRESS_ONCE] = {scope, "waits for ", NULL, print_object, true, is_read_by},                       \
    [ADDRESS_JOIN] = {scope, "waits for ", " to finish", print_joined, false, NULL},                    \
    [ADDRESS_LIBRARY] = {scope, "waits for ", NULL, print_library_lock, true, NULL},                    \
    [ADDRESS_FUTEX] = {scope, "waits for a wakeup on ", NULL, print_object, false, NULL},               \
}
/* clang-format on */
static const struct wait_kind private_kinds[] = WAIT_KINDS(WAIT_WITHIN_JOB),
                              shared_kinds[] = WAIT_KINDS(WAIT_ACROSS_JOBS);

void address_wait_describe(const struct address_wait *request, uint64_t key)
{
    const struct wait_kind *kind = &(key_is_shared(key) ? shared_kinds : private_kinds)[request->kind];
    task_wait_begin((struct wait){kind, request->object, request->kind, request->holder});
}

int address_wait(const struct address_wait *request)
{
    if (request->word % sizeof(uint32_t) != 0 || request->kind >= ADDRESS_KINDS)
        return -EINVAL;
    uint64_t key = address_key(request->word);
    struct bucket *bucket = bucket_of(key);
    address_wait_describe(request, key);
    current_thread()->wait_key = key;

    /* A waker changes the word and then takes this guard. So either we see the change, or it finds us in the queue. */
    uint32_t value;
    spinlock_acquire(&bucket->guard);
    int result = user_read(&value, request->word, sizeof value);
    if (result == 0 && value != request->expected)
        result = -EAGAIN;
    if (result == 0)
        result = waitqueue_sleep(&bucket->waiters, &bucket->guard, MIN(request->deadline, NO_DEADLINE));
    spinlock_release(&bucket->guard);
    task_wait_end();
    return result;
}

int address_wake(uintptr_t word, int most)
{
    if (word % sizeof(uint32_t) != 0 || most < 0)
        return -EINVAL;
    if (!user_range_is_valid(word, sizeof(uint32_t)))
        return -EFAULT;
    uint64_t key = address_key(word);
    struct bucket *bucket = bucket_of(key);
    spinlock_acquire(&bucket->guard);
    int woken = waitqueue_wake_matching(&bucket->waiters, key, most);
    spinlock_release(&bucket->guard);
    return woken;
}
