/* Seeded random reads, writes and seeks through a FILE, then the ways to open one. Compared with Linux. */
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "draws.h"

uint64_t case_state = 7;

static void operations_try(FILE *stream)
{
    static char data[10000];

    for (int step = 0; step < 150; step++) {
        int length = below(below(6) == 0 ? sizeof data : 50), whence = below(3);
        unsigned int sum = 0;

        /* C asks for a seek between reading and writing. */
        assert(fseek(stream, whence == SEEK_SET ? below(9000) : 0, whence) == 0);
        for (int i = 0; i < length; i++)
            data[i] = (char)(step + i % 37);
        if (below(2) == 0) {
            sum = fwrite(data, 1, length, stream);
        } else {
            sum = ungetc(fgetc(stream), stream);
            for (size_t i = fread(data, 1, length, stream); i > 0; i--)
                sum = sum * 31 + data[i - 1];
        }
        printf("%u %ld %d\n", sum, ftell(stream), feof(stream));
    }
    assert(ferror(stream) == 0 && fclose(stream) == 0);
}

static void file_show(const char *path)
{
    FILE *stream = fopen(path, "r");

    for (char line[40]; fgets(line, sizeof line, stream) != NULL;)
        printf("[%s]", line);
    fclose(stream);
}

int main(void)
{
    int ends[2], status, number;

    operations_try(tmpfile());
    operations_try(fopen("notes", "w+"));
    operations_try(fopen("notes", "r+b"));
    operations_try(fopen("notes", "a+"));
    assert(fopen("missing", "r") == NULL && errno == ENOENT);
    assert(fopen("notes", "wx") == NULL && errno == EEXIST);
    assert(fopen("notes", "q") == NULL && errno == EINVAL);
    assert(fdopen(99, "r") == NULL && errno == EBADF);

    assert(pipe(ends) == 0);
    printf("written twice, as the child inherits the buffer\n");
    if (fork() == 0) {
        fprintf(fdopen(ends[1], "w"), "42 is flushed by exit");
        assert(freopen("notes", "w", stdout) == stdout && fileno(stdout) == STDOUT_FILENO);
        puts("redirected");
        exit(5);
    }
    assert(wait(&status) > 0 && fscanf(fdopen(ends[0], "r"), "%d", &number) == 1);
    printf("%d %d ", WEXITSTATUS(status), number);
    file_show("notes");
    assert(remove("notes") == 0 && remove("notes") == -1);
    return 0;
}
