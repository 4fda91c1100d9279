/* The race detector. For each word it keeps the accesses that no later access has made redundant. */
#include "check/explore/race.h"

#include "check/explore/arena.h"
#include "check/explore/explain.h"
#include "check/explore/site.h"

#define WORD_SIZE  4
#define WORDS_KEPT 16384 /* of one access; the rest of it is checked, but not kept */

struct access {
    struct access *next;
    struct site *site;
    uint32_t pc;
    uint32_t step;
    uint16_t thread;
    uint16_t flags;
    uint8_t kind;
    uint8_t bytes; /* a bit for each byte of the word */
};

struct word {
    struct entry entry;
    struct access *accesses;
};

bool race_was_partial;

static struct entry *buckets[TABLE_BUCKETS];
static struct table words = {.buckets = buckets};
static struct access *spare;

void race_reset(void)
{
    table_clear(&words);
    spare = NULL;
}

static bool accesses_conflict(const struct access *a, const struct access *b)
{
    return (a->bytes & b->bytes) != 0 && (a->kind != EVENT_READ || b->kind != EVENT_READ) &&
           !(a->flags & b->flags & FLAG_ATOMIC);
}

/* Whether whatever conflicts with `earlier` also conflicts with `later`, on the bytes that they share. */
static bool access_covers(const struct access *later, const struct access *earlier)
{
    return (later->kind != EVENT_READ || earlier->kind == EVENT_READ) &&
           (!(later->flags & FLAG_ATOMIC) || (earlier->flags & FLAG_ATOMIC));
}

static struct race_access access_describe(const struct access *access)
{
    return (struct race_access){access->thread, access->kind, access->flags, access->pc, access->step};
}

static void race_found(const struct actor *actor, const struct access *earlier, const struct access *later,
                       uint64_t word)
{
    /* Even where races are no failure, they show the search where the order matters. */
    site_contend(earlier->site);
    site_contend(later->site);
    if (request.options & EXPLORE_NO_RACES)
        return;
    run.race_count++;
    if (run.is_shown) {
        uint64_t byte = word + (uint32_t)__builtin_ctz(earlier->bytes & later->bytes);
        uint32_t address = actor->step.object + (uint32_t)(byte - actor->step.footprint.place);

        explain_race(&(struct race){address, access_describe(earlier), access_describe(later)});
    }
}

static void access_drop(struct access **link)
{
    struct access *access = *link;

    *link = access->next;
    access->next = spare;
    spare = access;
}

static void access_keep(struct word *word, const struct access *access)
{
    struct access *kept = spare;

    if (kept != NULL)
        spare = kept->next;
    else if (!arena_is_low())
        kept = arena_take(sizeof(*kept));
    if (kept == NULL) {
        race_was_partial = true;
        return;
    }
    *kept = *access;
    kept->next = word->accesses;
    word->accesses = kept;
}

static void word_check(const struct actor *actor, struct word *word, const struct access *access)
{
    for (struct access **link = &word->accesses; *link != NULL;) {
        struct access *earlier = *link;
        bool is_ordered = earlier->step <= vector_get(&actor->clock, earlier->thread);
        bool is_race = !is_ordered && accesses_conflict(earlier, access);

        if (is_race)
            race_found(actor, earlier, access, word->entry.place);
        /* A write that has raced has told all it can, and dropping it keeps the list short in a crowd. */
        if ((is_ordered || is_race) && access_covers(access, earlier))
            earlier->bytes &= (uint8_t)~access->bytes;
        if (earlier->bytes == 0)
            access_drop(link);
        else
            link = &earlier->next;
    }
}

/* The bytes of the word at `word` that lie from `start` up to `end`. */
static uint8_t bytes_within(uint64_t word, uint64_t start, uint64_t end)
{
    uint32_t bytes = (1u << WORD_SIZE) - 1;

    if (start > word)
        bytes &= bytes << (uint32_t)(start - word);
    if (end < word + WORD_SIZE)
        bytes &= (1u << (uint32_t)(end - word)) - 1;
    return (uint8_t)bytes;
}

/* The part of the actor's present step that falls in one word. */
static struct access access_of(const struct actor *actor, uint64_t word)
{
    const struct step *step = &actor->step;

    return (struct access){.site = step->site,
                           .pc = step->pc,
                           .step = run.steps,
                           .thread = (uint16_t)actor->number,
                           .flags = step->flags & (FLAG_ATOMIC | FLAG_VOLATILE),
                           .kind = step->kind,
                           .bytes =
                               bytes_within(word, step->footprint.place, step->footprint.place + step->footprint.size)};
}

/* Calls `visit` for each word from `start` up to `end` that has been seen before. */
static void words_visit(uint64_t start, uint64_t end, void (*visit)(struct word *word, void *context), void *context)
{
    if ((end - start) / WORD_SIZE < words.count) {
        for (uint64_t place = start; place < end; place += WORD_SIZE) {
            struct entry *entry = table_find(&words, place);

            if (entry != NULL)
                visit((struct word *)entry, context);
        }
        return;
    }
    for (struct entry *entry = words.first; entry != NULL; entry = entry->next)
        if (entry->place >= start && entry->place < end)
            visit((struct word *)entry, context);
}

static void word_check_only(struct word *word, void *actor)
{
    struct access access = access_of(actor, word->entry.place);

    word_check(actor, word, &access);
}

bool race_check(struct actor *actor)
{
    const struct footprint *footprint = &actor->step.footprint;
    uint64_t place = footprint->place & ~(uint64_t)(WORD_SIZE - 1), end = footprint->place + footprint->size;
    uint32_t races_before = run.race_count;

    /* What a lone thread does comes before everything that follows, so there is no need to keep it. */
    for (uint32_t kept = 0; place < end && run.live_count > 1; place += WORD_SIZE, kept++) {
        struct entry *entry = table_find(&words, place);

        if (entry == NULL && !arena_is_low())
            entry = table_add(&words, place, sizeof(struct word));
        if (entry == NULL || kept == WORDS_KEPT) {
            race_was_partial = true;
            break;
        }
        struct access access = access_of(actor, place);

        word_check(actor, (struct word *)entry, &access);
        access_keep((struct word *)entry, &access);
        run.work += kept % 8 == 7;
    }
    if (place < end)
        words_visit(place, end, word_check_only, actor);
    return run.race_count != races_before;
}

static void word_forget(struct word *word, void *unused)
{
    (void)unused;
    while (word->accesses != NULL)
        access_drop(&word->accesses);
}

void race_forget(uint64_t place, uint32_t size)
{
    words_visit(place, place + size, word_forget, NULL);
}
