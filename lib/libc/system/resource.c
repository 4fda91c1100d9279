/* Limits and niceness. They are kept so that a program can read back what it set; the kernel goes by its own. */
#include <sys/resource.h>
#include <unistd.h>

#include "abi/layout.h"
#include "libc/internal.h"

/* clang-format off */
#define UNLIMITED {RLIM_INFINITY, RLIM_INFINITY}

static struct rlimit limits[RLIM_NLIMITS] = {
    [RLIMIT_CPU ... RLIMIT_DATA] = UNLIMITED,
    [RLIMIT_STACK] = {MAIN_STACK_SIZE, RLIM_INFINITY},
    [RLIMIT_CORE] = {0, RLIM_INFINITY},
    [RLIMIT_RSS ... RLIMIT_NPROC] = UNLIMITED,
    [RLIMIT_NOFILE] = {DESCRIPTOR_LIMIT, DESCRIPTOR_LIMIT},
    [RLIMIT_MEMLOCK ... RLIMIT_RTTIME] = UNLIMITED,
};

/* clang-format on */

static _Atomic int niceness;

int getrlimit(int resource, struct rlimit *limit)
{
    if ((unsigned)resource >= RLIM_NLIMITS)
        return errno_fail(EINVAL);
    *limit = limits[resource];
    return 0;
}

int setrlimit(int resource, const struct rlimit *limit)
{
    if ((unsigned)resource >= RLIM_NLIMITS || limit->rlim_cur > limit->rlim_max)
        return errno_fail(EINVAL);
    if (limit->rlim_max > limits[resource].rlim_max)
        return errno_fail(EPERM);
    limits[resource] = *limit;
    return 0;
}

static int target_check(int kind, id_t id)
{
    if (kind != PRIO_PROCESS)
        return errno_fail(EINVAL);
    return id == 0 || (pid_t)id == getpid() || (pid_t)id == gettid() ? 0 : errno_fail(ESRCH);
}

int getpriority(int kind, id_t id)
{
    return target_check(kind, id) != 0 ? -1 : niceness;
}

int setpriority(int kind, id_t id, int value)
{
    if (target_check(kind, id) != 0)
        return -1;
    niceness = value < PRIO_MIN ? PRIO_MIN : value < PRIO_MAX ? value : PRIO_MAX - 1;
    return 0;
}

int nice(int increase)
{
    setpriority(PRIO_PROCESS, 0, niceness + increase);
    return niceness;
}
