/* What each lab is graded on. The first thread of a scenario is A, the second B, and so on. */
#include "scenario.h"

#include "abi/syscall.h"
#include "base/macros.h"
#include "base/string.h"

/* clang-format off */

#define VISIT ACQUIRE, LINGER, RELEASE

/* For whatever works as a sleeping lock: a semaphore with one unit does, and so do the writers of an rwlock. */
static const struct scenario lock_scenarios[] = {
    {"exclusion", "Two threads want it at once", .roles = {THREAD(VISIT), THREAD(VISIT)}},
    {"exclusion", "A newcomer arrives as it is handed from A to B", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE), THREAD(STAGE(1), VISIT), THREAD(STAGE(2), VISIT)}},
    {"exclusion", "One thread tries, and the other has a deadline", .roles = {
        THREAD(ATTEMPT(TRY), LINGER, RELEASE), THREAD(ATTEMPT(TIMED), LINGER, RELEASE)}},
    {"progress", "It is used again and again", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE, ACQUIRE, RELEASE, STAGE(3), EXPECT_DONE(B), ACQUIRE, RELEASE),
        THREAD(STAGE(1), ACQUIRE, RELEASE)}},
    {"progress", "Holding one must not keep others from another", .roles = {
        THREAD(ACQUIRE, STAGE(3), EXPECT_DONE(C), RELEASE), THREAD(STAGE(1), ACQUIRE, RELEASE),
        THREAD(STAGE(2), ACQUIRE_OF(1), RELEASE_OF(1))}},
    {"exclusion", "B and C wait for different ones, and C's is released first", .roles = {
        THREAD(ACQUIRE, ACQUIRE_OF(1), STAGE(3), RELEASE_OF(1), STAGE(4), EXPECT_DONE(C), RELEASE),
        THREAD(STAGE(1), ACQUIRE, RELEASE), THREAD(STAGE(2), ACQUIRE_OF(1), RELEASE_OF(1))}},
    {"wakeup", "B starts to wait just as A releases", .roles = {
        THREAD(ACQUIRE, STAGE(1), LINGER, RELEASE), THREAD(STAGE(1), ACQUIRE, RELEASE)}},
    {"wakeup", "C starts to wait while B waits already", .roles = {
        THREAD(ACQUIRE, STAGE(2), LINGER, RELEASE), THREAD(STAGE(1), ACQUIRE, RELEASE),
        THREAD(STAGE(2), ACQUIRE, RELEASE)}},
    {"order", "B, C and D wait, in that order", .roles = {
        THREAD(ACQUIRE, STAGE(4), RELEASE), THREAD(STAGE(1), ACQUIRE, RANK(1), RELEASE),
        THREAD(STAGE(2), ACQUIRE, RANK(2), RELEASE), THREAD(STAGE(3), ACQUIRE, RANK(3), RELEASE)}},
    {"order", "B waits, and A asks again as soon as it has released", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE, ACQUIRE, RANK(2), RELEASE), THREAD(STAGE(1), ACQUIRE, RANK(1), RELEASE)}},
    {"sleeping", "A holds it for a long time", .needs_two_cpus = true, .roles = {
        THREAD(ACQUIRE, STAGE(3), RELEASE), THREAD(STAGE(1), ACQUIRE, RELEASE),
        THREAD(STAGE(2), ATTEMPT(TIMED), RELEASE)}},
    {"interrupts", "It is released with interrupts off", .roles = {
        THREAD(ACQUIRE, CLI, RELEASE, STI, ACQUIRE, STAGE(2), CLI, RELEASE, STI), THREAD(STAGE(1), ACQUIRE, RELEASE)}},
    {"timeouts", "A thread tries without waiting", .roles = {
        THREAD(ATTEMPT(TRY_AND_GET), STAGE(2), EXPECT_DONE(B), RELEASE, ATTEMPT(TRY_AND_GET), RELEASE),
        THREAD(STAGE(1), ATTEMPT(TRY_AND_FAIL))}},
    {"timeouts", "B gives up, with C waiting behind it", .roles = {
        THREAD(ACQUIRE, STAGE(3), EXPIRE, STAGE(4), EXPECT_DONE(B), RELEASE, STAGE(5), EXPECT_DONE(C)),
        THREAD(STAGE(1), ATTEMPT(TIME_OUT)), THREAD(STAGE(2), ACQUIRE, RELEASE)}},
    {"timeouts", "C gives up behind B, and then D starts to wait", .roles = {
        THREAD(ACQUIRE, STAGE(3), EXPIRE, STAGE(5), RELEASE), THREAD(STAGE(1), ACQUIRE, RANK(1), RELEASE),
        THREAD(STAGE(2), ATTEMPT(TIME_OUT)), THREAD(STAGE(4), ACQUIRE, RANK(2), RELEASE)}},
    {"timeouts", "B's deadline passes just as A releases", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE, STAGE(3), ATTEMPT(TRY_AND_GET)),
        THREAD(STAGE(1), ATTEMPT(TIMED), RELEASE), THREAD(STAGE(2), EXPIRE, STAGE(4), ATTEMPT(TRY_AND_FAIL))}},
    {"timeouts", "B's wait is interrupted", .roles = {
        THREAD(ACQUIRE, STAGE(2), INTERRUPT(B), STAGE(3), EXPECT_DONE(B), RELEASE, ATTEMPT(TRY_AND_GET)),
        THREAD(STAGE(1), ATTEMPT(BE_INTERRUPTED))}},
    {0},
};

