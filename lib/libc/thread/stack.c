/* A thread's memory. From the bottom up, one mapping holds a guard, the stack, __thread variables and struct thread. */
#include <string.h>
#include <sys/mman.h>

#include "abi/layout.h"
#include "thread.h"

/* Mapping a stack and faulting its pages in is most of the cost of a thread, so some are kept for reuse. */
#define CACHE_STACKS 16
#define CACHE_BYTES  (72u << 20)

/* While there are no more than these, a thread gets as much stack as on Linux. */
#define ROOMY_THREADS 16

#define STACK_ALIGNMENT 16u

extern const char __tls_start[], __tls_data_end[], __tls_size[], __tls_align[];

/* Guarded by the table's lock. The newest is last. */
static struct {
    uintptr_t mapping;
    size_t size;
} cache[CACHE_STACKS];
static size_t cached_stacks, cached_bytes;

/* Stacks shrink as threads multiply, because 32 bits of addresses cannot give 10,000 threads a megabyte each. */
size_t stack_default_size(void)
{
    if (threads_alive <= ROOMY_THREADS)
        return MAIN_STACK_SIZE;
    if (threads_alive <= 600)
        return 2048u << 10;
    return threads_alive <= 1100 ? 1280u << 10 : 64u << 10;
}

static uintptr_t block_alignment(void)
{
    uintptr_t wanted = (uintptr_t)__tls_align;

    return wanted > STACK_ALIGNMENT ? wanted : STACK_ALIGNMENT;
}

size_t thread_block_size(void)
{
    return sizeof(struct thread) + (size_t)__tls_size + 2 * block_alignment();
}

struct thread *thread_block_init(uintptr_t top)
{
    struct thread *thread = (struct thread *)((top - sizeof *thread) & -block_alignment());
    char *variables = (char *)thread - (size_t)__tls_size;

    memset(variables, 0, (size_t)__tls_size + sizeof *thread);
    memcpy(variables, __tls_start, (size_t)(__tls_data_end - __tls_start));
    thread->notes.self = (uintptr_t)thread;
    atomic_init(&thread->is_running, true);
    return thread;
}

uintptr_t stack_map(size_t size)
{
    struct map_request request = {
        .length = size,
        .protection = PROT_READ | PROT_WRITE,
        .flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK,
        .descriptor = -1,
    };
    long result = system_call(SYS_MMAP, (uintptr_t)&request, 0, 0);

    return result_is_error(result) ? 0 : (uintptr_t)result;
}

static uintptr_t cache_take(size_t index)
{
    uintptr_t mapping = cache[index].mapping;

    cached_bytes -= cache[index].size;
    cached_stacks--;
    for (size_t i = index; i < cached_stacks; i++)
        cache[i] = cache[i + 1];
    return mapping;
}

static void cache_drop_oldest(void)
{
    size_t size = cache[0].size;

    system_call(SYS_MUNMAP, cache_take(0), size, 0);
}

static uintptr_t mapping_get(size_t size, size_t guard_size)
{
    if (guard_size == PAGE_SIZE)
        for (size_t i = cached_stacks; i-- > 0;)
            if (cache[i].size == size)
                return cache_take(i);

    uintptr_t mapping;
    while ((mapping = stack_map(size)) == 0 && cached_stacks > 0)
        cache_drop_oldest();
    if (mapping != 0 && guard_size > PAGE_SIZE)
        system_call(SYS_MPROTECT, mapping + PAGE_SIZE, guard_size - PAGE_SIZE, PROT_NONE);
    return mapping;
}

struct thread *thread_allocate(const pthread_attr_t *attr)
{
    size_t stack_size = attr->__stack_size != 0 ? attr->__stack_size : stack_default_size();
    bool is_given = attr->__stack_top != NULL;

    if ((uint64_t)stack_size + attr->__guard_size > INT32_MAX)
        return NULL;

    size_t guard_size = is_given || attr->__guard_size == 0 ? PAGE_SIZE : round_up(attr->__guard_size, PAGE_SIZE);
    size_t size = round_up(guard_size + (is_given ? 0 : stack_size) + thread_block_size(), PAGE_SIZE);
    uintptr_t mapping = mapping_get(size, guard_size);
    if (mapping == 0)
        return NULL;

    struct thread *thread = thread_block_init(mapping + size);
    thread->mapping = mapping;
    thread->mapping_size = size;
    thread->guard_size = guard_size;
    thread->stack_base = (is_given ? (uintptr_t)attr->__stack_top : mapping + size - thread_block_size()) - stack_size;
    thread->stack_size = stack_size;
    return thread;
}

void thread_free(struct thread *thread)
{
    uintptr_t mapping = thread->mapping;
    size_t size = thread->mapping_size;

    if (size == 0)
        return;
    if (thread->guard_size != PAGE_SIZE || size > CACHE_BYTES) {
        system_call(SYS_MUNMAP, mapping, size, 0);
        return;
    }
    while (cached_stacks == CACHE_STACKS || cached_bytes + size > CACHE_BYTES)
        cache_drop_oldest();
    cache[cached_stacks].mapping = mapping;
    cache[cached_stacks++].size = size;
    cached_bytes += size;
}
