/* The happens-before relation, and the state of each object that it runs through. */
#include "check/explore/model.h"

#include "abi/errno.h"
#include "abi/syscall.h"
#include "check/explore/race.h"
#include "check/explore/site.h"

bool model_has_lock_words;

static struct entry *buckets[TABLE_BUCKETS];
static struct table objects = {.buckets = buckets};

void model_reset(void)
{
    table_clear(&objects);
    model_has_lock_words = false;
}

struct model *model_at(uint64_t place)
{
    static struct model stand_in; /* serves until the run ends for want of memory, at its next step */
    struct entry *entry = table_find(&objects, place);

    if (entry == NULL)
        entry = table_add(&objects, place, sizeof(struct model));
    if (entry != NULL)
        return (struct model *)entry;
    stand_in = (struct model){0};
    return &stand_in;
}

bool model_would_block(const struct actor *actor)
{
    const struct model *awaited = actor->step.awaited;

    if (awaited == NULL || model_is_available(awaited))
        return false;
    return !(awaited->owner == actor && (actor->step.flags & FLAG_CHECKED));
}

void model_release(struct actor *actor, uint64_t place)
{
    vector_join(&model_at(place)->released, &actor->clock);
}

void model_acquire(struct actor *actor, uint64_t place)
{
    vector_join(&actor->clock, &model_at(place)->released);
}

static void model_changed(struct model *object)
{
    object->version++;
    spin_disturb(object->entry.place, 1);
}

/* Tells the search where the order of threads matters. Giving a lock up sooner or later matters only to a trylock. */
static void model_use(struct model *object, struct actor *actor)
{
    enum event_kind kind = actor->step.kind;

    if (kind == EVENT_UNLOCK || kind == EVENT_RW_UNLOCK || kind == EVENT_JOIN)
        return;
    if (object->last_user != NULL && object->last_user != actor) {
        site_contend(object->last_site);
        site_contend(actor->step.site);
        object->is_shared = true;
    } else if (object->is_shared) {
        site_contend(actor->step.site);
    }
    object->last_user = actor;
    object->last_site = actor->step.site;
}

/* As in C11, a relaxed access orders nothing without a fence. */
static void atomic_access(struct actor *actor, struct model *object, uint32_t flags)
{
    enum event_kind kind = actor->step.kind;

    model_use(object, actor);
    if (kind != EVENT_WRITE)
        vector_join(flags & FLAG_ACQUIRE ? &actor->clock : &actor->fence_awaited, &object->released);
    if (kind == EVENT_WRITE && (flags & FLAG_RELEASE))
        vector_clear(&object->released);
    if (kind != EVENT_READ)
        vector_join(&object->released, flags & FLAG_RELEASE ? &actor->clock : &actor->fence_released);
}

bool model_access(struct actor *actor)
{
    const struct step *step = &actor->step;

    if (step->flags & FLAG_ASSEMBLY)
        model_has_lock_words = model_at(step->footprint.place)->is_lock_word = true;
    if (model_has_lock_words && step->kind != EVENT_FREE) {
        struct model *object = (struct model *)table_find(&objects, step->footprint.place);

        if (object != NULL && object->is_lock_word) {
            atomic_access(actor, object, FLAG_ACQUIRE | FLAG_RELEASE);
            return false;
        }
    }
    if (step->flags & FLAG_ATOMIC)
        atomic_access(actor, model_at(step->footprint.place), step->flags);
    return race_check(actor);
}

void model_fence(struct actor *actor, uint32_t flags)
{
    if (flags & FLAG_ACQUIRE)
        vector_join(&actor->clock, &actor->fence_awaited);
    if (flags & FLAG_RELEASE)
        vector_join(&actor->fence_released, &actor->clock);
}

static void lock_release(struct actor *actor, struct model *lock)
{
    if (lock->owner != actor)
        return;
    vector_join(&lock->released, &actor->clock);
    if (--lock->depth == 0)
        lock->owner = NULL;
    model_changed(lock);
}

static void lock_acquire(struct actor *actor, struct model *lock)
{
    lock->depth = lock->owner == actor ? lock->depth + 1 : 1;
    lock->owner = actor;
    vector_join(&actor->clock, &lock->released);
}

/* One reader's release is not another's acquire, or writes under a read lock would go unnoticed. */
static void rwlock_release(struct actor *actor, struct model *lock)
{
    if (lock->owner == actor) {
        lock_release(actor, lock);
    } else if (lock->sharers > 0 && actor->read_locks > 0) {
        lock->sharers--;
        actor->read_locks--;
        vector_join(&lock->shared, &actor->clock);
        model_changed(lock);
    }
}

