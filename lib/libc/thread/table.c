/* The table of threads. A pthread_t is a serial number, so one that is stale or made up finds nothing. */
#include <string.h>

#include "thread.h"

#define BUCKETS 256

struct recursive_lock thread_table_lock;
atomic_uint threads_alive = 1;

static struct thread *buckets[BUCKETS];
static pthread_t last_id;

static void bucket_insert(struct thread *thread)
{
    thread->next_in_bucket = buckets[thread->id % BUCKETS];
    /* A signal handler may search the table between these two stores. */
    atomic_signal_fence(memory_order_release);
    buckets[thread->id % BUCKETS] = thread;
}

/* Returns the link that points at the thread, or the NULL at the end of its bucket. */
static struct thread **bucket_search(pthread_t id)
{
    struct thread **link = &buckets[id % BUCKETS];

    while (*link != NULL && (*link)->id != id)
        link = &(*link)->next_in_bucket;
    return link;
}

void thread_table_add(struct thread *thread)
{
    thread->id = ++last_id;
    bucket_insert(thread);
}

void thread_table_remove(struct thread *thread)
{
    *bucket_search(thread->id) = thread->next_in_bucket;
}

void thread_table_keep_only(struct thread *thread)
{
    memset(buckets, 0, sizeof buckets);
    bucket_insert(thread);
    threads_alive = 1;
}

struct thread *thread_acquire(pthread_t id)
{
    recursive_lock_acquire(&thread_table_lock);
    struct thread *thread = *bucket_search(id);
    if (thread == NULL)
        thread_table_release();
    return thread;
}

void thread_table_release(void)
{
    recursive_lock_release(&thread_table_lock);
}
