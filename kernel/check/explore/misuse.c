/* The rules of locks and condition variables. */
#include "check/explore/misuse.h"

#include "abi/errno.h"
#include "check/explore/model.h"

static const char wrong_unlock[] = "unlocks a lock that it does not hold:";
static const char wrong_wait[] = "waits on a condition variable without holding the mutex";
static const char wrong_use[] = "locks a mutex that has been destroyed:";
static const char wrong_destroy[] = "destroys an object that is in use:";

static bool actor_waits_for(const struct actor *actor, uint64_t place)
{
    if (actor->step.footprint.place != place || kind_is_access(actor->step.kind))
        return false;
    /* It is legal to destroy a condition variable as soon as all its waiters have been woken. */
    if (actor->step.kind == EVENT_COND_WAIT)
        return actor->in_condition;
    return actor->state == ACTOR_ASLEEP || model_would_block(actor);
}

static const struct actor *model_user(const struct model *object)
{
    if (object->owner != NULL)
        return object->owner;
    for (uint32_t i = 0; i < run.live_count; i++)
        if (actor_waits_for(run.live[i], object->entry.place))
            return run.live[i];
    return NULL;
}

static bool lock_is_misused(const struct actor *actor, const struct model *lock)
{
    /* A child of fork may give up its copy of a lock that its parent took, as pthread_atfork handlers do. */
    bool may_be_inherited = actor->process != 0 && lock->version == 0 && lock->owner == NULL;

    return lock->owner != actor && !(actor->step.flags & FLAG_CHECKED) && !may_be_inherited;
}

const char *misuse_check(const struct actor *actor, const struct actor **other)
{
    const struct step *step = &actor->step;
    const struct model *object;

    if (step->flags & FLAG_HANDLE)
        return NULL;
    switch (step->kind) {
    case EVENT_UNLOCK:
    case EVENT_RW_UNLOCK:
        object = model_at(step->footprint.place);
        *other = object->owner;
        if (object->sharers > 0 && actor->read_locks > 0)
            return NULL;
        return lock_is_misused(actor, object) ? wrong_unlock : NULL;
    case EVENT_COND_WAIT:
        object = model_at(step->footprint.second);
        *other = object->owner;
        return lock_is_misused(actor, object) ? wrong_wait : NULL;
    case EVENT_DESTROY:
        object = model_at(step->footprint.place);
        *other = model_user(object);
        return *other != NULL || object->sharers > 0 ? wrong_destroy : NULL;
    default:
        return NULL;
    }
}

const char *misuse_of_failed_call(const struct step *call, uint32_t error, const struct actor **other)
{
    if (!(call->flags & FLAG_HANDLE)) {
        bool is_gone = error == EINVAL && call->kind == EVENT_LOCK && model_at(call->footprint.place)->was_destroyed;

        return is_gone ? wrong_use : NULL;
    }
    if (error == EPERM && (call->kind == EVENT_UNLOCK || call->kind == EVENT_RW_UNLOCK)) {
        *other = model_at(call->footprint.place)->owner;
        return wrong_unlock;
    }
    if (error == EPERM && call->kind == EVENT_COND_WAIT) {
        *other = model_at(call->footprint.second)->owner;
        return wrong_wait;
    }
    if (error == EBUSY && call->kind == EVENT_DESTROY) {
        *other = model_user(model_at(call->footprint.place));
        return wrong_destroy;
    }
    return NULL;
}
