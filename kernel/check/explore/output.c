/* Keeps what a run prints, and feeds every run the same input. */
#include "check/explore/output.h"

#include "base/string.h"
#include "check/explore/explain.h"
#include "check/explore/shrink.h"
#include "check/trace.h"
#include "dev/console.h"
#include "mm/heap.h"

#define TEXT_KEPT     2048
#define OUTCOMES_KEPT 16
#define HASHES_KEPT   4096
#define SHRINK_WORK   12000

struct text {
    uint32_t hash;
    uint32_t length;
    char start[TEXT_KEPT];
};

struct kept_outcome {
    struct finding finding;
    struct text text;
    uint32_t schedules;
};

static struct text text;
static size_t input_used;
static uint32_t hashes[HASHES_KEPT], distinct;
static struct kept_outcome *kept[OUTCOMES_KEPT];
static uint32_t kept_count;

void output_reset(void)
{
    text.hash = text.length = 0;
    input_used = 0;
}

bool output_write(enum link_type type, const void *bytes, size_t length)
{
    if (trace_catches(type, bytes, length))
        return false;
    if (type != LINK_STDOUT && type != LINK_STDERR)
        return type != LINK_LISTING;
    for (size_t i = 0; i < length && type == LINK_STDOUT; i++) {
        char byte = ((const char *)bytes)[i];

        text.hash = hash_mix(text.hash, (unsigned char)byte + 1);
        if (text.length++ < TEXT_KEPT)
            text.start[text.length - 1] = byte;
    }
    run.work += length / 16;
    if (current_thread()->actor != NULL)
        explain_note(current_thread()->actor,
                     (struct event){.kind = EVENT_OUTPUT, .object = type == LINK_STDOUT ? 1 : 2, .other = length});
    return run.is_shown;
}

int output_read_input(char *to, size_t size)
{
    const struct module *input = module_find(MODULE_DATA, "input");

    if (input == NULL) {
        run_end(VERDICT_NEEDS_INPUT, NULL, 0);
        return 0;
    }
    size = MIN(size, input->size - input_used);
    memcpy(to, input->start + input_used, size);
    input_used += size;
    return (int)size;
}

uint32_t output_hash(void)
{
    return text.hash | 1u << 31;
}

static bool hash_is_new(uint32_t hash)
{
    for (uint32_t slot = hash % HASHES_KEPT; distinct < HASHES_KEPT / 4 * 3; slot = (slot + 1) % HASHES_KEPT) {
        if (hashes[slot] == hash)
            return false;
        if (hashes[slot] == 0) {
            hashes[slot] = hash;
            distinct++;
            return true;
        }
    }
    return false;
}

void output_count(void)
{
    if (!hash_is_new(output_hash())) {
        for (uint32_t i = 0; i < kept_count; i++)
            kept[i]->schedules += kept[i]->finding.output_hash == output_hash();
        return;
    }
    /* Shrinking may add turns as it takes preemptions away. */
    size_t room = (3 * run.schedule.count + 1) * sizeof(struct turn);
    struct kept_outcome *outcome = kept_count < OUTCOMES_KEPT ? heap_alloc(sizeof(*outcome) + room) : NULL;

    if (outcome == NULL)
        return;
    outcome->finding.schedule.turns = (struct turn *)(outcome + 1);
    finding_keep(&outcome->finding);
    outcome->text = text;
    outcome->schedules = 1;
    kept[kept_count++] = outcome;
}

uint32_t output_distinct(void)
{
    return distinct;
}

static void outcome_send(const struct kept_outcome *outcome)
{
    const struct schedule *schedule = &outcome->finding.schedule;
    size_t turns_size = schedule->count * sizeof(struct turn), text_size = MIN(outcome->text.length, TEXT_KEPT);
    struct outcome *message = heap_alloc(sizeof(*message) + turns_size + text_size);

    if (message == NULL)
        return;
    *message = (struct outcome){outcome->schedules, outcome->text.length, schedule->count};
    memcpy(message + 1, schedule->turns, turns_size);
    memcpy((char *)(message + 1) + turns_size, outcome->text.start, text_size);
    console_write((enum link_type)LINK_OUTCOME, message, sizeof(*message) + turns_size + text_size);
    heap_free(message);
}

bool output_send_outcomes(struct turn *scratch)
{
    for (uint32_t i = 0; i < kept_count; i++) {
        if (kept_count > 1)
            shrink(&kept[i]->finding, scratch, SHRINK_WORK);
        outcome_send(kept[i]);
    }
    return kept_count == distinct;
}
