/* lockf locks a range of bytes, from the file's offset on.
 *
 * The parent locks bytes 0 to 29 and then unlocks the middle ten, which splits its lock in two.
 *
 * Expect: run -> ok
 */
#include "parts/processes.h"

static int range_lock(int command, off_t first, off_t last)
{
    lseek(file, first, SEEK_SET);
    return lockf(file, command, last - first + 1);
}

static void parent(void)
{
    range_lock(F_LOCK, 0, 29);
    range_lock(F_ULOCK, 10, 19);
    partner_meet();
    partner_meet();
}

static void child(void)
{
    partner_meet();
    assert(!attempt_print("bytes 0 to 9", range_lock(F_TLOCK, 0, 9)));
    assert(attempt_print("bytes 10 to 19", range_lock(F_TLOCK, 10, 19)));
    assert(!attempt_print("bytes 29 to 39", range_lock(F_TLOCK, 29, 39)));
    assert(attempt_print("bytes 30 to 39", range_lock(F_TLOCK, 30, 39)));
    partner_meet();
}

int main(void)
{
    processes_run(parent, child);
}
