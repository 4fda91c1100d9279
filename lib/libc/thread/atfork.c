/* What a fork means for threads: the pthread_atfork handlers run, and the child is left with one thread. */
#include <stdlib.h>

#include "thread.h"

/* Entries are only ever added, under the table's lock, so a fork can walk them without it. */
struct fork_handlers {
    void (*prepare)(void), (*parent)(void), (*child)(void);
    struct fork_handlers *older, *newer;
};

static struct fork_handlers *oldest, *_Atomic newest;

/* Handlers that are added during a fork take no part in it. */
static __thread struct fork_handlers *newest_prepared;

int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void))
{
    struct fork_handlers *entry = malloc(sizeof *entry);

    if (entry == NULL)
        return ENOMEM;
    recursive_lock_acquire(&thread_table_lock);
    *entry = (struct fork_handlers){prepare, parent, child, .older = newest};
    *(newest != NULL ? &newest->newer : &oldest) = entry;
    newest = entry;
    thread_table_release();
    return 0;
}

void thread_fork_prepare(void)
{
    newest_prepared = newest;
    for (const struct fork_handlers *entry = newest_prepared; entry != NULL; entry = entry->older)
        if (entry->prepare != NULL)
            entry->prepare();
    recursive_lock_acquire(&thread_table_lock);
}

static void fork_finish(bool is_child)
{
    const struct fork_handlers *last = newest_prepared, *entry = NULL;

    thread_table_release();
    while (entry != last) {
        entry = entry == NULL ? oldest : entry->newer;
        void (*handler)(void) = is_child ? entry->child : entry->parent;
        if (handler != NULL)
            handler();
    }
}

void thread_fork_parent(void)
{
    fork_finish(false);
}

/* The other threads' stacks stay mapped, as the program may hold pointers into them. */
void thread_fork_child(void)
{
    struct thread *self = thread_current();

    self->notes.tid = system_call(SYS_SET_TLS, (uintptr_t)self, 0, 0);
    self->joiner = NULL;
    thread_table_keep_only(self);
    thread_forget_finished();
    fork_finish(true);
}
