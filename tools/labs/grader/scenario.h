/* A scenario: a few threads, each with a short script. The grader runs it under many schedules. */
#pragma once

#include <stdbool.h>

enum { ACTOR_LIMIT = 4, SCRIPT_LIMIT = 16 };
enum { A, B, C, D }; /* the threads, in the order of their roles */

struct action {
    void (*perform)(const struct action *action);
    int subject; /* which object, or which thread */
    int value;
};

struct role {
    struct action script[SCRIPT_LIMIT];
    int priority;
    bool is_handler; /* it runs as an interrupt handler does: on a CPU that had interrupts on, and with them off */
};

struct scenario {
    const char *property; /* as in latchkey_tool/labs/catalogue.py; NULL ends a table */
    const char *story;
    struct role roles[ACTOR_LIMIT];
    unsigned settings;   /* bit N: run it with N as the semaphore's value or the policy; 0 for the lab's usual one */
    bool needs_two_cpus; /* otherwise it is run on one as well */
};

/* clang-format off */

#define THREAD(...)           {.script = {__VA_ARGS__}}
#define THREAD_AT(level, ...) {.script = {__VA_ARGS__}, .priority = (level)}
#define HANDLER(...)          {.script = {__VA_ARGS__}, .is_handler = true}

typedef void action_function(const struct action *action);

/* actions.c: for every lab. */

action_function action_init, action_stage, action_linger, action_expire, action_interrupt, action_cli, action_sti,
    action_rank, action_expect_waiting, action_expect_done;

#define STAGE(number)          {action_stage, 0, number} /* waits until nobody can move, and earlier stages are over */
#define LINGER                 {action_linger, 0, 0}     /* lets the others go first */
#define EXPIRE                 {action_expire, 0, 0}     /* moves the clock past every deadline */
#define INTERRUPT(thread)      {action_interrupt, thread, 0}
#define CLI                    {action_cli, 0, 0}
#define STI                    {action_sti, 0, 0}
#define RANK(number)           {action_rank, 0, number} /* must not be reached while a smaller one has not been */
#define EXPECT_WAITING(thread) {action_expect_waiting, thread, 0}
#define EXPECT_DONE(thread)    {action_expect_done, thread, 0}

/* How long a call may wait, and how it must end. */
enum patience { FOREVER, TRY_AND_GET, TRY_AND_FAIL, TRY, TIME_OUT, BE_INTERRUPTED, TIMED };

/* lock_actions.c: for whatever is acquired and released. */

action_function action_acquire, action_read, action_release, action_release_as_stranger, action_post,
    action_expect_value, action_expect_overflow, action_set_priority, action_expect_priority, action_spin_acquire,
    action_irq_acquire, action_irq_release;

#define ACQUIRE_OF(lock)               {action_acquire, lock, FOREVER}
#define RELEASE_OF(lock)               {action_release, lock, 0} /* skipped if the thread did not get it */
#define ACQUIRE                        ACQUIRE_OF(0)
#define RELEASE                        RELEASE_OF(0)
#define ATTEMPT_OF(lock, patience)     {action_acquire, lock, patience}
#define ATTEMPT(patience)              ATTEMPT_OF(0, patience)
#define READ                           {action_read, 0, FOREVER}
#define ATTEMPT_READ(patience)         {action_read, 0, patience}
#define RELEASE_AS_STRANGER            {action_release_as_stranger, 0, 0}
#define POST                           {action_post, 0, 0}
#define EXPECT_VALUE(value)            {action_expect_value, 0, value}
#define EXPECT_OVERFLOW                {action_expect_overflow, 0, 0}
#define SET_PRIORITY(thread, level)    {action_set_priority, thread, level}
#define EXPECT_PRIORITY(thread, level) {action_expect_priority, thread, level}
#define SPIN_OF(lock)                  {action_spin_acquire, lock, FOREVER}
#define SPIN                           SPIN_OF(0)
#define SPIN_TRY(patience)             {action_spin_acquire, 0, patience}
#define IRQ_ACQUIRE                    {action_irq_acquire, 0, 0}
#define IRQ_RELEASE                    {action_irq_release, 0, 0}

/* condvar_actions.c. The lock is the kernel's sleep lock, and it guards a flag. */

action_function action_lock, action_unlock, action_set_flag, action_wait, action_wait_for_flag, action_signal,
    action_pass_signal_on;

#define LOCK                  {action_lock, 0, 0}
#define UNLOCK                {action_unlock, 0, 0}
#define SET_FLAG              {action_set_flag, 0, 0}
#define WAIT(patience)        {action_wait, 0, patience}
#define WAIT_FOR_FLAG         {action_wait_for_flag, 0, FOREVER}
#define SIGNAL_OF(condvar)    {action_signal, condvar, false} /* threads wait only on number 0 */
#define BROADCAST_OF(condvar) {action_signal, condvar, true}
#define SIGNAL                SIGNAL_OF(0)
#define BROADCAST             BROADCAST_OF(0)
#define PASS_SIGNAL_ON        {action_pass_signal_on, 0, false} /* if its last wait took one */

/* clang-format on */

/* Forget the last schedule. */
void lock_actions_reset(int units);
void condvar_actions_reset(void);

/* scenarios.c */

struct lab {
    const char *name;
    const struct scenario *tables[3];
    int usual_setting;
    bool setting_is_units;
    const char *const *setting_names; /* or NULL */
};

/* NULL if there is none. */
const struct lab *lab_find(const char *name);
