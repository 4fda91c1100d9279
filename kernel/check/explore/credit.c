/* Who gets credit. A thread must have made STREAK accesses in a row, and either be the only one, as when main sets up
 * a large table, or be in a run that is already very long. The meaning of tokens depends on the first three numbers.
 */
#include "check/explore/credit.h"

#include "check/explore/memory.h"
#include "check/explore/model.h"

#define STREAK      200
#define LONG_RUN    50000
#define CREDIT      65536
#define CREDIT_WORK 1000

static struct {
    const struct actor *actor;
    uint32_t streak;
    uintptr_t address; /* while some may be left */
} credit;

void credit_reset(void)
{
    credit = (typeof(credit)){0};
}

void credit_consider(struct actor *actor, uintptr_t address)
{
    /* A lock in inline assembly is released by a plain store, which must not go unseen. */
    bool may_have = run.live_count == 1 || (run.steps > LONG_RUN && !model_has_lock_words);

    credit.streak = may_have && credit.actor == actor && !spin_is_stuck(&actor->spin) ? credit.streak + 1 : 0;
    credit.actor = actor;
    if (credit.streak < STREAK)
        return;
    credit.streak = 0;
    credit.address = address;
    user_write(address, &(uint32_t){CREDIT}, sizeof(uint32_t));
    run.hidden_steps += CREDIT_WORK;
    run.work += CREDIT_WORK;
    spin_note_progress(actor);
}

void credit_review(enum event_kind kind)
{
    if (run.live_count == 1 && kind != EVENT_CREATE)
        return;
    if (!kind_is_access(kind))
        credit.streak = 0;
    if (credit.address != 0)
        user_write(credit.address, &(uint32_t){0}, sizeof(uint32_t));
    credit.address = 0;
}

uint32_t credit_left(void)
{
    return credit.address != 0 ? (uint32_t)memory_value(credit.address, sizeof(uint32_t)) : 0;
}
