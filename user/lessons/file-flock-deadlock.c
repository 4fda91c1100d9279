/* flock does not look for deadlocks.
 *
 * Each process locks one file and then wants the other's. Neither call fails: on Linux both sleep for ever, and
 * Latchkey ends them with its report.
 *
 * Expect: run -> deadlock "flock"
 */
#include "parts/processes.h"

static int other_file[2]; /* a second file, opened once for each process */

static void parent(void)
{
    flock(file, LOCK_EX);
    partner_meet();
    flock(other_file[0], LOCK_EX);
}

static void child(void)
{
    flock(other_file[1], LOCK_EX);
    partner_meet();
    flock(file, LOCK_EX);
}

int main(void)
{
    file_open_fresh("other", other_file, 2);
    processes_run(parent, child);
}
