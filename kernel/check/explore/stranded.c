/* Looks for a thread that waits for a lock whose holder cannot go on. A semaphore counts if it is used as a lock. */
#include "check/explore/stranded.h"

#include "check/explore/model.h"
#include "proc/task.h"

bool actor_is_blocked(const struct actor *actor)
{
    if (actor->state == ACTOR_ASLEEP)
        return actor->deadline == 0;
    return actor->state == ACTOR_READY && model_would_block(actor);
}

static bool actor_waits_for_object(const struct actor *actor)
{
    return actor_is_blocked(actor) && !spin_is_stuck(&actor->spin) && actor->step.kind >= EVENT_LOCK &&
           actor->step.kind <= EVENT_BARRIER;
}

/* Returns NULL unless the actor waits for a lock whose holder is waiting too. */
static const struct actor *blocked_holder(const struct actor *actor)
{
    const struct model *lock = actor->step.awaited;

    if (lock == NULL || !actor_waits_for_object(actor))
        return NULL;
    const struct actor *holder = lock->is_counted ? lock->taker : lock->owner;

    return holder != NULL && holder != actor && actor_waits_for_object(holder) ? holder : NULL;
}

/* Idle workers may queue behind one of their own kind that holds a lock while it waits for work. So it takes a cycle,
 * or a holder that keeps out a thread with another job, as a consumer that sleeps with the mutex keeps out a producer.
 */
static bool actor_is_stranded(const struct actor *actor)
{
    const struct actor *holder = blocked_holder(actor);

    if (holder != NULL && holder->thread->task->identity.routine != actor->thread->task->identity.routine)
        return true;
    for (uint32_t length = 0; holder != NULL && holder != actor && length < run.live_count; length++)
        holder = blocked_holder(holder);
    return holder == actor;
}

bool threads_are_stranded(void)
{
    for (uint32_t i = 0; i < run.live_count; i++)
        if (actor_is_stranded(run.live[i]))
            return true;
    return false;
}
