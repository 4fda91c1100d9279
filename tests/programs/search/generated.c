/* A small random program, chosen by the seed that is its argument. It prints all that its threads saw, so two searches
 * that find the same outputs have found the same behaviours.
 */
#define HAS_OWN_MAIN
#include "cases.h"

enum operation {
    LOAD,
    STORE,
    EXCHANGE,
    ADD_LOCKED,
    TRY_LOCK,
    POST,
    TRY_WAIT,
    WAIT,
    TIMED_WAIT,
    SIGNAL,
    CONDITION_WAIT,
    READ_LOCKED,
    WRITE_LOCKED,
    SPIN,
    COPY,
    OPERATIONS
};

enum { MOST_THREADS = 3, MOST_OPERATIONS = 3 };

static int variables[2], thread_count, lengths[MOST_THREADS], seen[MOST_THREADS][MOST_OPERATIONS], joins;
static struct {
    enum operation operation;
    int which;
} script[MOST_THREADS][MOST_OPERATIONS];
static pthread_mutex_t mutexes[2];
static pthread_rwlock_t rwlock;
static sem_t semaphore;
static int released;

static int perform(enum operation operation, int which, int me)
{
    static const struct timespec far_off = {.tv_sec = INT32_MAX};
    int *variable = &variables[which], result = 0;

    switch (operation) {
    case LOAD:
        return *variable;
    case STORE:
        return *variable = me + 1;
    case EXCHANGE:
        return __atomic_exchange_n(variable, me + 4, __ATOMIC_SEQ_CST);
    case ADD_LOCKED:
        LOCKED(mutexes[which], result = __atomic_add_fetch(variable, 10, __ATOMIC_SEQ_CST));
        return result;
    case TRY_LOCK:
        return pthread_mutex_trylock(&mutexes[which]) == 0 ? pthread_mutex_unlock(&mutexes[which]) : 1;
    case POST:
        return sem_post(&semaphore);
    case TRY_WAIT:
        return sem_trywait(&semaphore);
    case WAIT:
        sem_wait(&semaphore);
        result = *variable;
        sem_post(&semaphore);
        return result;
    case TIMED_WAIT:
        return sem_timedwait(&semaphore, &far_off);
    case SIGNAL:
        return pthread_cond_signal(&condition);
    case CONDITION_WAIT:
        LOCKED(mutexes[0], result = pthread_cond_timedwait(&condition, &mutexes[0], &far_off));
        return result;
    case READ_LOCKED:
    case WRITE_LOCKED:
        (operation == READ_LOCKED ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&rwlock);
        result = operation == READ_LOCKED ? *variable : (*variable = me + 7);
        pthread_rwlock_unlock(&rwlock);
        return result;
    case SPIN:
        while (me != 0 && !__atomic_load_n(&released, __ATOMIC_SEQ_CST))
            result = *variable;
        return result;
    default:
        memcpy(variable, &variables[!which], sizeof(*variable));
        return 0;
    }
}

static void release(void)
{
    released = 1;
}

UNWATCHED static void *follow_script(void *argument)
{
    int me = (int)(intptr_t)argument;

    for (int i = 0; i < lengths[me]; i++)
        seen[me][i] = perform(script[me][i].operation, script[me][i].which, me);
    if (!joins)
        printf("%d: %d %d %d\n", me, seen[me][0], seen[me][1], seen[me][2]);
    return NULL;
}

/* A few related operations are more likely to affect each other than any three. Returns a bit for each one used. */
UNWATCHED static unsigned script_draw(unsigned seed)
{
    static const unsigned char families[][4] = {
        {LOAD, STORE, EXCHANGE, COPY},
        {ADD_LOCKED, TRY_LOCK, LOAD, STORE},
        {POST, TRY_WAIT, TIMED_WAIT, EXCHANGE},
        {WAIT, POST, STORE, EXCHANGE},
        {SIGNAL, CONDITION_WAIT, TRY_LOCK, EXCHANGE},
        {READ_LOCKED, WRITE_LOCKED, STORE, LOAD},
        {SPIN, STORE, EXCHANGE, LOAD},
    };
    const unsigned char *family = families[seed % (sizeof(families) / sizeof(*families))];
    unsigned used = 0;

    thread_count = 2 + rand_r(&seed) % 2;
    joins = rand_r(&seed) % 4 != 0;
    for (int thread = 0; thread < thread_count; thread++) {
        lengths[thread] = thread_count == 2 ? 2 + rand_r(&seed) % 2 : 1 + (thread == 0);
        for (int i = 0; i < lengths[thread]; i++) {
            script[thread][i].operation = family[rand_r(&seed) % 4];
            script[thread][i].which = rand_r(&seed) % 3 == 0;
            used |= 1u << script[thread][i].operation;
        }
    }
    return used;
}

UNWATCHED int main(int argc, char **argv)
{
    pthread_t threads[MOST_THREADS];
    unsigned used = script_draw(argc > 1 ? (unsigned)atoi(argv[1]) : 0);

    sem_init(&semaphore, 0, used >> WAIT & 1);
    for (int i = 1; i < thread_count; i++)
        pthread_create(&threads[i], NULL, follow_script, (void *)(intptr_t)i);
    follow_script(NULL);
    if (used >> SPIN & 1)
        release();
    if (!joins)
        return 0;
    for (int i = 1; i < thread_count; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < thread_count; i++)
        printf("%d %d %d, ", seen[i][0], seen[i][1], seen[i][2]);
    printf("%d %d\n", variables[0], variables[1]);
}