/* Arrivals count only once the round is full, so that a fast thread's next round stays unordered with this one. */
static void barrier_arrive(struct actor *actor, struct model *barrier)
{
    vector_join(&barrier->shared, &actor->clock);
    if (++barrier->sharers >= barrier->value) {
        barrier->sharers = 0;
        vector_join(&barrier->released, &barrier->shared);
    }
}

static void model_renew(struct model *object, uint32_t value)
{
    object->owner = object->taker = NULL;
    object->sharers = 0;
    object->value = value;
    object->is_counted = object->was_destroyed = object->was_used = object->is_binary = false;
    vector_clear(&object->released);
    vector_clear(&object->shared);
    model_changed(object);
}

void model_call_begins(struct actor *actor)
{
    const struct step *step = &actor->step;

    if (step->footprint.place == 0 || step->kind == EVENT_CREATE || step->kind == EVENT_FINISH)
        return;
    struct model *object = model_at(step->footprint.place);

    model_use(object, actor);
    switch (step->kind) {
    case EVENT_INIT:
        model_renew(object, (uint32_t)step->value);
        object->is_counted = step->other == ADDRESS_SEMAPHORE;
        break;
    case EVENT_COND_WAIT:
        actor->in_condition = true;
        lock_release(actor, model_at(step->footprint.second));
        break;
    case EVENT_UNLOCK:
    case EVENT_IRQ_RESTORE:
        lock_release(actor, object);
        break;
    case EVENT_RW_UNLOCK:
        rwlock_release(actor, object);
        break;
    case EVENT_BARRIER:
        barrier_arrive(actor, object);
        break;
    case EVENT_SEM_POST:
    case EVENT_ONCE_RAN:
    case EVENT_CANCEL:
        vector_join(&object->released, &actor->clock);
        break;
    default:
        break;
    }
}

void model_call_done(struct actor *actor, const struct step *call, uint32_t error)
{
    if (call->kind == EVENT_COND_WAIT) {
        actor->in_condition = false;
        if (error == 0 || error == ETIMEDOUT || error == EINTR || error == ECANCELED || error == EOWNERDEAD)
            lock_acquire(actor, model_at(call->footprint.second));
        return;
    }
    if (call->footprint.place == 0 || (error != 0 && error != EOWNERDEAD))
        return;
    struct model *object = model_at(call->footprint.place);

    switch (call->kind) {
    case EVENT_WRITE_LOCK:
        vector_join(&actor->clock, &object->shared);
        lock_acquire(actor, object);
        break;
    case EVENT_LOCK:
    case EVENT_IRQ_DISABLE:
        lock_acquire(actor, object);
        break;
    case EVENT_READ_LOCK:
        object->sharers++;
        actor->read_locks++;
        vector_join(&actor->clock, &object->released);
        break;
    case EVENT_SEM_POST:
        object->is_binary &= object->taker == actor;
        object->taker = NULL;
        model_changed(object);
        break;
    case EVENT_DESTROY:
        object->was_destroyed = true;
        break;
    case EVENT_SEM_WAIT:
        object->taker = object->is_binary ? actor : NULL;
        model_changed(object);
        vector_join(&actor->clock, &object->released);
        break;
    case EVENT_SEM_VALUE:
    case EVENT_BARRIER:
    case EVENT_ONCE:
    case EVENT_JOIN:
        vector_join(&actor->clock, &object->released);
        break;
    default:
        break;
    }
}

void model_thread_ended(struct actor *actor)
{
    struct model *end = model_at(PLACE(SPACE_THREAD, actor->number));

    end->is_counted = true;
    end->value = 1;
    vector_join(&end->released, &actor->clock);
    model_changed(end);
}

static const struct actor *actor_blocker(const struct actor *actor)
{
    if (actor->state == ACTOR_ENDED || actor->in_condition || !model_would_block(actor))
        return NULL;
    return actor->step.awaited->owner;
}

bool model_wait_is_circular(const struct actor *actor)
{
    const struct actor *blocker = actor_blocker(actor);

    /* One that waits for itself may yet be freed, if the program uses a mutex as a semaphore. */
    if (blocker == actor)
        return false;
    for (uint32_t length = 0; blocker != NULL && blocker != actor && length < run.live_count; length++)
        blocker = actor_blocker(blocker);
    return blocker == actor;
}
