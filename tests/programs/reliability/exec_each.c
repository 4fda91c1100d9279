/* Tries to exec each program that its arguments name, and prints how that ended. */
#include "leaks.h"

static const char *name;

static void become(void)
{
    ualarm(500000, 0); /* damaged code may loop */
    execl(name, name, NULL);
    _exit(errno);
}

int main(int argc, char **argv)
{
    printf("name status\n");
    fflush(stdout);
    struct stock before = stock_take_first();
    for (int i = 1; i < argc; i++) {
        name = argv[i];
        printf("%s %d\n", name, child_finish(child_start(become)));
        fflush(stdout);
    }
    stock_expect(before);
    return 0;
}
