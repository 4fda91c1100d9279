/* Tests of the sleep lock. */
#include "lock_suite.h"

#include "sync/sleeplock.h"

static struct sleeplock lock;

static void init(void)
{
    sleeplock_init(&lock, "sleep lock under test");
}

static int acquire_until(uint64_t deadline)
{
    return sleeplock_acquire_until(&lock, deadline);
}

static void release(void)
{
    sleeplock_release(&lock);
}

static const struct lock_kind kind = {init, acquire_until, release};

LOCK_SUITE(sleeplock, &kind)

static int look_at_owner(int unused)
{
    (void)unused;
    return sleeplock_is_held(&lock);
}

SELFTEST(sleeplock_knows_its_owner)
{
    init();
    EXPECT(!sleeplock_is_held(&lock));
    EXPECT(sleeplock_try_acquire(&lock));
    EXPECT(sleeplock_is_held(&lock));
    EXPECT(!sleeplock_try_acquire(&lock));
    EXPECT(!worker_join(worker_start(look_at_owner, 0)));
    release();
    EXPECT(!sleeplock_is_held(&lock));
}
