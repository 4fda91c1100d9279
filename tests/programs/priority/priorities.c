/* Real-time policies and PTHREAD_PRIO_INHERIT. On one CPU, priorities alone decide the order of all that follows. */
#include "../cases.h"

#include <latchkey.h>
#include <sched.h>
#include <time.h>

enum { LOW = 10, MEDIUM = 20, HIGH = 30, URGENT = 40 };

static pthread_mutex_t first, second;
static char story[32];
static atomic_int story_length;
static volatile int turn;

static void *tell(void *letter)
{
    story[story_length++] = (char)(intptr_t)letter;
    return NULL;
}

static void story_expect(const char *wanted)
{
    if (strcmp(story, wanted) != 0)
        fprintf(stderr, "the order was %s, not %s\n", story, wanted);
    EXPECT(strcmp(story, wanted), 0);
    memset(story, 0, sizeof story);
    story_length = 0;
}

static void become(int policy, int priority)
{
    EXPECT(pthread_setschedparam(pthread_self(), policy, &(struct sched_param){.sched_priority = priority}), 0);
}

static pthread_t start_at(int priority, void *(*routine)(void *), void *argument)
{
    pthread_t thread;
    pthread_attr_t attr;
    pthread_attr_init(&attr);
    pthread_attr_setinheritsched(&attr, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&attr, SCHED_FIFO);
    pthread_attr_setschedparam(&attr, &(struct sched_param){.sched_priority = priority});
    EXPECT(pthread_create(&thread, &attr, routine, argument), 0);
    return thread;
}

static void mutex_init(pthread_mutex_t *mutex, int robustness)
{
    pthread_mutexattr_t attr;
    pthread_mutexattr_init(&attr);
    pthread_mutexattr_setprotocol(&attr, PTHREAD_PRIO_INHERIT);
    pthread_mutexattr_setrobust(&attr, robustness);
    if (robustness == PTHREAD_MUTEX_STALLED)
        pthread_mutexattr_setpshared(&attr, PTHREAD_PROCESS_SHARED);
    EXPECT(pthread_mutex_init(mutex, &attr), 0);
}

static void *visit(void *mutex)
{
    EXPECT(pthread_mutex_lock(mutex), 0);
    tell((void *)(mutex == &first ? 'f' : 's'));
    EXPECT(pthread_mutex_unlock(mutex), 0);
    return NULL;
}

static void *visit_briefly(void *mutex)
{
    struct timespec when = time_after(CLOCK_REALTIME, 5000);
    EXPECT(pthread_mutex_trylock(mutex), EBUSY);
    EXPECT(pthread_mutex_timedlock(mutex, &when), ETIMEDOUT);
    return tell((void *)'t');
}

static void fifo_keeps_the_cpu(void)
{
    become(SCHED_FIFO, LOW);
    pthread_t equal = start(tell, (void *)'e');
    for (uint64_t end = lk_now() + 40000000; lk_now() < end;)
        continue;
    finish(start_at(HIGH, tell, (void *)'h'));
    finish(equal);
    story_expect("he");
}

static void *take_turns(void *number)
{
    for (int mine = (int)(intptr_t)number; mine < 4; mine += 2) {
        while (turn != mine)
            continue;
        turn = mine + 1;
    }
    return tell((void *)'r');
}

static void round_robin_shares_among_equals_only(void)
{
    become(SCHED_RR, MEDIUM);
    pthread_t low = start_at(LOW, tell, (void *)'l'), equal = start(take_turns, (void *)1);
    take_turns(0);
    finish(equal);
    finish(low);
    story_expect("rrl");
}

static void *link_chain(void *unused)
{
    pthread_mutex_lock(&second);
    visit(&first);
    pthread_mutex_unlock(&second);
    tell((void *)'c');
    return unused;
}

static void loan_passes_along_a_chain_and_comes_back(void)
{
    become(SCHED_FIFO, LOW);
    pthread_mutex_lock(&first);
    pthread_t link = start_at(LOW + 1, link_chain, NULL), high = start_at(HIGH, visit, &second);
    pthread_t medium = start_at(MEDIUM, tell, (void *)'m');
    tell((void *)'l');
    pthread_mutex_unlock(&first);
    story_expect("lfsmc");
    finish(link);
    finish(high);
    finish(medium);
}

static void loan_ends_on_timeout(void)
{
    become(SCHED_FIFO, LOW);
    pthread_mutex_lock(&first);
    pthread_t high = start_at(HIGH, visit_briefly, &first), medium = start_at(MEDIUM, tell, (void *)'m');
    while (story_length < 2)
        continue;
    story_expect("tm");
    EXPECT(pthread_mutex_unlock(&first), 0);
    finish(high);
    finish(medium);
}

