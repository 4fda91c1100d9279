/* What a program's thread is waiting for, in a form that the deadlock check and the reports can use. */
#pragma once

#include "abi/notes.h"

#include <stdbool.h>

struct task;

/* Who could end the wait, from the narrowest to the widest. */
enum wait_scope { WAIT_WITHIN_JOB, WAIT_ACROSS_JOBS, WAIT_OUTSIDE };

/* The functions run under process_lock, and go by waiter->seen. The waiter may have woken since, so an object in the
 * kernel that they look at must not be freed without that lock.
 */
struct wait_kind {
    enum wait_scope scope;
    const char *before, *after;                      /* the words around the object; `after` may be NULL */
    void (*print_object)(const struct task *waiter); /* may be NULL if it cannot be held */
    bool can_be_held;                                /* so that "X holds it" makes sense */

    /* For holders that wait.holder does not name; may be NULL. It sets *site if it knows where the lock was taken. */
    bool (*is_held_by)(const struct task *waiter, const struct task *holder, uintptr_t *site);
};

struct wait {
    const struct wait_kind *kind; /* NULL for a wait that is the kernel's own business, and never a deadlock */
    uintptr_t object, detail;     /* whatever the kind makes of them; equal objects are one thing */
    uintptr_t holder;             /* the address of a struct holder_notes in the program, or 0 */
};

/* A report's view of one task. */
struct observation {
    struct wait wait;
    const struct waitqueue *queue; /* NULL if it was awake; only to compare with */
    bool has_deadline, is_ready, was_printed;
    struct holder_notes holder;
    struct task *waits_for;
    const struct task *walk; /* the start of the walk that first came by */
};
