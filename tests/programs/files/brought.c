/* Prints the size and last line of each file that it is given, and checks that it can be changed. */
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int count, char **words)
{
    for (int i = 1; i < count; i++) {
        char line[100] = "", before[8], after[8];
        FILE *file = fopen(words[i], "r+");
        if (file == NULL) {
            printf("missing\n");
            continue;
        }
        while (fgets(line, sizeof line, file) != NULL)
            ;
        printf("%ld %s", ftell(file), line);
        assert(pread(fileno(file), before, 8, 0) == 8 && pwrite(fileno(file), "#", 1, 1) == 1);
        before[1] = '#';
        assert(pread(fileno(file), after, 8, 0) == 8 && memcmp(before, after, 8) == 0);
    }
    return 0;
}
