/* Deals with a thread that never comes to another switch point, such as one in `while (1);`.
 *
 * Only the timer can notice that. If two ticks find exactly the same state, the thread is in a loop that it will never
 * leave by itself, and it makes no difference where in the loop it is stopped: so the run stays repeatable.
 */
#include "check/explore/credit.h"
#include "check/explore/progress.h"
#include "check/explore/take.h"
#include "check/explore/turn.h"
#include "check/explore/watcher.h"

#define SAMPLES        32
#define TICKS_FOR_FREE 20
#define TICK_LIMIT     1500 /* after which a computation is cut off, as it may have no end */
#define TICK_WORK      600
#define LOOP_WORK      1500

static uint32_t samples[SAMPLES];
static uint32_t ticks;

void bare_loop_forget(void)
{
    ticks = 0;
}

static uint32_t words_hash(uint32_t hash, const void *words, size_t size)
{
    for (size_t i = 0; i < size / sizeof(uint32_t); i++)
        hash = hash_mix(hash, ((const uint32_t *)words)[i]);
    return hash;
}

static bool state_repeats(struct actor *actor, const struct trap_frame *frame)
{
    struct fpu_state *fpu = &actor->thread->fpu;
    uint32_t work = run.work, hash = spin_hash_stack(actor, frame->esp);
    bool repeats = false;

    run.work = work; /* ticks come at random, and a seed must give the same search each time */
    if (hash == 0)
        return false;
    fpu_unload(current_cpu(), fpu);
    hash = words_hash(words_hash(hash_mix(hash, credit_left()), frame, sizeof(*frame)), fpu, sizeof(*fpu));
    for (uint32_t i = 0; i < MIN(ticks, SAMPLES); i++)
        repeats |= samples[i] == hash;
    samples[ticks % SAMPLES] = hash;
    return repeats;
}

void bare_loop_on_tick(const struct trap_frame *frame)
{
    struct actor *actor = current_thread()->actor;
    /* The first tick is ignored: under an emulator it may come before the thread has run a single instruction. */
    bool is_loop = ticks > 0 && state_repeats(actor, frame) && ticks > 2;

    if (++ticks > TICKS_FOR_FREE)
        run.work += TICK_WORK;
    interrupts_on();
    if (is_loop) {
        ticks = 0;
        run.work += LOOP_WORK;
        take_finish_access(actor);
        take_step(actor, &(struct watch_call){.kind = EVENT_SPIN, .pc = frame->eip + 1});
    } else if (ticks > TICKS_FOR_FREE &&
               (!progress_continue() || (ticks > TICK_LIMIT && run.steps >= run.given_steps))) {
        ticks = 0;
        run_cut_off();
        turn_give_up(actor);
    }
    interrupts_off();
}
