/* Each thread's errno. */
#include <errno.h>

static __thread int thread_errno;

int *__errno_location(void)
{
    return &thread_errno;
}
