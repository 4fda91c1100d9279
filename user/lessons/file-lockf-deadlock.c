/* lockf sees a deadlock coming, and refuses the call that would close the circle.
 *
 * Each process locks one byte and then wants the other's. One of them gets EDEADLK and backs off.
 *
 * Expect: run -> ok "EDEADLK"
 */
#include "parts/processes.h"

static int byte_lock(int command, off_t byte)
{
    lseek(file, byte, SEEK_SET);
    return lockf(file, command, 1);
}

static void bytes_lock(off_t first, off_t second)
{
    byte_lock(F_LOCK, first);
    partner_meet();
    if (byte_lock(F_LOCK, second) == 0) {
        printf("the other got both bytes\n");
    } else {
        assert(errno == EDEADLK);
        printf("one was refused with EDEADLK\n");
    }
    close(file);
}

static void parent(void)
{
    bytes_lock(0, 1);
}

static void child(void)
{
    bytes_lock(1, 0);
}

int main(void)
{
    processes_run(parent, child);
}
