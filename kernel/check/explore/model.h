/* Follows the program's locks, semaphores and atomics from their events: who holds them, and what they order. */
#pragma once

#include "check/explore/arena.h"
#include "check/explore/run.h"

/* What is known of one such object. */
struct model {
    struct entry entry;
    struct actor *owner;
    uint32_t depth;    /* of a recursive mutex */
    uint32_t value;    /* a semaphore's value, a barrier's count, or 1 for a thread that has ended */
    uint32_t sharers;  /* readers that hold it, or threads that have reached the barrier */
    uint32_t version;  /* changes whenever the object may have */
    bool is_counted;   /* it is available when its value is positive, and not when it has no owner */
    bool is_lock_word; /* inline assembly updates it atomically, so plain stores to it are meant to release it */
    struct vector_clock released;
    struct vector_clock shared; /* what readers have released, or those who have reached the barrier */
    bool is_binary;             /* a semaphore that began at 1, and that only the thread which took it has posted */
    bool was_used;              /* as a semaphore, since it was initialized */
    struct actor *taker;        /* of a binary semaphore's unit */
    bool was_destroyed;
    bool is_shared; /* more than one thread has used it */
    struct actor *last_user;
    struct site *last_site;
};

extern bool model_has_lock_words;

void model_reset(void);

/* Finds the object, or makes a fresh one. */
struct model *model_at(uint64_t place);

static inline bool model_is_available(const struct model *object)
{
    return object->is_counted ? object->value > 0 : object->owner == NULL;
}

/* Whether the actor's next step would do nothing but fall asleep. */
bool model_would_block(const struct actor *actor);

/* The actor's present step is an access. Returns whether it races. */
bool model_access(struct actor *actor);

void model_fence(struct actor *actor, uint32_t flags);

/* The actor's present step starts a call. */
void model_call_begins(struct actor *actor);

/* A call has returned 0 or an errno. A signal handler or a once routine may have taken steps since it began. */
void model_call_done(struct actor *actor, const struct step *call, uint32_t error);

void model_release(struct actor *actor, uint64_t place);
void model_acquire(struct actor *actor, uint64_t place);
void model_thread_ended(struct actor *actor);

/* Whether the actor waits for a lock whose owner waits for ... the actor, with no deadline on the way. */
bool model_wait_is_circular(const struct actor *actor);
