/* Recognizes spin loops from the trail of each thread's steps. */
#include "check/explore/spin.h"

#include "check/explore/memory.h"
#include "check/explore/model.h"
#include "multiboot.h"

#define SMALL_STACK      2048
#define STACK_HASH_LIMIT (64u << 10)

/* The step that was taken `age` steps ago, from 1. */
static struct trail_step *trail_at(const struct spin *spin, uint32_t age)
{
    return &spin->trail[(spin->length - age) % TRAIL_LENGTH];
}

static uint32_t trail_depth(const struct spin *spin)
{
    return spin->length < TRAIL_LENGTH ? spin->length : TRAIL_LENGTH;
}

static void trail_add(struct actor *actor, const struct step *step, uint32_t size, uint64_t value, int holds)
{
    struct spin *spin = &actor->spin;
    const struct trail_step *last_round = trail_at(spin, spin->loop_length);

    if (spin_is_stuck(spin) && (last_round->pc != step->pc || last_round->value != value))
        spin->loop_length = 0;
    spin->length++;
    *trail_at(spin, 1) = (struct trail_step){.place = step->footprint.place,
                                             .value = value,
                                             .pc = step->pc,
                                             .caller = step->caller,
                                             .object = step->object,
                                             .state = spin->state,
                                             .kind = step->kind,
                                             .size = (uint8_t)size,
                                             .is_flag = step->flags & (FLAG_ATOMIC | FLAG_VOLATILE),
                                             .holds = (int8_t)holds};
    spin->state = 0;
}

void spin_note_progress(struct actor *actor)
{
    actor->spin.length = actor->spin.repeats = actor->spin.loop_length = 0;
}

void spin_note_access(struct actor *actor, uint64_t value_after)
{
    const struct step *step = &actor->step;
    uint32_t size = step->footprint.size;
    bool is_small = size <= sizeof(uint64_t);
    bool has_changed = step->kind != EVENT_READ && (!is_small || value_after != step->value);
    /* A loop may use variables of its own, such as a compare-and-swap's expected value. They are part of its state. */
    bool is_local = step->object >= actor->spin.stack_floor && step->object < actor->stack_top;
    /* An exchange that finds the lock taken is part of a wait; a plain store is work, whatever it stores. */
    bool only_looks = step->kind == EVENT_READ || (step->kind == EVENT_UPDATE && !has_changed);

    if (has_changed)
        spin_disturb(step->footprint.place, size);
    if (!is_small || (!only_looks && !is_local)) {
        spin_note_progress(actor);
        return;
    }
    trail_add(actor, step, only_looks ? size : 0, only_looks ? step->value : 0, 0);
    trail_at(&actor->spin, 1)->is_local = is_local;
}

void spin_note_call(struct actor *actor, const struct step *call, uint32_t error)
{
    bool has_learnt = call->kind == EVENT_SEM_VALUE || (error != 0 && (call->flags & FLAG_TRY));

    if (has_learnt)
        trail_add(actor, call, 1, model_at(call->footprint.place)->version, 0);
    else if (error == 0 && (call->kind == EVENT_YIELD || call->kind == EVENT_SLEEP))
        trail_add(actor, call, 0, 0, 0);
    else if (error == 0 &&
             (call->kind == EVENT_UNLOCK || call->kind == EVENT_RW_UNLOCK || call->kind == EVENT_SEM_POST))
        trail_add(actor, call, 0, 0, -1);
    else if (error == 0 && call->kind >= EVENT_LOCK && call->kind <= EVENT_SEM_WAIT)
        trail_add(actor, call, 0, 0, 1);
    else
        spin_note_progress(actor);
}

uint32_t spin_hash_stack(const struct actor *actor, uintptr_t from)
{
    uint32_t words[64], hash = from;

    if (actor->stack_top - from > STACK_HASH_LIMIT)
        return 0;
    for (; from + sizeof(*words) <= actor->stack_top; from += sizeof(words)) {
        size_t size = actor->stack_top - from < sizeof(words) ? actor->stack_top - from : sizeof(words);

        if (!memory_read(words, from, size))
            return 0;
        for (size_t i = 0; i < size / sizeof(*words); i++)
            hash = hash_mix(hash, words[i]);
        run.work++;
    }
    return hash | 1;
}

static bool trail_step_still_holds(const struct trail_step *past)
{
    if (past->size == 0 || past->is_local)
        return true;
    if (kind_is_access(past->kind))
        return memory_value(past->object, past->size) == past->value;
    return model_at(past->place)->version == past->value;
}

/* Whether the last `length` steps would do just the same again, and this is the place to leave the thread: the one
 * where it holds least, so that it keeps nobody out.
 */
static bool trail_is_loop(const struct spin *spin, uint32_t length)
{
    int held = 0;

    for (uint32_t age = length; age > 0; age--) {
        const struct trail_step *past = trail_at(spin, age);
        int balance = 0;

        if (held < 0 && past->state != 0)
            return false;
        held += past->holds;
        for (uint32_t other = 1; other <= length && past->holds != 0; other++)
            if (trail_at(spin, other)->place == past->place)
                balance += trail_at(spin, other)->holds;
        if (balance != 0 || !trail_step_still_holds(past))
            return false;
    }
    return true;
}

