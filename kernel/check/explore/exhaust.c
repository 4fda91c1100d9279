/* The exhaustive search: depth first through the tree of schedules, with dynamic partial-order reduction.
 *
 * Schedules that differ only in the order of steps that do not conflict end in the same state, so one of them is
 * enough. A node starts with one move. It gains another only when a later step turns out to race with the node's own:
 * they conflict, and nothing else orders them (source sets). A move that has been tried is not tried again further down
 * until a conflicting step has been taken (sleep sets).
 */
#include "base/string.h"
#include "check/explore/choose.h"
#include "check/explore/model.h"
#include "check/explore/strategy.h"

#define THREAD_LIMIT 32 /* so that a set of choices fits in a word */
#define DEPTH_LIMIT  10000

typedef uint64_t choice_set;

/* For each thread, 1 + the depth of its last step that comes before. */
struct history {
    uint16_t depths[THREAD_LIMIT];
};

struct node {
    choice_set possible;
    choice_set wanted;
    choice_set covered; /* tried here, or asleep */
    int choice;
    struct footprint footprint;
    const struct model *taken; /* a lock, semaphore or thread that was unavailable before this step, or NULL */
    struct history history;
};

static struct {
    struct node *nodes;
    bool reduces;
    bool is_thorough;
    uint32_t replayed; /* the nodes down to here have their choice; the last of them has a new one */
    uint32_t depth;
    choice_set asleep;
    struct history histories[THREAD_LIMIT];
} tree;

static choice_set set_of(int choice)
{
    return (choice_set)1 << choice;
}

static int set_first(choice_set set)
{
    return (uint32_t)set != 0 ? __builtin_ctz((uint32_t)set) : 32 + __builtin_ctz((uint32_t)(set >> 32));
}

static void history_join(struct history *history, const struct history *other)
{
    for (uint32_t i = 0; i < run.actor_count && i < THREAD_LIMIT; i++)
        if (other->depths[i] > history->depths[i])
            history->depths[i] = other->depths[i];
}

static bool history_includes(const struct history *history, uint32_t depth)
{
    return history->depths[tree.nodes[depth].choice / 2] > depth;
}

/* Makes sure that the node at `depth` gets a move that leads to `choice` being taken before the node's own step.
 * The way there is every later step that does not depend on the node's; any that can come first will do.
 */
static void race_reverse(uint32_t depth, int choice, const struct footprint *footprint)
{
    struct node *node = &tree.nodes[depth];
    uint32_t firsts[THREAD_LIMIT], first_count = 0, seen = 0;
    choice_set starts = 0;
    bool can_start = true;

    for (uint32_t later = depth + 1; later < tree.depth; later++) {
        const struct node *step = &tree.nodes[later];

        if (history_includes(&step->history, depth))
            continue;
        if (footprints_conflict(&step->footprint, footprint) || history_includes(&tree.histories[choice / 2], later))
            can_start = false;
        if (seen & 1u << step->choice / 2)
            continue;
        seen |= 1u << step->choice / 2;

        uint32_t i = 0;

        while (i < first_count && !history_includes(&step->history, firsts[i]))
            i++;
        if (i == first_count)
            starts |= set_of(step->choice);
        firsts[first_count++] = later;
    }
    if (can_start)
        starts |= set_of(choice);
    starts &= node->possible;
    if (starts == 0)
        node->wanted |= node->possible;
    else if (!(starts & (node->wanted | node->covered)))
        node->wanted |= set_of(set_first(starts));
}

/* Finds the steps that race with the actor's next one, and adds all that conflict with it to `history`. */
static void races_find(const struct actor *actor, int choice, struct history *history)
{
    const struct footprint *footprint = &actor->step.footprint;
    const struct model *awaited = actor->state == ACTOR_READY && !run_tries_blocking ? actor->step.awaited : NULL;
    struct history ordered = *history;

    for (uint32_t depth = tree.depth; depth-- > 0;) {
        const struct node *node = &tree.nodes[depth];

        if (history_includes(&ordered, depth) || !footprints_conflict(&node->footprint, footprint))
            continue;
        history_join(history, &node->history);
        /* A lock cannot be taken before the unlock that freed it. Its race is with the lock before that. */
        if (awaited != NULL && node->taken == awaited)
            continue;
        race_reverse(depth, choice, footprint);
        if (awaited == NULL || !node->footprint.is_global)
            history_join(&ordered, &node->history);
    }
}

static choice_set choices_possible(void)
{
    choice_set ordinary = 0, spurious = 0;

    for (uint32_t i = 0; i < run.live_count; i++) {
        /* Nothing can tell when a thread starts, so even plain enumeration need not try every moment. */
        if (!tree.reduces && run.live[i]->step.kind == EVENT_START)
            return set_of(choice_of(run.live[i]));
        if (actor_is_useful(run.live[i]))
            ordinary |= set_of(choice_of(run.live[i]));
        if (actor_may_wake_spuriously(run.live[i]))
            spurious |= set_of(choice_of(run.live[i]) + 1);
    }
    /* A spurious wakeup may never come, so it is no way out of a deadlock. */
    return ordinary != 0 ? ordinary | spurious : 0;
}

