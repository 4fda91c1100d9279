/* Tests of the spinlock. */
#include "selftest.h"

static struct spinlock lock = SPINLOCK_INIT("spinlock under test");
static volatile int counter, added_by_handlers;
static volatile bool has_tried;

static int increment(int unused)
{
    (void)unused;
    spinlock_acquire(&lock);
    int seen = counter;
    dawdle();
    counter = seen + 1;
    spinlock_release(&lock);
    return 1;
}

SELFTEST(spinlock_excludes_and_progresses_in_a_crowd)
{
    counter = 0;
    int increments = crowd_run(increment);
    EXPECT_EQUAL(counter, increments);
}

static int try_then_increment(int unused)
{
    EXPECT(!spinlock_try_acquire(&lock));
    EXPECT(interrupts_are_on());
    EXPECT(!spinlock_is_held(&lock));
    has_tried = true;
    return increment(unused);
}

SELFTEST_ON_TWO_CPUS(spinlock_excludes_a_second_cpu)
{
    counter = 0;
    has_tried = false;
    spinlock_acquire(&lock);
    int seen = counter;
    struct worker *other = worker_start(try_then_increment, 0);
    while (!has_tried)
        spin_pause();
    for (uint64_t end = clock_now() + MILLISECOND; clock_now() < end;)
        EXPECT(!other->is_done);
    counter = seen + 1;
    spinlock_release(&lock);
    worker_join(other);
    EXPECT_EQUAL(counter, 2);
}

SELFTEST(spinlock_restores_interrupts_in_any_order_of_release)
{
    struct spinlock inner = SPINLOCK_INIT("inner spinlock under test");
    spinlock_acquire(&lock);
    EXPECT(spinlock_is_held(&lock) && !spinlock_is_held(&inner));
    EXPECT(spinlock_try_acquire(&inner));
    spinlock_release(&lock);
    EXPECT(!interrupts_are_on());
    spinlock_release(&inner);
    EXPECT(interrupts_are_on());

    interrupts_off();
    increment(0);
    EXPECT(!interrupts_are_on());
    interrupts_on();
}

static void increment_in_handler(void)
{
    spinlock_acquire(&lock);
    counter++;
    added_by_handlers++;
    spinlock_release(&lock);
}

SELFTEST(spinlock_is_shared_with_a_handler)
{
    int increments = 0;
    counter = added_by_handlers = 0;
    on_tick = increment_in_handler;
    while (added_by_handlers < 10)
        increments += increment(0);
    spinlock_acquire(&lock);
    on_tick = NULL;
    EXPECT_EQUAL(counter, increments + added_by_handlers);
    spinlock_release(&lock);
}

static void expect_interrupts_off_while_locked(struct trap_frame *frame)
{
    EXPECT(!lock.locked || !(frame->eflags & FLAG_INTERRUPTS));
    counter += lock.locked != 0;
}

static int acquire_and_release(int unused)
{
    spinlock_acquire(&lock);
    spinlock_release(&lock);
    return unused;
}

SELFTEST(spinlock_is_never_held_with_interrupts_on)
{
    counter = 0;
    on_step = expect_interrupts_off_while_locked;
    stepped_call(acquire_and_release, 0);
    EXPECT(counter > 0);
}

static int steps_left;
static bool rival_has_lock;

/* Does what another CPU might between two of our instructions. */
static void seize_when_due(struct trap_frame *frame)
{
    if (steps_left-- == 0) {
        rival_has_lock = spinlock_test_and_set(&lock);
        frame->eflags &= ~FLAG_TRAP;
    }
}

static int try_acquire(int unused)
{
    (void)unused;
    return spinlock_try_acquire(&lock);
}

SELFTEST(spinlock_goes_to_exactly_one_wherever_another_tries)
{
    on_step = seize_when_due;
    for (int point = 0; point == 0 || steps_left < 0; point++) {
        steps_left = point;
        rival_has_lock = false;
        bool has_lock = stepped_call(try_acquire, 0);
        EXPECT_EQUAL(has_lock + rival_has_lock, 1);
        if (has_lock)
            spinlock_release(&lock);
        else
            spinlock_clear(&lock);
    }
}
