/* A process's table of handles: the numbers by which it names kernel objects. */
#pragma once

#include "abi/syscall.h"
#include "sync/spinlock.h"

enum { HANDLE_LIMIT = 4096 };

struct handles {
    struct spinlock lock;  /* guards the rest */
    struct object **slots; /* HANDLE_LIMIT of them, or NULL until the first is needed */
    int slots_used;        /* none from here on ever was */
    int first_free;        /* none before this is */
};

void handles_init(struct handles *handles);

/* Returns 0 or -ENOMEM. */
int handles_copy(struct handles *to, struct handles *from);
void handles_close_all(struct handles *handles);

/* Takes over the caller's reference and returns the handle, or returns -EMFILE or -ENOMEM. */
int handle_add(struct handles *handles, struct object *object);

/* The object with a new reference, and with a new claim if asked; NULL unless the handle is one of that kind. */
struct object *handle_get(struct handles *handles, int handle, enum object_kind kind, bool should_claim);

/* Returns 0, -EINVAL, or -EBUSY if the object is claimed. */
int handle_close(struct handles *handles, int handle);