/* Few switches and no early timeouts make the first schedules the plainest. */
static int choice_preferred(choice_set set)
{
    if (run.current != NULL && run.current->state == ACTOR_READY && (set & set_of(choice_of(run.current))))
        return choice_of(run.current);
    for (uint32_t i = 0; i < run.live_count; i++)
        if (run.live[i]->state == ACTOR_READY && (set & set_of(choice_of(run.live[i]))))
            return choice_of(run.live[i]);
    return set_first(set);
}

/* A step that awaits a lock may never be taken, and its races count all the same. */
static void blocked_races_find(void)
{
    for (uint32_t i = 0; i < run.live_count && tree.reduces; i++) {
        const struct actor *actor = run.live[i];
        struct history history = tree.histories[actor->number];

        if (actor->state == ACTOR_READY && !spin_is_stuck(&actor->spin) && model_would_block(actor))
            races_find(actor, choice_of(actor), &history);
    }
}

static int exhaust_choose(void)
{
    if (run.actor_count > THREAD_LIMIT) {
        tree.is_thorough = false;
        run.is_redundant = true;
        return CHOICE_STOP;
    }
    struct node *node = &tree.nodes[tree.depth];
    choice_set possible = choices_possible();

    if (tree.depth < tree.replayed && possible != node->possible) {
        /* The program has not repeated itself, so what the tree says of it cannot be trusted. */
        tree.is_thorough = false;
        tree.replayed = tree.depth;
    }
    if (tree.depth < tree.replayed)
        return possible != 0 ? node->choice : CHOICE_NONE;
    node->possible = possible;
    node->wanted = tree.reduces ? 0 : possible;
    node->covered = tree.asleep;
    if (possible == 0)
        return CHOICE_NONE;
    if ((possible & ~tree.asleep) == 0) {
        blocked_races_find();
        run.is_redundant = true;
        return CHOICE_STOP;
    }
    return choice_preferred(possible & ~tree.asleep);
}

static const struct model *model_unavailable(const struct step *step)
{
    if (kind_is_access(step->kind) || step->footprint.place == 0)
        return NULL;
    const struct model *object = model_at(
        step->kind == EVENT_COND_WAIT && step->footprint.second != 0 ? step->footprint.second : step->footprint.place);

    return model_is_available(object) ? NULL : object;
}

static choice_set choices_independent(choice_set set, const struct actor *mover)
{
    choice_set independent = 0;

    for (; set != 0; set &= set - 1) {
        const struct actor *actor = actor_numbered((uint32_t)set_first(set) / 2);

        if (actor != mover && !footprints_conflict(&actor->step.footprint, &mover->step.footprint))
            independent |= set_of(set_first(set));
    }
    return independent;
}

static void exhaust_chosen(int choice)
{
    const struct actor *actor = actor_numbered((uint32_t)choice / 2);
    if (actor->number >= THREAD_LIMIT)
        return;
    struct node *node = &tree.nodes[tree.depth];
    struct history *history = &tree.histories[actor->number];

    node->choice = choice;
    node->footprint = actor->step.footprint;
    node->taken = model_unavailable(&actor->step);
    if (tree.reduces && tree.depth + 1 >= tree.replayed) {
        node->history = *history;
        races_find(actor, choice, &node->history);
        node->history.depths[actor->number] = (uint16_t)(tree.depth + 1);
        tree.asleep = choices_independent(node->covered, actor);
        /* A move that this step rules out will never show a race. */
        node->wanted |= node->possible & set_of(choice ^ 1);
        if (actor->step.footprint.is_global)
            blocked_races_find();
    }
    *history = node->history;
    tree.depth++;
}

static void exhaust_affected(struct actor *actor)
{
    if (actor->number >= THREAD_LIMIT || tree.depth == 0)
        return;
    struct node *node = &tree.nodes[tree.depth - 1];

    history_join(&tree.histories[actor->number], &node->history);
    /* Just before it was woken it could have timed out or woken spuriously, and just before it died it could move. */
    node->wanted |= node->possible & (set_of(choice_of(actor)) | set_of(choice_of(actor) + 1));
}

size_t exhaust_memory_size(void)
{
    return (DEPTH_LIMIT + 1) * sizeof(struct node);
}

void exhaust_start(void *nodes, bool reduces)
{
    tree = (typeof(tree)){.nodes = nodes, .reduces = reduces, .is_thorough = true};
}

void exhaust_prepare(uint32_t step_limit)
{
    static const struct strategy strategy = {
        .choose = exhaust_choose, .chosen = exhaust_chosen, .affected = exhaust_affected};

    tree.depth = 0;
    tree.asleep = 0;
    memset(tree.histories, 0, sizeof(tree.histories));
    run_reset(&strategy, step_limit < DEPTH_LIMIT ? step_limit : DEPTH_LIMIT);
    run.is_systematic = true;
}

bool exhaust_advance(void)
{
    if (run.is_cut_off || run.was_forced)
        tree.is_thorough = false;
    for (; tree.depth > 0; tree.depth--) {
        struct node *node = &tree.nodes[tree.depth - 1];

        node->covered |= set_of(node->choice);
        if (node->wanted & ~node->covered) {
            node->choice = set_first(node->wanted & ~node->covered);
            tree.replayed = tree.depth;
            return true;
        }
    }
    return false;
}

bool exhaust_was_thorough(void)
{
    return tree.is_thorough;
}