static void loan_follows_the_waiters_priority(void)
{
    become(SCHED_FIFO, LOW);
    pthread_mutex_lock(&first);
    pthread_t high = start_at(HIGH, visit, &first), medium = start_at(MEDIUM, tell, (void *)'m');
    tell((void *)'l');
    EXPECT(pthread_setschedprio(high, LOW + 1), 0);
    tell((void *)'l');
    pthread_mutex_unlock(&first);
    story_expect("lmlf");
    finish(high);
    finish(medium);
}

static void offspring_get_the_base_priority(void)
{
    struct sched_param parameters;
    int status;
    become(SCHED_FIFO, LOW);
    pthread_mutex_lock(&first);
    pthread_t high = start_at(HIGH, visit, &first), child = start(tell, (void *)'c');
    pthread_t medium = start_at(MEDIUM, tell, (void *)'m');
    EXPECT(sched_getparam(0, &parameters), 0);
    EXPECT(parameters.sched_priority, LOW);
    pid_t pid = fork();
    if (pid == 0)
        _exit(sched_getparam(0, &parameters) == 0 ? parameters.sched_priority : 0);
    pthread_mutex_unlock(&first);
    finish(high);
    finish(child);
    finish(medium);
    story_expect("fmc");
    EXPECT(waitpid(pid, &status, 0), pid);
    EXPECT(WEXITSTATUS(status), LOW);
}

static void loan_crosses_processes(void)
{
    pthread_mutex_t *shared = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int status;
    mutex_init(shared, PTHREAD_MUTEX_STALLED);
    become(SCHED_FIFO, LOW);
    pthread_mutex_lock(shared);
    pid_t pid = fork();
    if (pid == 0) {
        become(SCHED_FIFO, HIGH);
        _exit(visit(shared) != NULL);
    }
    sched_yield();
    pthread_t medium = start_at(MEDIUM, tell, (void *)'m');
    tell((void *)'l');
    pthread_mutex_unlock(shared);
    story_expect("lm");
    finish(medium);
    EXPECT(waitpid(pid, &status, 0), pid);
    EXPECT(status, 0);
}

static void *leave_locked(void *mutex)
{
    pthread_mutex_lock(mutex);
    become(SCHED_FIFO, LOW);
    return NULL;
}

static void owner_that_exits_strands_nobody_if_robust(void)
{
    pthread_mutex_t robust, stalled;
    mutex_init(&robust, PTHREAD_MUTEX_ROBUST);
    mutex_init(&stalled, PTHREAD_MUTEX_STALLED);
    become(SCHED_FIFO, MEDIUM);
    pthread_t owner = start_at(HIGH, leave_locked, &robust);
    EXPECT(pthread_mutex_lock(&robust), EOWNERDEAD);
    EXPECT(pthread_mutex_unlock(&robust), 0);
    finish(owner);

    owner = start_at(HIGH, leave_locked, &stalled);
    visit_briefly(&stalled);
    finish(owner);
    visit_briefly(&stalled);
    EXPECT(pthread_mutex_unlock(&stalled), EPERM);
    story_expect("tt");
}

static void *count(void *total)
{
    for (int i = 0; i < 300; i++) {
        if (i % 3 != 0 || pthread_mutex_trylock(&first) != 0)
            EXPECT(pthread_mutex_lock(&first), 0);
        int seen = *(int *)total;
        if (i % 4 == 0)
            sched_yield();
        *(int *)total = seen + 1;
        EXPECT(pthread_mutex_unlock(&first), 0);
    }
    return NULL;
}

static void excludes(void)
{
    pthread_t threads[4];
    int total = 0;
    become(SCHED_OTHER, 0);
    for (size_t i = 0; i < COUNT(threads); i++)
        threads[i] = start(count, &total);
    for (size_t i = 0; i < COUNT(threads); i++)
        finish(threads[i]);
    EXPECT(total, 1200);
    EXPECT(pthread_mutex_destroy(&first), 0);
}

/* An urgent thread joins in, and its loan goes round the circle. */
static void deadlock(void)
{
    become(SCHED_FIFO, LOW);
    pthread_mutex_lock(&first);
    start_at(MEDIUM, link_chain, NULL);
    start_at(URGENT, visit, &second);
    pthread_mutex_lock(&second);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(fifo_keeps_the_cpu),
        CASE(round_robin_shares_among_equals_only),
        CASE(loan_passes_along_a_chain_and_comes_back),
        CASE(loan_ends_on_timeout),
        CASE(loan_follows_the_waiters_priority),
        CASE(offspring_get_the_base_priority),
        CASE(loan_crosses_processes),
        CASE(owner_that_exits_strands_nobody_if_robust),
        CASE(excludes),
    };
    mutex_init(&first, PTHREAD_MUTEX_STALLED);
    mutex_init(&second, PTHREAD_MUTEX_STALLED);
    if (argc > 1 && strcmp(argv[1], "deadlock") == 0)
        deadlock();
    return cases_run(cases, COUNT(cases), argc, argv);
}
