/* flock is a readers-writer lock between processes.
 *
 * The parent holds the file shared and then exclusively, and the child tries both kinds against each.
 *
 * Expect: run -> ok
 */
#include "parts/processes.h"

static void parent(void)
{
    flock(file, LOCK_SH);
    partner_meet();
    partner_meet();
    flock(file, LOCK_EX);
    partner_meet();
    partner_meet();
}

static void child(void)
{
    partner_meet();
    assert(attempt_print("shared beside shared", flock(file, LOCK_SH | LOCK_NB)));
    flock(file, LOCK_UN);
    assert(!attempt_print("exclusive beside shared", flock(file, LOCK_EX | LOCK_NB)));
    partner_meet();
    partner_meet();
    assert(!attempt_print("shared beside exclusive", flock(file, LOCK_SH | LOCK_NB)));
    assert(!attempt_print("exclusive beside exclusive", flock(file, LOCK_EX | LOCK_NB)));
    partner_meet();
}

int main(void)
{
    processes_run(parent, child);
}
