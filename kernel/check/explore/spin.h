/* Recognizes spin loops.
 *
 * A thread is stuck if it is back at an earlier step with the same registers and stack, has changed nothing since, and
 * all that it has read still has the same value. It can then only repeat itself until another thread disturbs it.
 * A loop that counts its rounds is never stuck, as it may be about to give up; it is merely idle.
 */
#pragma once

#include "check/explore/step.h"

#define TRAIL_LENGTH 64 /* the most steps in a loop that is recognized */

struct actor;

struct trail_step {
    uint64_t place;
    uint64_t value; /* that it read, or the version of the object that it found busy */
    uint32_t pc, caller, object;
    uint32_t state; /* a hash of registers and stack before it; 0 if none was taken */
    uint8_t kind;
    uint8_t size;  /* of what the loop depends on; 0 if this step learnt nothing */
    bool is_local; /* it is on the thread's own stack */
    bool is_flag;  /* it is atomic or volatile, so it is meant to be changed by others */
    int8_t holds;  /* 1 if it took a lock or a semaphore's unit, -1 if it gave one up */
};

struct spin {
    struct trail_step *trail; /* a ring of its steps since it last changed anything */
    uint32_t length;
    uintptr_t stack_floor; /* the end of its stack at its last step */
    uint32_t repeats;      /* steps in a row that were already in the trail */
    uint32_t state;        /* for its next step */
    uint32_t loop_length;  /* in steps, if it is stuck; otherwise 0 */
    uint32_t last_tried;   /* the useful step after which its loop without switch points was last recognized */
    bool is_waiting;       /* the loop would end if something changed, unlike `while (1) sleep(1);` */
};

/* The actor has announced its next step. `frame` is where its registers and stack begin, or 0 if that is unknown. */
void spin_examine(struct actor *actor, uintptr_t frame);

/* The actor has taken a step that is an access, or finished a call with 0 or an errno. */
void spin_note_access(struct actor *actor, uint64_t value_after);
void spin_note_call(struct actor *actor, const struct step *call, uint32_t error);

/* The actor has done something that a spin loop does not do. */
void spin_note_progress(struct actor *actor);

/* The actor is in a loop without switch points, whose state is known to repeat. */
void spin_note_bare_loop(struct actor *actor);

/* Something has changed: threads that were stuck on it may move again. */
void spin_disturb(uint64_t place, uint32_t size);

/* A step of a stuck thread's loop that looks at something which another thread could change, or NULL. */
const struct trail_step *spin_awaited(const struct spin *spin);

/* Hashes the current thread's stack from `from` upwards. Returns 0 if there is too much of it. */
uint32_t spin_hash_stack(const struct actor *actor, uintptr_t from);

static inline bool spin_is_stuck(const struct spin *spin)
{
    return spin->loop_length > 0;
}

static inline bool spin_is_idle(const struct spin *spin)
{
    return spin->repeats >= 8;
}
