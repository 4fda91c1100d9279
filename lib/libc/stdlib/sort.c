/* Sorting and searching. qsort is a merge sort, so that equal elements end in the order that they do on Linux. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define STACK_SCRATCH 1024

struct sort {
    size_t size;
    int (*compare)(const void *, const void *, void *);
    void *context;
    char *scratch; /* room for half of the array */
};

static void merge_sort(const struct sort *sort, char *array, size_t count)
{
    size_t size = sort->size, left_count = count / 2;

    if (count < 2)
        return;
    char *right = array + left_count * size, *right_end = array + count * size;
    merge_sort(sort, array, left_count);
    merge_sort(sort, right, count - left_count);

    char *left = memcpy(sort->scratch, array, left_count * size), *left_end = left + left_count * size;
    for (; left < left_end && right < right_end; array += size) {
        char **lesser = sort->compare(left, right, sort->context) <= 0 ? &left : &right;
        memcpy(array, *lesser, size);
        *lesser += size;
    }
    memcpy(array, left, (size_t)(left_end - left));
}

static void elements_swap(char *left, char *right, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        char byte = left[i];
        left[i] = right[i];
        right[i] = byte;
    }
}

/* For when there is no memory to merge in. */
static void shell_sort(const struct sort *sort, char *array, size_t count)
{
    size_t size = sort->size;

    for (size_t gap = count; gap > 1;) {
        gap = gap / 3 + 1;
        for (size_t i = gap; i < count; i++)
            for (size_t j = i; j >= gap && sort->compare(array + (j - gap) * size, array + j * size, sort->context) > 0;
                 j -= gap)
                elements_swap(array + (j - gap) * size, array + j * size, size);
    }
}

void qsort_r(void *array, size_t count, size_t size, int (*compare)(const void *, const void *, void *), void *context)
{
    char on_stack[STACK_SCRATCH] __attribute__((aligned));
    size_t needed = count / 2 * size;
    int error = errno;
    struct sort sort = {size, compare, context, needed <= sizeof on_stack ? on_stack : malloc(needed)};

    errno = error;
    if (sort.scratch == NULL)
        shell_sort(&sort, array, count);
    else
        merge_sort(&sort, array, count);
    if (sort.scratch != on_stack)
        free(sort.scratch);
}

static int plain_compare(const void *left, const void *right, void *compare)
{
    return ((__compar_fn_t)compare)(left, right);
}

void qsort(void *array, size_t count, size_t size, __compar_fn_t compare)
{
    qsort_r(array, count, size, plain_compare, (void *)compare);
}

void *bsearch(const void *key, const void *array, size_t count, size_t size, __compar_fn_t compare)
{
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const char *element = (const char *)array + middle * size;
        int order = compare(key, element);

        if (order == 0)
            return (void *)element;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
