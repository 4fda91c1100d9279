/* Every primitive under contention, among threads and among processes. A lost wakeup shows as a deadlock. */
#include "../cases.h"

enum { TEAM = 6, ROUNDS = 400 };

static struct arena {
    pthread_mutex_t mutex;
    pthread_cond_t not_empty, not_full;
    pthread_rwlock_t rwlocks[2];
    pthread_barrier_t barrier;
    pthread_spinlock_t spinlock;
    sem_t seats;
    atomic_int next_member, seated, readers, writers, serials, arrivals;
    int total, spun, used;
} * arena;

static void arena_create(int shared)
{
    pthread_mutexattr_t mutex_attr;
    pthread_condattr_t condition_attr;
    pthread_rwlockattr_t rwlock_attr;
    pthread_barrierattr_t barrier_attr;

    arena = pages_map(sizeof *arena, MAP_SHARED);
    pthread_mutexattr_init(&mutex_attr);
    pthread_mutexattr_setpshared(&mutex_attr, shared);
    pthread_mutex_init(&arena->mutex, &mutex_attr);
    pthread_condattr_init(&condition_attr);
    pthread_condattr_setpshared(&condition_attr, shared);
    pthread_cond_init(&arena->not_empty, &condition_attr);
    pthread_cond_init(&arena->not_full, &condition_attr);
    pthread_rwlockattr_init(&rwlock_attr);
    pthread_rwlockattr_setpshared(&rwlock_attr, shared);
    pthread_rwlock_init(&arena->rwlocks[0], &rwlock_attr);
    pthread_rwlockattr_setkind_np(&rwlock_attr, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&arena->rwlocks[1], &rwlock_attr);
    pthread_barrierattr_init(&barrier_attr);
    pthread_barrierattr_setpshared(&barrier_attr, shared);
    pthread_barrier_init(&arena->barrier, &barrier_attr, TEAM);
    pthread_spin_init(&arena->spinlock, shared);
    sem_init(&arena->seats, shared, 2);
}

/* A deadline so near that timeouts race with wakeups. */
static const struct timespec *soon(unsigned *seed)
{
    static __thread struct timespec when;

    when = time_after(CLOCK_REALTIME, rand_r(seed) % 100);
    return &when;
}

static void dawdle(unsigned *seed)
{
    if (rand_r(seed) % 3 == 0)
        sched_yield();
}

static void mutex_round(int member, unsigned *seed)
{
    while (member % 2 ? pthread_mutex_lock(&arena->mutex) : pthread_mutex_timedlock(&arena->mutex, soon(seed)))
        continue;
    int seen = arena->total;
    dawdle(seed);
    arena->total = seen + 1;
    pthread_mutex_unlock(&arena->mutex);

    pthread_spin_lock(&arena->spinlock);
    arena->spun++;
    pthread_spin_unlock(&arena->spinlock);
}

static void buffer_round(int member, unsigned *seed)
{
    bool produces = member % 2;
    pthread_cond_t *awaited = produces ? &arena->not_full : &arena->not_empty;

    pthread_mutex_lock(&arena->mutex);
    while (arena->used == produces) {
        if (member < 2)
            pthread_cond_timedwait(awaited, &arena->mutex, soon(seed));
        else
            pthread_cond_wait(awaited, &arena->mutex);
    }
    arena->used = produces;
    pthread_mutex_unlock(&arena->mutex);
    dawdle(seed);
    pthread_cond_signal(produces ? &arena->not_empty : &arena->not_full);
}

static void semaphore_round(int member, unsigned *seed)
{
    while (member % 2 ? sem_wait(&arena->seats) : sem_timedwait(&arena->seats, soon(seed)))
        continue;
    CHECK(++arena->seated <= 2);
    dawdle(seed);
    arena->seated--;
    sem_post(&arena->seats);
}

static void rwlock_round(pthread_rwlock_t *rwlock, int member, unsigned *seed)
{
    bool writes = rand_r(seed) % 3 == 0;
    atomic_int *inside = writes ? &arena->writers : &arena->readers;

    if (writes)
        while (member % 2 ? pthread_rwlock_wrlock(rwlock) : pthread_rwlock_timedwrlock(rwlock, soon(seed)))
            continue;
    else
        while (member % 2 ? pthread_rwlock_rdlock(rwlock) : pthread_rwlock_timedrdlock(rwlock, soon(seed)))
            continue;
    ++*inside;
    dawdle(seed);
    CHECK(writes ? arena->writers == 1 && arena->readers == 0 : arena->writers == 0);
    --*inside;
    EXPECT(pthread_rwlock_unlock(rwlock), 0);
}

