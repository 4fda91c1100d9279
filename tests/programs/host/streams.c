/* Does what its first argument says with its streams, arguments, files and status. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void copy(FILE *from)
{
    for (int byte; (byte = getc(from)) != EOF;)
        putchar(byte);
}

int main(int argc, char **argv)
{
    const char *action = argv[1];

    if (strcmp(action, "copy") == 0) {
        copy(stdin);
        fputs("copied\n", stderr);
    } else if (strcmp(action, "file") == 0) {
        for (int i = 2; i < argc; i++)
            copy(fopen(argv[i], "r"));
    } else if (strcmp(action, "echo") == 0) {
        for (int i = 2; i < argc; i++)
            printf("[%s]", argv[i]);
        printf("%s", getenv("GREETING"));
    } else if (strcmp(action, "flood") == 0) {
        for (;;)
            puts("again");
    } else if (strcmp(action, "ask") == 0) {
        int number;
        printf("terminal %d, number? ", isatty(0) && isatty(1));
        while (scanf("%d", &number) == 1)
            printf("twice that is %d\n", 2 * number);
    } else if (strcmp(action, "spin") == 0) {
        puts("spinning");
        fflush(stdout);
        for (;;)
            continue;
    }
    return 42;
}