static const struct scenario owner_scenarios[] = {
    {"owner", "B releases the lock that A holds", .roles = {
        THREAD(ACQUIRE, RELEASE, ACQUIRE, STAGE(2), RELEASE), THREAD(STAGE(1), RELEASE_AS_STRANGER)}},
    {"owner", "A releases again, after the lock has gone to B", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE, STAGE(3), RELEASE_AS_STRANGER),
        THREAD(STAGE(1), ACQUIRE, STAGE(4), RELEASE)}},
    {"owner", "A releases twice in a row while B waits", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE, RELEASE_AS_STRANGER), THREAD(STAGE(1), ACQUIRE, STAGE(3), RELEASE)}},
    {0},
};

static const struct scenario spinlock_scenarios[] = {
    {"nesting", "The cli/sti lock is taken three deep", .roles = {
        THREAD(IRQ_ACQUIRE, IRQ_ACQUIRE, IRQ_ACQUIRE, IRQ_RELEASE, IRQ_RELEASE, IRQ_ACQUIRE, IRQ_RELEASE,
               IRQ_RELEASE)}},
    {"nesting", "The cli/sti lock is taken with interrupts off already", .roles = {
        THREAD(IRQ_ACQUIRE, IRQ_RELEASE, CLI, IRQ_ACQUIRE, IRQ_ACQUIRE, IRQ_RELEASE, IRQ_RELEASE, STI, IRQ_ACQUIRE,
               IRQ_RELEASE)}},
    {"nesting", "Two threads use the cli/sti lock, one of them with interrupts off already", .roles = {
        THREAD(IRQ_ACQUIRE, LINGER, IRQ_RELEASE), THREAD(CLI, IRQ_ACQUIRE, LINGER, IRQ_RELEASE, STI)}},
    {"exclusion", "Two threads want the spinlock at once", .roles = {
        THREAD(SPIN, LINGER, RELEASE), THREAD(SPIN, LINGER, RELEASE, SPIN, LINGER, RELEASE)}},
    {"exclusion", "B starts to spin while A is inside, and A comes back for more", .needs_two_cpus = true, .roles = {
        THREAD(SPIN, LINGER, RELEASE, SPIN, LINGER, RELEASE), THREAD(SPIN, LINGER, RELEASE)}},
    {"progress", "Three threads take turns", .roles = {
        THREAD(SPIN, LINGER, RELEASE), THREAD(SPIN, RELEASE), THREAD(SPIN, RELEASE)}},
    {"progress", "Holding one spinlock must not keep others from another", .needs_two_cpus = true, .roles = {
        THREAD(SPIN, STAGE(2), EXPECT_DONE(B), RELEASE), THREAD(STAGE(1), SPIN_OF(1), RELEASE_OF(1))}},
    {"interrupts", "Two spinlocks are released in either order", .roles = {
        THREAD(SPIN, SPIN_OF(1), RELEASE_OF(1), RELEASE, SPIN, SPIN_OF(1), RELEASE, RELEASE_OF(1))}},
    {"interrupts", "The spinlock is taken inside and around the cli/sti lock", .roles = {
        THREAD(IRQ_ACQUIRE, SPIN, RELEASE, IRQ_RELEASE, SPIN, IRQ_ACQUIRE, IRQ_RELEASE, RELEASE, CLI, SPIN, RELEASE,
               STI)}},
    {"interrupts", "B is an interrupt handler, and takes the spinlock too", .roles = {
        THREAD(SPIN, LINGER, RELEASE, SPIN_TRY(TRY), RELEASE), HANDLER(SPIN, RELEASE)}},
    {"try", "A thread tries a free spinlock, and a held one", .needs_two_cpus = true, .roles = {
        THREAD(SPIN_TRY(TRY_AND_GET), STAGE(2), EXPECT_DONE(B), RELEASE, SPIN_TRY(TRY_AND_GET), RELEASE),
        THREAD(STAGE(1), SPIN_TRY(TRY), SPIN_TRY(TRY))}},
    {"try", "Two threads try at once", .roles = {
        THREAD(SPIN_TRY(TRY), LINGER, RELEASE), THREAD(SPIN_TRY(TRY), LINGER, RELEASE, SPIN, RELEASE)}},
    {0},
};

