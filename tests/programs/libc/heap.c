/* Tries the allocator: each argument names a check, or a mistake that must end in abort(). */
#include <assert.h>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/sysinfo.h>

#include "draws.h"

#define SLOTS    300
#define MEGABYTE (1 << 20)

uint64_t case_state = 42;

static void filled_check(const unsigned char *memory, size_t size, int byte)
{
    for (size_t i = 0; i < size; i += 1 + i / 16)
        assert(memory[i] == (unsigned char)byte);
    assert(size == 0 || memory[size - 1] == (unsigned char)byte);
}

/* Many programs never initialise what they allocate, and work on Linux because new memory is zero. */
static void fresh_memory_check(void)
{
    for (size_t size = 1; size < 300000; size += size / 3 + 1) {
        unsigned char *volatile memory = malloc(size);
        for (size_t i = 0; i < size; i++)
            assert(memory[i] == 0);
    }
}

static void churn(void)
{
    static unsigned char *blocks[SLOTS];
    static size_t sizes[SLOTS];

    for (int step = 0; step < 40000; step++) {
        int slot = below(SLOTS), action = below(8);
        size_t size = 1 + below(below(20) == 0 ? 40000 : 600), alignment = action == 2 ? 16U << below(9) : 16;

        filled_check(blocks[slot], sizes[slot], slot);
        if (action > 5) {
            blocks[slot] = realloc(blocks[slot], size);
            filled_check(blocks[slot], size < sizes[slot] ? size : sizes[slot], slot);
        } else {
            free(blocks[slot]);
            blocks[slot] = action == 1 ? calloc(size, 1) : action == 2 ? memalign(alignment, size) : malloc(size);
            filled_check(blocks[slot], action == 1 ? size : 0, 0);
        }
        assert(blocks[slot] != NULL && (uintptr_t)blocks[slot] % alignment == 0);
        assert(malloc_usable_size(blocks[slot]) >= size);
        sizes[slot] = size;
        memset(blocks[slot], slot, malloc_usable_size(blocks[slot]));
    }
    for (int slot = 0; slot < SLOTS; slot++)
        free(blocks[slot]);
}

static void *churn_thread(void *number)
{
    unsigned int seed = (uintptr_t)number;
    unsigned char *blocks[16] = {0};

    for (int step = 0; step < 20000; step++) {
        int slot = rand_r(&seed) % 16;
        filled_check(blocks[slot], blocks[slot] != NULL ? 24 : 0, (int)(uintptr_t)number);
        free(blocks[slot]);
        blocks[slot] = memset(malloc(24 + rand_r(&seed) % 1000), (int)(uintptr_t)number, 24);
    }
    return NULL;
}

static void threads_churn(void)
{
    pthread_t threads[4];

    for (uintptr_t i = 0; i < COUNT_OF(threads); i++)
        assert(pthread_create(&threads[i], NULL, churn_thread, (void *)(i + 1)) == 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_join(threads[i], NULL);
}

static void exhaust(void)
{
    static int numbers[2000];
    volatile size_t huge = SIZE_MAX - 4;
    void **list = NULL, *kept = malloc(1);
    size_t total = 0;

    assert(malloc(huge) == NULL && errno == ENOMEM);
    assert(malloc(huge / 3) == NULL && calloc(huge / 2 + 4, 2) == NULL && realloc(kept, huge / 3) == NULL);
    errno = 0;
    for (size_t size = 100000; size >= sizeof list; size /= 10) {
        for (void **block; (block = malloc(size)) != NULL; list = block, total += size)
            *block = list;
    }
    assert(errno == ENOMEM && total > 8 * MEGABYTE);

    /* Sorting needs no memory, though it prefers to have some. */
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = 1 + below(255);
    qsort(numbers, COUNT_OF(numbers), sizeof *numbers, (int (*)(const void *, const void *))strcmp);
    for (size_t i = 1; i < COUNT_OF(numbers); i++)
        assert(numbers[i - 1] <= numbers[i]);

    while (list != NULL) {
        void **next = *list;
        free(list);
        list = next;
    }
    assert(get_avphys_pages() > 8 * MEGABYTE / 4096);
    void *whole = malloc(total - MEGABYTE); /* possible only if the pieces have merged */
    assert(whole != NULL);
    free(whole);
}

static void mistake_make(const char *name)
{
    char *volatile small = malloc(10), *volatile large = calloc(5000, 1), *volatile last = malloc(5000);
    char *volatile inside = large + 64, *volatile outside = (char *)&case_state;

    if (strcmp(name, "inside") == 0)
        free(inside);
    if (strcmp(name, "outside") == 0)
        free(outside);
    free(small);
    free(large);
    if (strcmp(name, "twice-small") == 0)
        free(small);
    if (strcmp(name, "write-after-free") == 0)
        memset(large, 0x41, 16);
    free(last);
    if (strcmp(name, "twice-merged") == 0)
        free(last);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "fresh") == 0)
            fresh_memory_check();
        else if (strcmp(argv[i], "churn") == 0)
            churn();
        else if (strcmp(argv[i], "threads") == 0)
            threads_churn();
        else if (strcmp(argv[i], "exhaust") == 0)
            exhaust();
        else
            mistake_make(argv[i]);
        printf("%s done\n", argv[i]);
    }
    return 0;
}
