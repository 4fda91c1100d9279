/* Both kinds of file lock are only advisory.
 *
 * The parent holds both. They keep out a process that asks for a lock, and not one that just writes.
 *
 * Expect: run -> ok "write: granted"
 */
#include "parts/processes.h"

static void parent(void)
{
    flock(file, LOCK_EX);
    lockf(file, F_LOCK, 0);
    partner_meet();
    partner_meet();
}

static void child(void)
{
    partner_meet();
    assert(!attempt_print("flock", flock(file, LOCK_EX | LOCK_NB)));
    assert(!attempt_print("lockf", lockf(file, F_TLOCK, 0)));
    assert(attempt_print("write", write(file, "mine", 4) == 4 ? 0 : -1));
    partner_meet();
}

int main(void)
{
    processes_run(parent, child);
}
