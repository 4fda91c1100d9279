/* The kernel's primitives as programs get them: misuse is an error, and death leaks nothing and strands nobody. */
#include "../cases.h"

#include <latchkey.h>

enum { HOLD_LIMIT = 64, HANDLE_LIMIT = 4096 };

static lk_handle spin, lock, rwlock, cond, sem, ready;

static void objects_create(void)
{
    spin = lk_spin_create("spin");
    lock = lk_lock_create("lock");
    rwlock = lk_rwlock_create("rwlock", LK_FAIR);
    cond = lk_cond_create("cond");
    sem = lk_sem_create("sem", 0);
    ready = lk_sem_create("ready", 0);
}

static void objects_destroy(void)
{
    lk_handle all[] = {spin, lock, rwlock, cond, sem, ready};
    for (size_t i = 0; i < COUNT(all); i++)
        EXPECT(lk_destroy(all[i]), 0);
}

static void await_waiters(lk_handle semaphore, int count)
{
    int value;
    while (lk_sem_value(semaphore, &value) == 0 && value != -count)
        sched_yield();
}

static void bad_handles_and_pointers(void)
{
    objects_create();
    lk_handle stale = lk_lock_create("stale");
    EXPECT(lk_destroy(stale), 0);
    lk_handle successor = lk_lock_create("in the same slot");
    lk_handle bad[] = {0, -1, INT32_MIN, INT32_MAX, stale, sem};
    for (size_t i = 0; i < COUNT(bad); i++) {
        EXPECT(lk_lock_acquire(bad[i]), -EINVAL);
        EXPECT(lk_spin_release(bad[i]), -EINVAL);
        EXPECT(lk_rwlock_read(bad[i]), -EINVAL);
        EXPECT(lk_cond_wait(cond, bad[i]), -EINVAL);
    }
    EXPECT(lk_destroy(stale), -EINVAL);
    EXPECT(lk_lock_create((const char *)0x100000), -EFAULT);
    EXPECT(lk_sem_value(sem, (int *)0x100000), -EFAULT);
    EXPECT(lk_sem_value(sem, (int *)(uintptr_t)objects_create), -EFAULT);
    EXPECT(lk_sem_create("negative", -1), -EINVAL);
    EXPECT(lk_rwlock_create("policy", (enum lk_rwlock_policy)3), -EINVAL);
    EXPECT(lk_destroy(successor), 0);
    objects_destroy();
}

static void take_all(void)
{
    EXPECT(lk_spin_acquire(spin), 0);
    EXPECT(lk_lock_acquire(lock), 0);
    EXPECT(lk_rwlock_write(rwlock), 0);
}

static void release_all(void)
{
    EXPECT(lk_spin_release(spin), 0);
    EXPECT(lk_lock_release(lock), 0);
    EXPECT(lk_rwlock_release(rwlock), 0);
}

static void *meddle(void *unused)
{
    EXPECT(lk_spin_release(spin), -EPERM);
    EXPECT(lk_lock_release(lock), -EPERM);
    EXPECT(lk_rwlock_release(rwlock), -EPERM);
    EXPECT(lk_cond_wait(cond, lock), -EPERM);
    EXPECT(lk_irq_restore(), -EPERM);
    EXPECT(lk_spin_timed_acquire(spin, 1), -ETIMEDOUT);
    EXPECT(lk_lock_timed_acquire(lock, 1), -ETIMEDOUT);
    EXPECT(lk_rwlock_timed_read(rwlock, 1), -ETIMEDOUT);
    EXPECT(lk_sem_wait(sem), 0);
    return unused;
}

static void misuse(void)
{
    objects_create();
    take_all();
    EXPECT(lk_spin_acquire(spin), -EDEADLK);
    EXPECT(lk_lock_acquire(lock), -EDEADLK);
    EXPECT(lk_rwlock_read(rwlock), -EDEADLK);
    pthread_t meddler = start(meddle, NULL);
    await_waiters(sem, 1);
    lk_handle busy[] = {spin, lock, rwlock, sem};
    for (size_t i = 0; i < COUNT(busy); i++)
        EXPECT(lk_destroy(busy[i]), -EBUSY);
    EXPECT(lk_sem_post(sem), 0);
    finish(meddler);
    EXPECT(lk_cond_timed_wait(cond, lock, 1), -ETIMEDOUT);
    release_all();
    objects_destroy();
}

