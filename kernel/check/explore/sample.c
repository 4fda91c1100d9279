/* The default search: each schedule is drawn by one of five methods, as no one method finds every kind of bug.
 *
 * All give each thread's next step a rank, and run the highest. A step at a site that has never been contended
 * outranks all others, so that luck is spent only where the order matters.
 */
#include "base/string.h"
#include "check/explore/choose.h"
#include "check/explore/site.h"
#include "check/explore/strategy.h"

#define RANK_AT_ONCE     UINT32_MAX
#define CHANGE_LIMIT     4
#define THREADS_MEASURED 64
#define EARLY_DRAWS      90
#define IDLE_ODDS        4

enum method {
    /* Each site has a rank, and one has the lowest: all threads that reach it wait there for everyone else. A hundred
     * threads that run the same code are then no harder to hold back than one. */
    METHOD_SITES,
    /* Each step has a rank, which is drawn again when a conflicting step is taken (partial order sampling). */
    METHOD_STEPS,
    /* Each thread has a rank, and at a few points the running one drops to the bottom (as in PCT). */
    METHOD_THREADS,
    /* A thread's chance is in proportion to the steps that it has left, which makes all interleavings equally likely
     * (a uniform random walk). A short thread then lands in the middle of a long one as often as at its start. */
    METHOD_UNIFORM,
    /* A thread runs on until a coin says otherwise. Every step counts, so nothing is out of this one's reach. */
    METHOD_WALK,
};

/* What lasts from one schedule to the next. */
static struct {
    uint32_t random;
    uint32_t draws;
    uint32_t length; /* contended steps in the last run */
    uint16_t lengths[THREADS_MEASURED];
    bool sees_busy_locks; /* the program has try or timed forms, which can tell when a lock is given up */
} search;

static struct {
    enum method method;
    uint32_t demotions;
    uint16_t lengths[THREADS_MEASURED]; /* contended steps so far, by thread */
    uint32_t salt;
    struct site *held;
    bool hurries_visitors;
    uint32_t changes[CHANGE_LIMIT];
    uint32_t change_count;
    uint32_t switch_odds;
    uint32_t spurious_odds; /* 0 for never */
    uint32_t quota;         /* the steps that a thread may take before all others have had a chance */
    uint32_t patience;      /* with a loop that only reads: it may be waiting, or computing up to a shared bound */
    uint32_t contended_steps;
    bool takes_turns; /* every write is a point of demotion, as if the threads ran side by side */
    bool is_punctual;
    bool mixes_output;
    bool delays_exit;
} draw;

static uint32_t random_next(void)
{
    search.random += 0x9E3779B9u;
    return hash_mix(hash_mix(search.random, 0), search.random >> 16);
}

static uint32_t random_below(uint32_t limit)
{
    return (uint32_t)((uint64_t)random_next() * limit >> 32);
}

static bool step_is_contended(const struct actor *actor)
{
    const struct step *step = &actor->step;

    if (actor->state == ACTOR_ASLEEP || step->footprint.is_global)
        return true;
    switch (step->kind) {
    case EVENT_LIBRARY:
        return step->site->is_contended && (draw.mixes_output || step->object != LIBRARY_STREAMS);
    case EVENT_UNLOCK:
    case EVENT_RW_UNLOCK:
    case EVENT_FINISH:
        return search.sees_busy_locks;
    default:
        return step->site->is_contended;
    }
}

/* The threads that are on their way to the held site get there first, so that the others find them halfway. */
static uint32_t site_rank(const struct actor *actor)
{
    const struct site *site = actor->step.site;
    bool goes_first = draw.held != NULL && draw.hurries_visitors && site_has_visitor(draw.held, actor->number);

    if (site == draw.held)
        return 1;
    return (hash_mix(hash_mix(draw.salt, site->key), 0) >> 2 & ~0xFFu) + 0x100 + (goes_first ? 1u << 31 : 0);
}