#define UNITS(count) (1u << (count))

static const struct scenario semaphore_scenarios[] = {
    {"counting", "Posts come while nobody waits", .settings = UNITS(0), .roles = {
        THREAD(POST, POST, POST, ATTEMPT(TRY_AND_GET), ATTEMPT(TRY_AND_GET), ATTEMPT(TRY_AND_GET),
               ATTEMPT(TRY_AND_FAIL))}},
    {"counting", "Two posts come at once", .settings = UNITS(0), .roles = {
        THREAD(POST, STAGE(1), EXPECT_VALUE(2)), THREAD(POST)}},
    {"counting", "The value counts units, and then waiters", .settings = UNITS(2), .roles = {
        THREAD(EXPECT_VALUE(2), ACQUIRE, EXPECT_VALUE(1), ATTEMPT(TRY_AND_GET), EXPECT_VALUE(0), STAGE(3),
               EXPECT_VALUE(-2), POST, STAGE(4), EXPECT_VALUE(-1), POST, STAGE(5), EXPECT_VALUE(0), EXPECT_OVERFLOW),
        THREAD(STAGE(1), ACQUIRE), THREAD(STAGE(2), ACQUIRE)}},
    {"exclusion", "One post comes for two waiters", .settings = UNITS(0), .roles = {
        THREAD(STAGE(3), POST, STAGE(4), POST), THREAD(STAGE(1), ACQUIRE), THREAD(STAGE(2), ACQUIRE)}},
    {"exclusion", "Three threads want two units", .settings = UNITS(2), .roles = {
        THREAD(ACQUIRE, STAGE(1), RELEASE), THREAD(ACQUIRE, STAGE(1), RELEASE), THREAD(ACQUIRE, STAGE(1), RELEASE)}},
    {"wakeup", "Two posts come at once for two waiters", .settings = UNITS(0), .roles = {
        THREAD(STAGE(1), ACQUIRE), THREAD(STAGE(2), ACQUIRE), THREAD(STAGE(3), POST), THREAD(STAGE(3), POST)}},
    {"interrupts", "B is an interrupt handler, and posts", .settings = UNITS(0), .roles = {
        THREAD(ACQUIRE), HANDLER(POST, POST, ATTEMPT(TRY))}},
    {0},
};

#define WAITER(stage, rank) THREAD(STAGE(stage), LOCK, WAIT(FOREVER), RANK(rank), UNLOCK)

