/* Closing any descriptor of a file drops all of the process's lockf locks on it.
 *
 * The parent locks through one descriptor and closes another, as a library that only reads the file might.
 *
 * Expect: run -> assertion "after the close"
 */
#include "parts/processes.h"

static void parent(void)
{
    lockf(file, F_LOCK, 0);
    partner_meet();
    partner_meet();
    close(spare);
    partner_meet();
}

static void child(void)
{
    partner_meet();
    assert(!attempt_print("before the close", lockf(file, F_TLOCK, 0)));
    partner_meet();
    partner_meet();
    assert(!attempt_print("after the close", lockf(file, F_TLOCK, 0)));
}

int main(void)
{
    processes_run(parent, child);
}
