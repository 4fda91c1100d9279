/* The tests that every sleeping lock must pass, whatever it is made of. */
#pragma once

#include "selftest.h"

/* Each works on one lock, which the file that declares the suite keeps. */
struct lock_kind {
    void (*init)(void);
    int (*acquire_until)(uint64_t deadline);
    void (*release)(void);
};

/* Stops one thread between reading a counter and writing it, sends in another, and says if an update was lost. */
bool lock_loses_update(const struct lock_kind *kind);

void lock_test_crowd(const struct lock_kind *kind);
void lock_test_order(const struct lock_kind *kind);
void lock_test_timeout(const struct lock_kind *kind);
void lock_test_interruption(const struct lock_kind *kind);
void lock_test_preemption(const struct lock_kind *kind);

#define LOCK_SUITE_TEST(name, statement)                                                                               \
    SELFTEST(name)                                                                                                     \
    {                                                                                                                  \
        statement;                                                                                                     \
    }

#define LOCK_SUITE(name, kind)                                                                                         \
    LOCK_SUITE_TEST(name##_excludes, EXPECT(!lock_loses_update(kind)))                                                 \
    LOCK_SUITE_TEST(name##_excludes_and_progresses_in_a_crowd, lock_test_crowd(kind))                                  \
    LOCK_SUITE_TEST(name##_hands_off_in_order, lock_test_order(kind))                                                  \
    LOCK_SUITE_TEST(name##_times_out, lock_test_timeout(kind))                                                         \
    LOCK_SUITE_TEST(name##_can_be_interrupted, lock_test_interruption(kind))                                           \
    LOCK_SUITE_TEST(name##_loses_no_wakeup_wherever_preempted, lock_test_preemption(kind))