static const struct scenario condvar_scenarios[] = {
    {"exclusion", "A is signalled while B holds the lock", .roles = {
        THREAD(LOCK, WAIT(FOREVER), UNLOCK), THREAD(STAGE(1), LOCK, SIGNAL, STAGE(2), EXPECT_WAITING(A), UNLOCK)}},
    {"exclusion", "A's deadline passes while B holds the lock", .roles = {
        THREAD(LOCK, WAIT(TIME_OUT), UNLOCK), THREAD(STAGE(1), LOCK, EXPIRE, STAGE(2), EXPECT_WAITING(A), UNLOCK)}},
    {"progress", "A waits twice, and B needs the lock each time", .roles = {
        THREAD(LOCK, WAIT(FOREVER), WAIT(FOREVER), UNLOCK),
        THREAD(STAGE(1), LOCK, SIGNAL, UNLOCK, STAGE(2), LOCK, SIGNAL, UNLOCK)}},
    {"wakeup", "B signals just as A starts to wait", .roles = {
        THREAD(LOCK, WAIT_FOR_FLAG, UNLOCK), THREAD(LOCK, SET_FLAG, SIGNAL, UNLOCK)}},
    {"wakeup", "C broadcasts, without the lock, just as A and B start to wait", .roles = {
        THREAD(LOCK, WAIT_FOR_FLAG, UNLOCK), THREAD(LOCK, WAIT_FOR_FLAG, UNLOCK),
        THREAD(LOCK, SET_FLAG, UNLOCK, BROADCAST)}},
    {"wakeup", "Two signals come at once for two waiters", .roles = {
        WAITER(1, 0), WAITER(2, 0), THREAD(STAGE(3), SIGNAL), THREAD(STAGE(3), SIGNAL)}},
    {"order", "A, B and C wait, in that order", .roles = {
        WAITER(1, 1), WAITER(2, 2), WAITER(3, 3), THREAD(STAGE(4), SIGNAL, STAGE(5), SIGNAL, STAGE(6), SIGNAL)}},
    {"order", "B starts to wait after the signal for A", .roles = {
        WAITER(1, 1), THREAD(STAGE(2), LOCK, SIGNAL, WAIT(FOREVER), RANK(2), UNLOCK), THREAD(STAGE(3), SIGNAL)}},
    {"signals", "A signal and a broadcast come before anybody waits", .roles = {
        THREAD(SIGNAL, BROADCAST, STAGE(2), EXPECT_WAITING(B), SIGNAL), WAITER(1, 0)}},
    {"signals", "One signal comes for two waiters", .roles = {
        WAITER(1, 0), WAITER(2, 0), THREAD(STAGE(3), SIGNAL, STAGE(4), SIGNAL)}},
    {"signals", "A signal and a broadcast come for another condition variable than A's", .roles = {
        WAITER(1, 0), THREAD(STAGE(2), SIGNAL_OF(1), BROADCAST_OF(1), STAGE(3), EXPECT_WAITING(A), SIGNAL)}},
    {"broadcast", "A broadcast comes for three waiters", .roles = {
        WAITER(1, 0), WAITER(2, 0), WAITER(3, 0),
        THREAD(STAGE(4), LOCK, BROADCAST, UNLOCK, STAGE(5), EXPECT_DONE(A), EXPECT_DONE(B), EXPECT_DONE(C))}},
    {"broadcast", "A waits again after a broadcast", .roles = {
        THREAD(LOCK, WAIT(FOREVER), WAIT(TIMED), UNLOCK), WAITER(1, 0),
        THREAD(STAGE(2), LOCK, BROADCAST, UNLOCK, STAGE(3), EXPECT_DONE(B), EXPECT_WAITING(A), EXPIRE)}},
    {"sleeping", "The signal is long in coming", .needs_two_cpus = true, .roles = {
        WAITER(1, 0), THREAD(STAGE(2), LOCK, WAIT(TIMED), UNLOCK), THREAD(STAGE(3), SIGNAL, SIGNAL)}},
    {"interrupts", "B is an interrupt handler, and signals", .roles = {
        THREAD(LOCK, WAIT(FOREVER), UNLOCK), HANDLER(SIGNAL), THREAD(STAGE(1), CLI, SIGNAL, BROADCAST, STI)}},
    {"timeouts", "A gives up, and a later signal is for B", .roles = {
        THREAD(LOCK, WAIT(TRY_AND_FAIL), WAIT(TIME_OUT), UNLOCK), WAITER(1, 0),
        THREAD(STAGE(2), EXPIRE, STAGE(3), EXPECT_DONE(A), SIGNAL, STAGE(4), EXPECT_DONE(B))}},
    {"timeouts", "B gives up behind A, and then C starts to wait", .roles = {
        WAITER(1, 1), THREAD(STAGE(2), LOCK, WAIT(TIME_OUT), UNLOCK), WAITER(4, 2),
        THREAD(STAGE(3), EXPIRE, STAGE(5), SIGNAL, STAGE(6), SIGNAL)}},
    {"timeouts", "A's deadline passes just as a signal comes, which must reach either A or B", .roles = {
        THREAD(LOCK, WAIT(TIMED), PASS_SIGNAL_ON, UNLOCK), WAITER(1, 0), THREAD(STAGE(2), EXPIRE),
        THREAD(STAGE(2), SIGNAL, STAGE(3), EXPECT_DONE(B))}},
    {"timeouts", "A's wait is interrupted", .roles = {
        THREAD(LOCK, WAIT(BE_INTERRUPTED), UNLOCK), THREAD(STAGE(1), INTERRUPT(A), STAGE(2), EXPECT_DONE(A))}},
    {0},
};

