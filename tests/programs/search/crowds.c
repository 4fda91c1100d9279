/* Bugs that need one thread of a crowd to be caught halfway while none of the others has finished. */
#include "cases.h"

#ifndef CROWD
#define CROWD 20
#endif
#ifndef CHECKER_AT
#define CHECKER_AT (CROWD - 1)
#endif

int first, second;

static void crowd_run(routine *writer, routine *checker)
{
    pthread_t threads[CROWD];

    for (int i = 0; i < CROWD; i++)
        pthread_create(&threads[i], NULL, i == CHECKER_AT ? checker : writer, NULL);
    for (int i = 0; i < CROWD; i++)
        pthread_join(threads[i], NULL);
}

THREAD(bare_writer)
{
    first = 1;
    second = -1;
    return NULL;
}

THREAD(bare_checker)
{
    assert((first == 0 && second == 0) || (first == 1 && second == -1));
    return NULL;
}

CASE(bare)
{
    crowd_run(bare_writer, bare_checker);
}

THREAD(staged_writer)
{
    LOCKED(mutex, first = 1);
    LOCKED(other_mutex, second = 2);
    return NULL;
}

THREAD(staged_checker)
{
    int saw_first, saw_second;

    LOCKED(mutex, saw_first = first);
    if (saw_first == 0)
        return NULL;
    LOCKED(other_mutex, saw_second = second);
    assert(saw_second == saw_first + 1);
    return NULL;
}

CASE(staged)
{
    crowd_run(staged_writer, staged_checker);
}
