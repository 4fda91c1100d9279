/* select and poll as ways to sleep, which older programs use for less than a second. They watch no descriptor. */
#include <poll.h>
#include <sys/select.h>
#include <time.h>
#include <unistd.h>

#include "libc/internal.h"

static bool set_is_empty(const fd_set *set, int limit)
{
    for (int descriptor = 0; set != NULL && descriptor < limit; descriptor++)
        if (FD_ISSET(descriptor, set))
            return false;
    return true;
}

int select(int limit, fd_set *readable, fd_set *writable, fd_set *exceptional, struct timeval *span)
{
    if (limit < 0 || limit > FD_SETSIZE)
        return errno_fail(EINVAL);
    if (!set_is_empty(readable, limit) || !set_is_empty(writable, limit) || !set_is_empty(exceptional, limit))
        return errno_fail(ENOSYS);
    if (span == NULL)
        return pause();

    /* As on Linux, the microseconds may exceed a second, and the time that is left is written back. */
    struct timespec wanted = {span->tv_sec + span->tv_usec / 1000000, span->tv_usec % 1000000 * 1000}, left = {0};
    int result = nanosleep(&wanted, &left);
    *span = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
    return result;
}

int poll(struct pollfd *watched, nfds_t count, int milliseconds)
{
    for (nfds_t i = 0; i < count; i++) {
        if (watched[i].fd >= 0)
            return errno_fail(ENOSYS);
        watched[i].revents = 0;
    }
    if (milliseconds < 0)
        return pause();
    return nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
}