/* Reading back its own variable is not waiting for a change. Nor is reading a plain one just before taking a lock, as
 * that is how an endless loop finds out which lock to take.
 */
static bool trail_step_waits(const struct spin *spin, uint32_t age, uint32_t length)
{
    const struct trail_step *past = trail_at(spin, age);

    for (uint32_t other = 1; other <= length && kind_is_access(past->kind); other++) {
        const struct trail_step *same = trail_at(spin, other), *next = trail_at(spin, other > 1 ? other - 1 : length);
        bool names_lock = same->kind == EVENT_READ && !same->is_flag && next->holds > 0;

        if (same->place == past->place && (same->size == 0 || names_lock))
            return false;
    }
    return past->size != 0;
}

const struct trail_step *spin_awaited(const struct spin *spin)
{
    const struct trail_step *awaited = NULL;

    /* In a loop without switch points, it is what was read just before. */
    if (spin->loop_length == 1 && trail_at(spin, 1)->kind == EVENT_SPIN)
        return spin->length > 1 && trail_at(spin, 2)->size != 0 ? trail_at(spin, 2) : NULL;
    for (uint32_t age = spin->loop_length; age > 0; age--)
        if (trail_step_waits(spin, age, spin->loop_length) && (awaited == NULL || !trail_at(spin, age)->is_local))
            awaited = trail_at(spin, age);
    return awaited;
}

/* Whether the call that returns to `pc` stands directly in a `while (1)`, as the host has seen in the machine code. */
static bool call_is_endless(uint32_t pc)
{
    const struct module *list = module_find(MODULE_DATA, "endless");

    for (size_t i = 0; list != NULL && i < list->size / sizeof(pc); i++)
        if (((const uint32_t *)list->start)[i] == pc)
            return true;
    return false;
}

/* A `while (1)` that takes locks or sleeps, such as a monitor's, is doing its job even if it finds nothing to do. The
 * loop is that one, and no wait inside it, if it takes a step there or goes from one call there to another.
 */
static bool loop_is_routine(const struct spin *spin)
{
    bool is_endless = false, does_work = false;

    for (uint32_t age = 1; age <= spin->loop_length; age++) {
        const struct trail_step *past = trail_at(spin, age), *before = trail_at(spin, age % spin->loop_length + 1);

        if (past->kind == EVENT_UPDATE || (past->kind == EVENT_LOCK && past->holds == 0))
            return false; /* it fails to get a lock */
        does_work |= past->holds > 0 || past->kind == EVENT_SLEEP;
        is_endless |= call_is_endless(past->pc) || (past->caller != before->caller && call_is_endless(past->caller) &&
                                                    call_is_endless(before->caller));
    }
    return is_endless && does_work;
}

static bool trail_step_matches(const struct trail_step *past, const struct step *step)
{
    return past->pc == step->pc && past->object == step->object;
}

void spin_examine(struct actor *actor, uintptr_t frame)
{
    struct spin *spin = &actor->spin;
    uint32_t depth = trail_depth(spin), age = 1;
    bool is_eager = run.is_systematic && actor->stack_top - frame <= SMALL_STACK;

    spin->state = 0;
    if (frame != 0)
        spin->stack_floor = frame;
    if (depth > 0 && trail_at(spin, 1)->kind == EVENT_SPIN) {
        spin_note_progress(actor);
        return;
    }
    while (age <= depth && !trail_step_matches(trail_at(spin, age), &actor->step))
        age++;
    spin->repeats = age <= depth ? spin->repeats + 1 : 0;
    /* Hashing is dear, and a loop that has not repeated its state for long is probably counting. */
    if (frame == 0 || spin_is_stuck(spin) || (age > depth && !is_eager) || spin->repeats % 4096 > 4 * TRAIL_LENGTH ||
        actor->step.kind == EVENT_WRITE)
        return;
    spin->state = spin_hash_stack(actor, frame);
    for (; age <= depth && spin->state != 0; age++) {
        const struct trail_step *past = trail_at(spin, age);

        if (past->state == spin->state && trail_step_matches(past, &actor->step) && trail_is_loop(spin, age)) {
            spin->loop_length = age;
            spin->is_waiting = spin_awaited(spin) != NULL && !loop_is_routine(spin);
            return;
        }
    }
}

/* The optimizer makes such a loop of `while (!flag);`: it reads the flag once, and never again. */
void spin_note_bare_loop(struct actor *actor)
{
    struct spin *spin = &actor->spin;

    spin->last_tried = run.useful_steps;
    if (spin_is_stuck(spin) && trail_at(spin, 1)->kind == EVENT_SPIN)
        return;
    trail_add(actor, &actor->step, 0, 0, 0);
    spin->loop_length = 1;
    spin->is_waiting = spin_awaited(spin) != NULL;
}

void spin_disturb(uint64_t place, uint32_t size)
{
    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];
        struct spin *spin = &actor->spin;

        for (uint32_t age = 1; age <= spin->loop_length && actor != run.current; age++) {
            const struct trail_step *past = trail_at(spin, age);

            if (past->size == 0 || !places_overlap(place, size, past->place, past->size))
                continue;
            spin->loop_length = spin->repeats = 0;
            actor_affect(actor);
        }
    }
}
