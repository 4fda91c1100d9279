/* The cigarette smokers: an agent puts out two of three ingredients, and the smoker who has the third must wake.
 *
 * Smokers who waited for the ingredients themselves could take one each and deadlock. So a helper for each
 * ingredient notes it on the table, and the helper who finds another one there wakes the right smoker.
 *
 * Expect: explore --schedules 300 -> ok
 */
#include "parts/lesson.h"

enum { TOBACCO, PAPER, MATCHES, KINDS, NOTHING = -1 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static sem_t offered[KINDS], may_smoke[KINDS], smoked;
static long on_table = NOTHING, missing;

static void *helper(void *number)
{
    long kind = (long)number;
    for (int offer = 0; offer < KINDS - 1; offer++) {
        sem_wait(&offered[kind]);
        pthread_mutex_lock(&lock);
        if (on_table == NOTHING) {
            on_table = kind;
        } else {
            sem_post(&may_smoke[TOBACCO + PAPER + MATCHES - kind - on_table]);
            on_table = NOTHING;
        }
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

static void *smoker(void *number)
{
    static const char *const names[KINDS] = {"tobacco", "paper", "matches"};
    long mine = (long)number;
    sem_wait(&may_smoke[mine]);
    assert(mine == missing);
    printf("the smoker with %s smokes\n", names[mine]);
    sem_post(&smoked);
    return NULL;
}

int main(void)
{
    sem_init(&smoked, 0, 0);
    for (int kind = 0; kind < KINDS; kind++) {
        sem_init(&offered[kind], 0, 0);
        sem_init(&may_smoke[kind], 0, 0);
    }
    threads_start(helper, KINDS);
    threads_start(smoker, KINDS);
    for (missing = 0; missing < KINDS; missing++) {
        sem_post(&offered[(missing + 1) % KINDS]);
        sem_post(&offered[(missing + 2) % KINDS]);
        sem_wait(&smoked);
    }
    threads_join();
}
