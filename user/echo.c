/* Prints its arguments on one line. */
#include <stdio.h>

int main(int argc, char *argv[])
{
    for (int i = 1; i < argc; i++)
        printf("%s%s", i > 1 ? " " : "", argv[i]);
    printf("\n");
    if (fflush(stdout) != 0) {
        perror("echo");
        return 1;
    }
    return 0;
}