static uint32_t rank_of(const struct actor *actor)
{
    if (actor->step.kind == EVENT_EXIT && draw.delays_exit)
        return 0;
    if (draw.method == METHOD_WALK)
        return random_next() >> 1;
    if (!step_is_contended(actor))
        return RANK_AT_ONCE;
    if (draw.method == METHOD_SITES)
        return site_rank(actor) + random_below(255);
    if (draw.method == METHOD_THREADS)
        return actor->demotion != 0 ? UINT16_MAX - actor->demotion % UINT16_MAX
                                    : hash_mix(hash_mix(draw.salt, actor->number), 0) >> 1 | 1u << 16;
    return random_next() >> 1;
}

static void sample_announced(struct actor *actor)
{
    if (actor->step.flags & (FLAG_TRY | FLAG_TIMED))
        search.sees_busy_locks = true;
    if (step_is_contended(actor)) {
        draw.contended_steps++;
        draw.lengths[actor->number % THREADS_MEASURED]++;
        for (uint32_t i = 0; i < draw.change_count; i++)
            if (draw.changes[i] == draw.contended_steps)
                actor->demotion = ++draw.demotions;
    }
    actor->rank = rank_of(actor);
}

static void sample_chosen(int choice)
{
    struct actor *actor = actor_numbered((uint32_t)choice / 2);

    /* A thread that starts a crowd must get to the end of it while the others are held. */
    actor->effort = actor->step.kind == EVENT_CREATE && actor->number == 0 ? 0 : actor->effort + 1;
    if ((actor->step.kind == EVENT_YIELD || spin_is_idle(&actor->spin)) &&
        random_below(actor->step.kind == EVENT_READ ? draw.patience : IDLE_ODDS) == 0)
        actor->effort = draw.quota;
    if (draw.takes_turns && actor->step.kind != EVENT_READ && step_is_contended(actor))
        actor->demotion = ++draw.demotions;
    if (draw.method != METHOD_STEPS || actor->rank == RANK_AT_ONCE)
        return;
    for (uint32_t i = 0; i < run.live_count; i++)
        if (footprints_conflict(&run.live[i]->step.footprint, &actor->step.footprint))
            run.live[i]->rank = rank_of(run.live[i]);
}

static bool actor_is_candidate(const struct actor *actor)
{
    return (actor->state == ACTOR_READY || !draw.is_punctual) && actor_is_useful(actor);
}

static struct actor *weighted_draw(void)
{
    struct actor *drawn = NULL;
    uint32_t total = 0;

    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];
        uint32_t slot = actor->number % THREADS_MEASURED;
        uint32_t left = 1 + (search.lengths[slot] > draw.lengths[slot] ? search.lengths[slot] - draw.lengths[slot] : 0);

        if (actor->rank == 0 || actor->effort >= draw.quota || !actor_is_candidate(actor))
            continue;
        total += left;
        if (random_below(total) < left)
            drawn = actor;
    }
    return drawn;
}

static struct actor *highest_ranked(void)
{
    struct actor *best = NULL;

    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];

        if (draw.method == METHOD_WALK)
            actor->rank = rank_of(actor);
        if ((best == NULL || actor->rank > best->rank) && actor->effort < draw.quota && actor_is_candidate(actor))
            best = actor;
    }
    if (draw.method == METHOD_UNIFORM && best != NULL && best->rank != RANK_AT_ONCE && best->rank != 0)
        return weighted_draw();
    return best;
}

/* Everyone has used up their quota, or cannot move. */
static struct actor *round_renew(void)
{
    bool all_are_idle = true;

    for (uint32_t i = 0; i < run.live_count; i++) {
        struct actor *actor = run.live[i];

        actor->effort = 0;
        if (actor_is_candidate(actor) && !spin_is_idle(&actor->spin))
            all_are_idle = false;
    }
    struct actor *sleeper = all_are_idle || choice_timer_is_overdue() ? choice_first_timer() : NULL;

    return sleeper != NULL ? sleeper : highest_ranked();
}

static int choose_spuriously(void)
{
    uint32_t first = random_below(run.live_count);

    for (uint32_t i = 0; i < run.live_count; i++) {
        const struct actor *actor = run.live[(first + i) % run.live_count];

        if (actor_may_wake_spuriously(actor))
            return choice_of(actor) + 1;
    }
    return CHOICE_NONE;
}