static void readers_first_round(int member, unsigned *seed)
{
    rwlock_round(&arena->rwlocks[0], member, seed);
}

static void writers_first_round(int member, unsigned *seed)
{
    rwlock_round(&arena->rwlocks[1], member, seed);
}

static void barrier_round(int member, unsigned *seed)
{
    int round = arena->arrivals++ / TEAM;

    (void)member;
    if (pthread_barrier_wait(&arena->barrier) == PTHREAD_BARRIER_SERIAL_THREAD)
        arena->serials++;
    dawdle(seed);
    CHECK(arena->arrivals >= (round + 1) * TEAM && arena->arrivals < (round + 2) * TEAM);
}

static void (*const phases[])(int, unsigned *) = {
    mutex_round, buffer_round, semaphore_round, readers_first_round, writers_first_round, barrier_round,
};

static void member_run(void)
{
    int member = arena->next_member++;
    unsigned seed = (unsigned)member;

    for (size_t phase = 0; phase < COUNT(phases); phase++) {
        pthread_barrier_wait(&arena->barrier);
        for (int round = 0; round < ROUNDS; round++)
            phases[phase](member, &seed);
    }
}

static void *member_thread(void *unused)
{
    member_run();
    return unused;
}

static void arena_check(void)
{
    int value;

    EXPECT(arena->total, TEAM * ROUNDS);
    EXPECT(arena->spun, TEAM * ROUNDS);
    EXPECT(arena->serials, ROUNDS);
    EXPECT(arena->used, 0);
    sem_getvalue(&arena->seats, &value);
    EXPECT(value, 2);
    EXPECT(pthread_cond_destroy(&arena->not_empty), 0);
    EXPECT(pthread_barrier_destroy(&arena->barrier), 0);
}

static void among_threads(void)
{
    arena_create(PTHREAD_PROCESS_PRIVATE);
    team_run(TEAM, member_thread);
    arena_check();
}

static void among_processes(void)
{
    pid_t children[TEAM];

    arena_create(PTHREAD_PROCESS_SHARED);
    for (int i = 0; i < TEAM; i++)
        children[i] = child_start(member_run);
    for (int i = 0; i < TEAM; i++)
        EXPECT(child_finish(children[i]), 0);
    arena_check();
}

/* The objects lie in pages that are unmapped the moment POSIX allows, so a late touch by the library crashes. */

static pthread_mutex_t lasting_mutex = PTHREAD_MUTEX_INITIALIZER;
static int waiting;
static bool is_released;

static void *barrier_then_unmap(void *unused)
{
    struct arena *mine = arena;

    if (pthread_barrier_wait(&mine->barrier) == PTHREAD_BARRIER_SERIAL_THREAD) {
        EXPECT(pthread_barrier_destroy(&mine->barrier), 0);
        munmap(mine, sizeof *mine);
    }
    return unused;
}

static void *broadcast_then_unmap(void *member)
{
    unsigned seed = (unsigned)(uintptr_t)member;

    pthread_mutex_lock(&lasting_mutex);
    if (++waiting == TEAM) {
        is_released = true;
        pthread_cond_broadcast(&arena->not_empty);
        EXPECT(pthread_cond_destroy(&arena->not_empty), 0);
        munmap(arena, sizeof *arena);
    }
    while (!is_released)
        pthread_cond_timedwait(&arena->not_empty, &lasting_mutex, soon(&seed));
    pthread_mutex_unlock(&lasting_mutex);
    return NULL;
}

static void *last_out_unmaps(void *unused)
{
    pthread_mutex_lock(&arena->mutex);
    bool is_last = ++arena->total == TEAM;
    sched_yield();
    pthread_mutex_unlock(&arena->mutex);
    if (is_last)
        munmap(arena, sizeof *arena);
    return unused;
}

static void *post_or_unmap(void *member)
{
    if (member == NULL)
        return (void *)(intptr_t)sem_post(&arena->seats);
    for (int i = 0; i < 3; i++)
        sem_wait(&arena->seats);
    return (void *)(intptr_t)munmap(arena, sizeof *arena);
}

static void freeing_at_once(void)
{
    for (int round = 0; round < 20; round++) {
        arena_create(round % 2);
        team_run(TEAM, barrier_then_unmap);
        arena_create(round % 2);
        waiting = is_released = 0;
        team_run(TEAM, broadcast_then_unmap);
        arena_create(round % 2);
        team_run(TEAM, last_out_unmaps);
        arena_create(round % 2);
        team_run(2, post_or_unmap);
    }
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {CASE(among_threads), CASE(among_processes), CASE(freeing_at_once)};

    return cases_run(cases, COUNT(cases), argc, argv);
}
