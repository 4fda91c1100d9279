/* The program break, for programs that bring their own allocator, and advice about memory. */
#include <sys/mman.h>
#include <unistd.h>

#include "libc/internal.h"

/* The kernel's break belongs to malloc, so this one moves in a mapping of its own, whose pages cost only when used. */
#define BREAK_ROOM (128u << 20)

static struct library_lock break_lock; /* guards the next two */
static char *break_start;
static size_t break_offset;

void *sbrk(intptr_t change)
{
    void *earlier = MAP_FAILED;

    library_lock_acquire(&break_lock);
    if (break_start == NULL || break_start == MAP_FAILED)
        break_start = mmap(NULL, BREAK_ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (break_start != MAP_FAILED && break_offset + (size_t)change <= BREAK_ROOM) {
        earlier = break_start + break_offset;
        break_offset += (size_t)change;
    }
    library_lock_release(&break_lock);
    if (earlier == MAP_FAILED)
        errno = ENOMEM;
    return earlier;
}

int brk(void *end)
{
    return sbrk((char *)end - (char *)sbrk(0)) == MAP_FAILED ? -1 : 0;
}

/* Nothing is ever paged out, so all memory is locked already. */
int mlock(const void *start, size_t size)
{
    return (uintptr_t)start + size < size ? errno_fail(EINVAL) : 0;
}
ALIAS(munlock, mlock);

int mlockall(int flags)
{
    return flags == 0 || (flags & ~(MCL_CURRENT | MCL_FUTURE)) ? errno_fail(EINVAL) : 0;
}

int munlockall(void)
{
    return 0;
}
