/* A parent waits for its child by spinning: right, but wasteful.
 *
 * On one CPU the parent burns the rest of its quantum on a flag that only the child can set.
 *
 * Expect: run --cpus 1 -> ok "bye"
 * Expect: explore --exhaustive -> ok
 */
#include "parts/measure.h"

static atomic_bool is_done;

static void *child(void *unused)
{
    printf("child: hello\n");
    is_done = true;
    return unused;
}

int main(void)
{
    thread_start(child, 0);
    double before = cpu_milliseconds();
    while (!is_done)
        continue;
    printf("parent: bye, after %.0f ms of CPU time\n", cpu_milliseconds() - before);
}