enum {
    READERS_FIRST = 1 << RWLOCK_READERS_FIRST,
    WRITERS_FIRST = 1 << RWLOCK_WRITERS_FIRST,
    FAIR = 1 << RWLOCK_FAIR,
    EVERY_POLICY = READERS_FIRST | WRITERS_FIRST | FAIR
};

#define READER(stage, rank) THREAD(STAGE(stage), READ, RANK(rank), RELEASE)
#define WRITER(stage, rank) THREAD(STAGE(stage), ACQUIRE, RANK(rank), RELEASE)

static const struct scenario rwlock_scenarios[] = {
    {"exclusion", "A reader and a writer want it at once", .settings = EVERY_POLICY, .roles = {
        THREAD(READ, LINGER, RELEASE), THREAD(VISIT)}},
    {"exclusion", "Writer C waits while two readers leave, one after the other", .settings = EVERY_POLICY, .roles = {
        THREAD(READ, STAGE(3), RELEASE), THREAD(STAGE(1), READ, STAGE(4), RELEASE), WRITER(2, 0)}},
    {"exclusion", "A writer leaves while a reader and a writer wait", .settings = EVERY_POLICY, .roles = {
        THREAD(ACQUIRE, STAGE(3), RELEASE), THREAD(STAGE(1), READ, STAGE(4), RELEASE),
        THREAD(STAGE(2), ACQUIRE, STAGE(4), RELEASE)}},
    {"wakeup", "Reader B starts to wait just as writer A leaves", .settings = EVERY_POLICY, .roles = {
        THREAD(ACQUIRE, STAGE(1), LINGER, RELEASE), READER(1, 0)}},
    {"wakeup", "Two readers come and go at once, and then a writer wants it", .roles = {
        THREAD(READ, LINGER, RELEASE), THREAD(READ, LINGER, RELEASE), WRITER(1, 0)}},
    {"sharing", "B wants to read while A reads", .settings = EVERY_POLICY, .roles = {
        THREAD(READ, STAGE(2), EXPECT_DONE(B), RELEASE), READER(1, 0)}},
    {"sharing", "Two readers wait for a writer", .settings = EVERY_POLICY, .roles = {
        THREAD(ACQUIRE, STAGE(3), RELEASE, STAGE(4), EXPECT_DONE(B), EXPECT_DONE(C)),
        THREAD(STAGE(1), READ, STAGE(5), RELEASE), THREAD(STAGE(2), READ, STAGE(5), RELEASE)}},
    {"starvation", "Writer B waits for reader A, and reader C comes later", .settings = WRITERS_FIRST | FAIR, .roles = {
        THREAD(READ, STAGE(3), RELEASE), WRITER(1, 1), READER(2, 2)}},
    {"starvation", "Reader B waits for writer A, and writer C comes later", .settings = READERS_FIRST | FAIR, .roles = {
        THREAD(ACQUIRE, STAGE(3), RELEASE), READER(1, 1), WRITER(2, 2)}},
    {"policy", "Writer B waits for reader A, and reader C comes later", .settings = READERS_FIRST, .roles = {
        THREAD(READ, STAGE(3), RELEASE), WRITER(1, 2), READER(2, 1)}},
    {"policy", "Reader B waits for writer A, and writer C comes later", .settings = WRITERS_FIRST, .roles = {
        THREAD(ACQUIRE, STAGE(3), RELEASE), READER(1, 2), WRITER(2, 1)}},
    {"policy", "Writer B waits for writer A, and reader C comes later", .settings = READERS_FIRST | FAIR, .roles = {
        THREAD(ACQUIRE, STAGE(3), RELEASE), WRITER(1, 2), READER(2, 1)}},
    {"sleeping", "A reader waits for a writer", .needs_two_cpus = true, .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE), READER(1, 0)}},
    {"sleeping", "A writer waits for a reader", .needs_two_cpus = true, .roles = {
        THREAD(READ, STAGE(2), RELEASE), WRITER(1, 0)}},
    {"timeouts", "Writer B gives up, and reader C was waiting only for it", .settings = WRITERS_FIRST | FAIR, .roles = {
        THREAD(READ, STAGE(3), EXPIRE, STAGE(4), EXPECT_DONE(C), RELEASE), THREAD(STAGE(1), ATTEMPT(TIME_OUT)),
        READER(2, 0)}},
    {"timeouts", "Writer B gives up, while A writes and reader C waits", .settings = EVERY_POLICY, .roles = {
        THREAD(ACQUIRE, STAGE(3), EXPIRE, STAGE(4), RELEASE), THREAD(STAGE(1), ATTEMPT(TIME_OUT)), READER(2, 0)}},
    {"timeouts", "Writer B gives up, but writer C still waits ahead of reader D", .settings = WRITERS_FIRST, .roles = {
        THREAD(READ, STAGE(4), EXPIRE, STAGE(5), RELEASE), THREAD(STAGE(1), ATTEMPT(TIME_OUT)), WRITER(2, 1),
        READER(3, 2)}},
    {"timeouts", "Reader B's deadline passes just as writer A leaves", .roles = {
        THREAD(ACQUIRE, STAGE(2), RELEASE, STAGE(3), ATTEMPT(TRY_AND_GET)),
        THREAD(STAGE(1), ATTEMPT_READ(TIMED), RELEASE), THREAD(STAGE(2), EXPIRE)}},
    {"timeouts", "Reader B gives up", .settings = EVERY_POLICY, .roles = {
        THREAD(ACQUIRE, STAGE(2), EXPIRE, STAGE(3), RELEASE, ATTEMPT(TRY_AND_GET), RELEASE, ATTEMPT_READ(TRY_AND_GET)),
        THREAD(STAGE(1), ATTEMPT_READ(TRY_AND_FAIL), ATTEMPT_READ(TIME_OUT))}},
    {0},
};

