/* Acquiring and releasing, with a count of who is inside that is kept apart from the student's struct. */
#include "actor.h"

#include "base/string.h"
#include "sync/semaphore.h"

enum hold { HOLD_NONE, HOLD_SHARED, HOLD_ALONE };

static struct {
    int free_units;
    enum hold holds[ACTOR_LIMIT];
} locks[SOLUTION_OBJECTS];

static bool is_counting; /* a semaphore that does not start with one unit has no inside to speak of */

void lock_actions_reset(int units)
{
    is_counting = units != 1;
    memset(locks, 0, sizeof locks);
    for (int i = 0; i < SOLUTION_OBJECTS; i++)
        locks[i].free_units = units;
}

static uintptr_t object_of(const struct action *action)
{
    if (action->subject != 0)
        record_note("turns to lock %d", action->subject + 1);
    return (uintptr_t)solution.objects[action->subject];
}

static void enter(int index, enum hold hold)
{
    bool is_full = locks[index].free_units == 0;
    for (int i = 0; i < ACTOR_LIMIT && !is_counting; i++) {
        enum hold other = locks[index].holds[i];
        if (&actors[i] != running && ((other == HOLD_ALONE && is_full) || (other == HOLD_SHARED && hold == HOLD_ALONE)))
            fail("exclusion", "%c gets in%s while %c is inside%s", running->now.name,
                 hold == HOLD_SHARED ? " to read" : "", actors[i].now.name, other == HOLD_SHARED ? ", reading" : "");
    }
    if (is_full)
        fail("exclusion", "%c gets a unit although none is left", running->now.name);
    locks[index].free_units -= hold == HOLD_ALONE;
    locks[index].holds[running - actors] = hold;
    record_note(hold == HOLD_SHARED ? "is inside, reading" : is_counting ? "has a unit" : "is inside");
}

static void acquire(const struct action *action, enum slot slot, enum hold hold)
{
    uintptr_t object = object_of(action);
    uint64_t deadline = deadline_for(action->value);
    int result = stepper_call(slot, 0, object, (uint32_t)deadline, (uint32_t)(deadline >> 32), 0);
    if (result == 0)
        enter(action->subject, hold);
    result_check(slot, result, action->value);
}

void action_acquire(const struct action *action)
{
    acquire(action, SLOT_ACQUIRE, HOLD_ALONE);
}

void action_read(const struct action *action)
{
    acquire(action, SLOT_READ, HOLD_SHARED);
}

void action_release(const struct action *action)
{
    enum hold *hold = &locks[action->subject].holds[running - actors];
    if (*hold == HOLD_NONE)
        return;
    locks[action->subject].free_units += *hold == HOLD_ALONE;
    *hold = HOLD_NONE;
    stepper_call(SLOT_RELEASE, running->now.irq_holds > 0 ? -1 : 0, object_of(action), 0, 0, 0);
}

/* A panic ends the schedule, as a pass. To ignore the call would do too, so otherwise the lock must still be held. */
void action_release_as_stranger(const struct action *action)
{
    record_note("does not hold the lock");
    running->now.must_panic = true;
    stepper_call(SLOT_RELEASE, 0, object_of(action), 0, 0, 0);
    running->now.must_panic = false;
    if (stepper_call(SLOT_ACQUIRE, 0, object_of(action), NO_WAIT, 0, 0) == 0)
        fail(NULL, "%c has released a lock that another thread holds, and there was no panic", running->now.name);
}

void action_post(const struct action *action)
{
    locks[action->subject].free_units++;
    if (stepper_call(SLOT_RELEASE, 0, object_of(action), 0, 0, 0) != 0)
        fail(NULL, "semaphore_post returns an error to %c", running->now.name);
}

void action_expect_value(const struct action *action)
{
    int value = stepper_call(SLOT_VALUE, 0, object_of(action), 0, 0, 0);
    if (value != action->value)
        fail(NULL, "semaphore_value returns %d, where it should return %d", value, action->value);
}

void action_expect_overflow(const struct action *action)
{
    record_note("starts again with the value SEMAPHORE_LIMIT");
    stepper_call(SLOT_INIT, 0, object_of(action), (uintptr_t) "under test", SEMAPHORE_LIMIT, 0);
    if (stepper_call(SLOT_RELEASE, 0, object_of(action), 0, 0, 0) != -EOVERFLOW)
        fail(NULL, "semaphore_post does not return -EOVERFLOW at the limit");
}

void action_set_priority(const struct action *action)
{
    record_note("gives %c the priority %d", actors[action->subject].now.name, action->value);
    stepper_call(SLOT_SET_PRIORITY, 0, (uintptr_t)actors[action->subject].thread, (uint32_t)action->value, 0, 0);
}

/* While another thread is in the middle of a call, priorities may be in the middle of a change. */
void action_expect_priority(const struct action *action)
{
    for (int i = 0; i < actor_count; i++)
        if (actors[i].now.function != NULL && !actors[i].now.is_asleep && !actors[i].now.is_spinning)
            return;
    const struct actor *actor = &actors[action->subject];
    if (actor->thread->priority != action->value)
        fail(NULL, "%c has priority %d, where it should have %d", actor->now.name, actor->thread->priority,
             action->value);
}

void action_spin_acquire(const struct action *action)
{
    enum slot slot = action->value == FOREVER ? SLOT_ACQUIRE : SLOT_TRY;
    bool has_lock = (uint8_t)stepper_call(slot, 1, object_of(action), 0, 0, 0) != 0 || slot == SLOT_ACQUIRE;
    if (has_lock)
        enter(action->subject, HOLD_ALONE);
    else if (action->value == TRY_AND_GET)
        fail(NULL, "spinlock_try_acquire fails on a free lock");
    else
        record_note("does not get it");
}

void action_irq_acquire(const struct action *action)
{
    (void)action;
    stepper_call(SLOT_IRQ_ACQUIRE, 1, (uintptr_t) "under test", 0, 0, 0);
}

void action_irq_release(const struct action *action)
{
    (void)action;
    stepper_call(SLOT_IRQ_RELEASE, -1, 0, 0, 0, 0);
}
