/* Builds the sleeping primitives again, with one spinlock of the student's in the place of all their guards. */
#include "check/locks.h"
#include "solution.h"
#include "sync/irqlock.h"

/* The wait queue can release only a spinlock of the kernel's. A sleeper holds this one from before it lets go of the
 * student's until it is in the queue, and whoever takes the student's next waits for that.
 */
static struct spinlock handover = SPINLOCK_INIT("handover");
static int depths[CPU_LIMIT]; /* guards nest */
static bool is_initialized;   /* first used by the first thread, when it is the only one */

static void student_guard_acquire(void)
{
    irqlock_acquire("the student's spinlock");
    if (!is_initialized)
        SOLUTION_CALL(SLOT_INIT, (void *, const char *), solution.objects[0], "the student's spinlock");
    is_initialized = true;
    if (depths[current_cpu()->index]++ > 0)
        return;
    SOLUTION_CALL(SLOT_ACQUIRE, (void *), solution.objects[0]);
    spinlock_acquire(&handover);
    spinlock_release(&handover);
}

static void student_guard_release(void)
{
    if (--depths[current_cpu()->index] == 0)
        SOLUTION_CALL(SLOT_RELEASE, (void *), solution.objects[0]);
    irqlock_release();
}

static int student_guard_sleep(struct waitqueue *queue, uint64_t deadline)
{
    spinlock_acquire(&handover);
    student_guard_release();
    int result = waitqueue_sleep(queue, &handover, deadline);
    spinlock_release(&handover);
    student_guard_acquire();
    return result;
}

#define spinlock_acquire(guard)                 student_guard_acquire()
#define spinlock_release(guard)                 student_guard_release()
#define waitqueue_sleep(queue, guard, deadline) student_guard_sleep(queue, deadline)

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "sync/condvar.c"
#include "sync/rwlock.c"
#include "sync/semaphore.c"
#include "sync/sleeplock.c"
/* NOLINTEND(bugprone-suspicious-include) */