static void *exit_holding(void *unused)
{
    take_all();
    return unused;
}

static void a_thread_that_exits_lets_go(void)
{
    objects_create();
    finish(start(exit_holding, NULL));
    take_all();
    release_all();
    objects_destroy();
}

static void *wait_on(void *which)
{
    if (which == &cond) {
        lk_handle own = lk_lock_create("own");
        lk_lock_acquire(own);
        lk_sem_post(ready);
        lk_cond_wait(cond, own);
    }
    lk_sem_post(ready);
    which == &spin ? lk_spin_acquire(spin) : which == &lock ? lk_lock_acquire(lock) : lk_rwlock_read(rwlock);
    return NULL;
}

static void hold_and_wait(void)
{
    lk_handle *awaited[] = {&spin, &lock, &rwlock, &cond};
    take_all();
    for (size_t i = 0; i < COUNT(awaited); i++) {
        start(wait_on, awaited[i]);
        lk_sem_wait(ready);
    }
    lk_sem_wait(sem);
}

static void kill_a_holder(void)
{
    pid_t child = child_start(hold_and_wait);
    await_waiters(sem, 1);
    kill(child, SIGKILL);
    take_all();
    release_all();
    EXPECT(child_finish(child), -SIGKILL);
}

/* The last thread of a process is freed a moment after its parent has been told. */
static void await_blocks(int most)
{
    while (lk_kernel_blocks() > most)
        sched_yield();
}

static void a_killed_process_leaks_nothing_and_strands_nobody(void)
{
    objects_create();
    int blocks = lk_kernel_blocks();
    for (int round = 0; round < 20; round++)
        kill_a_holder();
    await_blocks(blocks);

    EXPECT(lk_sem_post(sem), 0);
    EXPECT(lk_sem_try_wait(sem), 0); /* no dead waiter took the unit */
    objects_destroy();
}

static void limits_are_refused(void)
{
    static lk_handle locks[HANDLE_LIMIT];
    for (int i = 0; i < HANDLE_LIMIT; i++)
        CHECK((locks[i] = lk_lock_create("one of many")) > 0);
    EXPECT(lk_lock_create("one too many"), -EMFILE);
    for (int i = 0; i < HOLD_LIMIT; i++)
        EXPECT(lk_lock_acquire(locks[i]), 0);
    EXPECT(lk_lock_acquire(locks[HOLD_LIMIT]), -ENOLCK);
    for (int i = 0; i < HANDLE_LIMIT; i++) {
        EXPECT(lk_lock_release(locks[i]), i < HOLD_LIMIT ? 0 : -EPERM);
        EXPECT(lk_destroy(locks[i]), 0);
    }
    lk_handle full = lk_sem_create("full", INT32_MAX);
    EXPECT(lk_sem_post(full), -EOVERFLOW);
    EXPECT(lk_destroy(full), 0);
}

/* Each thread leaves its own number in the x87 and SSE registers while the others run. */
static void *keep_numbers(void *argument)
{
    double mine = (double)(intptr_t)argument, from_x87, from_sse;
    for (int round = 0; round < 200; round++) {
        __asm__ volatile("fldl %0; movsd %0, %%xmm7" : : "m"(mine) : "xmm7");
        sched_yield();
        __asm__ volatile("fstpl %0; movsd %%xmm7, %1" : "=m"(from_x87), "=m"(from_sse));
        CHECK(from_x87 == mine && from_sse == mine);
    }
    return NULL;
}

static void each_thread_has_its_own_fpu(void)
{
    team_run(6, keep_numbers);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(bad_handles_and_pointers),    CASE(misuse),
        CASE(a_thread_that_exits_lets_go), CASE(a_killed_process_leaks_nothing_and_strands_nobody),
        CASE(limits_are_refused),          CASE(each_thread_has_its_own_fpu),
    };
    return cases_run(cases, COUNT(cases), argc, argv);
}
