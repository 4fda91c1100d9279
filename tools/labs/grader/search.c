/* Grades the properties that the command line names, by running each of their scenarios under many schedules.
 *
 * First come all schedules with one forced switch: at each instruction that has interrupts on, and then, on two CPUs,
 * at each that is shared, meaning that another thread could notice it. Then come those with two switches at shared
 * instructions, and some with three. Where those are too many, a fixed seed picks among them.
 */
#include "actor.h"

#include "arch/acpi.h"
#include "base/macros.h"
#include "base/string.h"

enum pass { PASS_EVERY_PREEMPTION, PASS_SHARED, PASS_DEEP };

enum { PAIR_STEPS = 40000 }; /* about what one search spends on schedules with two switches */
enum { FIRST_ODDS_LIMIT = 6, PAIRS_PER_TRIPLE = 4, HEARTBEAT_STEPS = 200000 };
enum { PIC_MASK_PORT = 0x21, LAPIC_PRIORITY = 0x80, EVERYTHING = 0xFF };

#define STEP_BUDGET 50000000 /* for one property; far more than the kernel's own primitives need */

int setting;

static const struct lab *lab;
static struct choices choices[DEVIATION_LIMIT];
static uint32_t random_state;
static int schedule_count;
static uint64_t next_heartbeat;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 1664525 + 1013904223;
    return (random_state >> 8) % limit;
}

static bool run_from(enum snapshot snapshot, const struct schedule *wanted, struct choices *found)
{
    snapshot_restore(snapshot);
    lock_actions_reset(lab->setting_is_units ? setting : 1);
    condvar_actions_reset();
    return schedule_run(wanted, found);
}

/* If it fails, it is run again for the host to see. */
static bool passes_from(enum snapshot snapshot, const struct schedule *wanted, struct choices *found)
{
    if (step_count >= next_heartbeat) {
        record("alive");
        next_heartbeat = step_count + HEARTBEAT_STEPS;
    }
    schedule_count++;
    if (run_from(snapshot, wanted, found))
        return true;
    record("scene\t%d\t%s\t%s", wanted->cpus, lab->setting_names != NULL ? lab->setting_names[setting] : "",
           wanted->scenario->story);
    is_tracing = true;
    run_from(snapshot, wanted, NULL);
    is_tracing = false;
    return false;
}

static struct schedule with_deviation(struct schedule base, const struct choice *choice, int actor)
{
    base.deviations[base.deviation_count++] = (struct deviation){choice->point, actor};
    return base;
}

static int shared_count(const struct choices *found)
{
    int count = 0;
    for (int i = 0; i < found->count; i++)
        for (int actor = 0; actor < ACTOR_LIMIT; actor++)
            count += found->at[i].is_shared && (found->at[i].others >> actor & 1);
    return count;
}

static bool is_tried(const struct choice *choice, enum pass pass, int odds)
{
    if (pass == PASS_DEEP)
        return choice->is_shared && random_below((uint32_t)odds) == 0;
    return choice->is_shared || (pass == PASS_EVERY_PREEMPTION && choice->is_preemption);
}

/* Tries schedules with one deviation more than `base`, whose choices are known. Of all pairs, one in `pair_odds`. */
static bool deviations_pass(const struct schedule *base, enum pass pass, int pair_odds)
{
    int depth = base->deviation_count;
    const struct choices *found = &choices[depth];
    int first_odds = MIN(pair_odds, FIRST_ODDS_LIMIT); /* a first deviation costs a run before it has any seconds */
    int odds[DEVIATION_LIMIT] = {first_odds, pair_odds / first_odds, PAIRS_PER_TRIPLE * MAX(shared_count(found), 1)};
    bool goes_deeper = pass == PASS_DEEP && depth + 1 < DEVIATION_LIMIT;
    for (const struct choice *choice = found->at; choice < found->at + found->count; choice++) {
        for (int actor = 0; actor < ACTOR_LIMIT; actor++) {
            if (!(choice->others >> actor & 1) || !is_tried(choice, pass, odds[depth]))
                continue;
            if (step_count > STEP_BUDGET) {
                record("slow");
                return false;
            }
            struct schedule next = with_deviation(*base, choice, actor);
            if (!passes_from(SNAPSHOT_INITIALIZED, &next, goes_deeper ? &choices[depth + 1] : NULL) ||
                (goes_deeper && !deviations_pass(&next, pass, pair_odds)))
                return false;
        }
    }
    return true;
}

static bool search_passes(const struct scenario *scenario, int cpus_wanted, enum pass pass)
{
    bool has_several = scenario->roles[1].script[0].perform != NULL;
    for (int is_reversed = 0; is_reversed <= has_several; is_reversed++) {
        struct schedule base = {.scenario = scenario, .cpus = cpus_wanted, .is_reversed = is_reversed};
        uint64_t before = step_count;
        if (!passes_from(SNAPSHOT_INITIALIZED, &base, &choices[0]))
            return false;
        uint64_t shared = (uint64_t)shared_count(&choices[0]), all_pairs = shared * shared / 2 * (step_count - before);
        if (!deviations_pass(&base, pass, (int)(all_pairs / PAIR_STEPS) + 1))
            return false;
    }
    return true;
}

/* The simplest failure is the best to show, so one CPU comes before two, and one switch before more. */
static bool scenario_passes(const struct scenario *scenario)
{
    const struct scenario setup = {scenario->property, "The objects are initialised",
                                   .roles = {THREAD({action_init, 0, 0})}};
    if (!passes_from(SNAPSHOT_FRESH, &(struct schedule){.scenario = &setup, .cpus = 1}, NULL))
        return false;
    snapshot_save(SNAPSHOT_INITIALIZED);
    return search_passes(scenario, scenario->needs_two_cpus ? 2 : 1, PASS_EVERY_PREEMPTION) &&
           (scenario->needs_two_cpus || search_passes(scenario, 2, PASS_SHARED)) &&
           search_passes(scenario, 2, PASS_DEEP);
}

static bool property_holds(const char *property)
{
    random_state = 1;
    step_count = next_heartbeat = 0;
    schedule_count = 0;
    for (size_t i = 0; i < COUNT_OF(lab->tables) && lab->tables[i] != NULL; i++) {
        for (const struct scenario *scenario = lab->tables[i]; scenario->property != NULL; scenario++) {
            unsigned settings = scenario->settings != 0 ? scenario->settings : 1u << lab->usual_setting;
            for (setting = 0; settings >> setting != 0; setting++)
                if ((settings >> setting & 1) && strcmp(scenario->property, property) == 0 &&
                    !scenario_passes(scenario))
                    return false;
        }
    }
    return schedule_count > 0;
}

/* Takes the place of the self-tests. `properties` has a plus after each name. */
int __wrap_selftest_run(char *properties)
{
    lab = lab_find(solution.lab);
    actors_create();
    snapshot_save(SNAPSHOT_FRESH);

    interrupts_off();
    port_write8(PIC_MASK_PORT, EVERYTHING);
    *(volatile uint32_t *)(acpi.lapic_address + LAPIC_PRIORITY) = EVERYTHING;
    trap_watcher = stepper_trap;
    is_grading = true;

    for (char *name = properties, *end; (end = strchr(name, '+')) != NULL; name = end + 1) {
        *end = '\0';
        record("begin\t%s", name);
        bool holds = property_holds(name);
        record("end\t%d\t%d", holds, schedule_count);
    }
    return 0;
}