static int sample_choose(void)
{
    struct actor *actor = run.current;
    bool carries_on = actor != NULL && actor->state == ACTOR_READY && actor->effort < draw.quota &&
                      (draw.method == METHOD_WALK ? actor->rank != 0 && random_below(draw.switch_odds) != 0
                                                  : actor->rank == RANK_AT_ONCE);

    if (carries_on && actor_is_useful(actor))
        return choice_of(actor);
    actor = highest_ranked();
    if (actor == NULL)
        actor = round_renew();
    if (actor == NULL)
        return CHOICE_NONE;

    int choice = draw.spurious_odds != 0 && random_below(draw.spurious_odds) == 0 ? choose_spuriously() : CHOICE_NONE;

    return choice != CHOICE_NONE ? choice : choice_of(actor);
}

/* There are few sites, so that method has soon done what it can, and goes first. */
static enum method method_next(void)
{
    static const enum method early[] = {METHOD_SITES,   METHOD_SITES,   METHOD_STEPS, METHOD_SITES,
                                        METHOD_SITES,   METHOD_UNIFORM, METHOD_SITES, METHOD_SITES,
                                        METHOD_THREADS, METHOD_SITES,   METHOD_SITES, METHOD_WALK};
    static const enum method later[] = {METHOD_STEPS, METHOD_UNIFORM, METHOD_THREADS, METHOD_SITES,
                                        METHOD_STEPS, METHOD_UNIFORM, METHOD_THREADS, METHOD_WALK,
                                        METHOD_STEPS, METHOD_UNIFORM, METHOD_THREADS, METHOD_SITES};
    uint32_t index = search.draws % (sizeof(early) / sizeof(*early));

    return search.draws++ < EARLY_DRAWS ? early[index] : later[index];
}

/* Each site has its turn before any has a second. */
static void site_hold_next(void)
{
    uint32_t count = site_contended_count(), first = random_below(count);

    for (uint32_t i = 0; i < count; i++) {
        struct site *site = site_contended((first + i) % count);

        if (draw.held == NULL || site->times_held < draw.held->times_held)
            draw.held = site;
    }
    draw.hurries_visitors = draw.held->times_held++ % 2 == 0;
}

void sample_seed(uint32_t seed)
{
    search.random = hash_mix(seed, 1);
}

void sample_prepare(enum sampling sampling, uint32_t step_limit)
{
    static const struct strategy strategy = {
        .choose = sample_choose, .announced = sample_announced, .chosen = sample_chosen};

    if (draw.contended_steps > 0) {
        search.length = draw.contended_steps;
        memcpy(search.lengths, draw.lengths, sizeof(search.lengths));
    }
    draw = (typeof(draw)){.method = sampling == SAMPLE_LONG ? METHOD_WALK : method_next()};
    draw.salt = random_next();
    draw.switch_odds = sampling == SAMPLE_LONG ? 1000 : 2u << random_below(5);
    draw.quota = sampling == SAMPLE_LONG ? 5000 : 64u << random_below(5);
    draw.patience = sampling == SAMPLE_LONG ? draw.switch_odds : IDLE_ODDS;
    draw.spurious_odds = request.options & EXPLORE_SPURIOUS ? 2u << random_below(5) : 0;
    draw.is_punctual = sampling != SAMPLE_ANY || random_below(2) == 0;
    draw.mixes_output = random_below(3) == 0;
    draw.delays_exit = random_below(4) != 0;
    if (draw.method == METHOD_SITES && site_contended_count() > 0)
        site_hold_next();
    /* A loop repeats its bugs, so in a long run the start is as good a place as any, and far smaller. */
    uint32_t span = search.length > 40 && random_below(2) == 0 ? 40 : search.length;

    draw.takes_turns = draw.method == METHOD_THREADS && random_below(6) == 0;
    draw.change_count = draw.takes_turns ? random_below(2) : 1 + random_below(CHANGE_LIMIT);
    for (uint32_t i = 0; i < draw.change_count; i++)
        draw.changes[i] = 1 + random_below(span + 1);
    run_reset(&strategy, step_limit);
}