#define WANTS(level, stage, lock) THREAD_AT(level, STAGE(stage), ACQUIRE_OF(lock), RELEASE_OF(lock))
#define LINKS(level, stage, held, wanted) \
    THREAD_AT(level, STAGE(stage), ACQUIRE_OF(held), ACQUIRE_OF(wanted), RELEASE_OF(wanted), RELEASE_OF(held))

static const struct scenario inheritlock_scenarios[] = {
    {"lending", "B (priority 30) and then C (20) wait for A (10)", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(3), EXPECT_PRIORITY(A, 30), RELEASE), WANTS(30, 1, 0), WANTS(20, 2, 0)}},
    {"lending", "B (priority 10) waits for A (20)", .roles = {
        THREAD_AT(20, ACQUIRE, STAGE(2), EXPECT_PRIORITY(A, 20), RELEASE), WANTS(10, 1, 0)}},
    {"lending", "B (priority 30) and C (20) start to wait for A (10) at once", .needs_two_cpus = true, .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(2), EXPECT_PRIORITY(A, 30), RELEASE, STAGE(4), EXPECT_DONE(C)),
        THREAD_AT(30, STAGE(1), ACQUIRE, STAGE(3), RELEASE), WANTS(20, 1, 0)}},
    {"order", "B (priority 20) and then C (30) wait", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(3), RELEASE), THREAD_AT(20, STAGE(1), ACQUIRE, RANK(2), RELEASE),
        THREAD_AT(30, STAGE(2), ACQUIRE, RANK(1), RELEASE)}},
    {"chain", "D (priority 40) waits for C, which waits for B, which waits for A", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(4), EXPECT_PRIORITY(C, 40), EXPECT_PRIORITY(B, 40), EXPECT_PRIORITY(A, 40),
               RELEASE),
        LINKS(11, 1, 1, 0), LINKS(12, 2, 2, 1), WANTS(40, 3, 2)}},
    {"chain", "B starts to wait for A just as C (priority 40) starts to wait for B", .needs_two_cpus = true, .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(2), EXPECT_PRIORITY(A, 40), RELEASE),
        THREAD_AT(11, ACQUIRE_OF(1), STAGE(1), ACQUIRE, RELEASE, RELEASE_OF(1)), WANTS(40, 1, 1)}},
    {"chain", "A and B wait for each other until A gives up, and C (priority 40) waits for A", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(2), ATTEMPT_OF(1, TIME_OUT), RELEASE), LINKS(11, 1, 1, 0), WANTS(40, 3, 0),
        THREAD(STAGE(4), EXPECT_PRIORITY(B, 40), EXPIRE)}},
    {"returning", "A (priority 10) releases while B (30) waits", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(2), EXPECT_PRIORITY(A, 30), RELEASE, EXPECT_PRIORITY(A, 10)), WANTS(30, 1, 0)}},
    {"returning", "A (priority 10) releases just as B (30) starts to wait", .needs_two_cpus = true, .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(1), LINGER, RELEASE, STAGE(2), EXPECT_PRIORITY(A, 10)), WANTS(30, 1, 0)}},
    {"returning", "A (priority 10) holds two locks, wanted by B (20) and C (30), and releases C's first", .roles = {
        THREAD_AT(10, ACQUIRE, ACQUIRE_OF(1), STAGE(3), RELEASE_OF(1), EXPECT_PRIORITY(A, 20), STAGE(4), RELEASE,
                  EXPECT_PRIORITY(A, 10)), WANTS(20, 1, 0), WANTS(30, 2, 1)}},
    {"returning", "A (priority 10) holds two locks, wanted by B (20) and C (30), and releases B's first", .roles = {
        THREAD_AT(10, ACQUIRE, ACQUIRE_OF(1), STAGE(3), RELEASE, EXPECT_PRIORITY(A, 30), STAGE(4), RELEASE_OF(1),
                  EXPECT_PRIORITY(A, 10)), WANTS(20, 1, 0), WANTS(30, 2, 1)}},
    {"returning", "C (priority 40) gives up waiting for B (20), which waits for A (10)", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(3), EXPIRE, STAGE(4), EXPECT_PRIORITY(B, 20), EXPECT_PRIORITY(A, 20), RELEASE),
        LINKS(20, 1, 1, 0), THREAD_AT(40, STAGE(2), ATTEMPT_OF(1, TIME_OUT))}},
    {"returning", "B (priority 30) tries the lock of A (10) without waiting", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(2), EXPECT_PRIORITY(A, 10), RELEASE),
        THREAD_AT(30, STAGE(1), ATTEMPT(TRY_AND_FAIL))}},
    {"changes", "The priorities of owner A (10) and waiter B (30) are changed", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(2), SET_PRIORITY(A, 5), EXPECT_PRIORITY(A, 30), SET_PRIORITY(B, 40),
                  EXPECT_PRIORITY(A, 40), SET_PRIORITY(B, 20), EXPECT_PRIORITY(A, 20), RELEASE, EXPECT_PRIORITY(A, 5)),
        WANTS(30, 1, 0)}},
    {"changes", "B (priority 30) gets the lock while C (20) still waits, and is then lowered to 5", .roles = {
        THREAD_AT(10, ACQUIRE, STAGE(3), RELEASE, STAGE(4), SET_PRIORITY(B, 5), EXPECT_PRIORITY(B, 20)),
        THREAD_AT(30, STAGE(1), ACQUIRE, STAGE(5), RELEASE), WANTS(20, 2, 0)}},
    {0},
};

/* clang-format on */

static const char *const policy_names[] = {[RWLOCK_READERS_FIRST] = "RWLOCK_READERS_FIRST",
                                           [RWLOCK_WRITERS_FIRST] = "RWLOCK_WRITERS_FIRST",
                                           [RWLOCK_FAIR] = "RWLOCK_FAIR"};
static const char *const value_names[] = {"the value 0", "the value 1", "the value 2"};

static const struct lab labs[] = {
    {"spinlock", .tables = {spinlock_scenarios}},
    {"sleeplock", .tables = {lock_scenarios, owner_scenarios}},
    {"semaphore", .tables = {lock_scenarios, semaphore_scenarios}, 1, true, value_names},
    {"condvar", .tables = {condvar_scenarios}},
    {"rwlock", .tables = {lock_scenarios, rwlock_scenarios}, RWLOCK_FAIR, false, policy_names},
    {"inheritance", .tables = {lock_scenarios, owner_scenarios, inheritlock_scenarios}},
};

const struct lab *lab_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(labs); i++)
        if (strcmp(labs[i].name, name) == 0)
            return &labs[i];
    return NULL;
}
