/* Copies the named files, or else its input, to its output. */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool descriptor_copy(int input)
{
    char buffer[4096];
    ssize_t length;
    while ((length = read(input, buffer, sizeof buffer)) > 0)
        if (fwrite(buffer, 1, (size_t)length, stdout) != (size_t)length || fflush(stdout) != 0)
            return false;
    return length == 0;
}

/* Returns the exit status that the file earns. The name "-" stands for the input. */
static int file_copy(const char *name)
{
    bool is_input = strcmp(name, "-") == 0;
    int input = is_input ? STDIN_FILENO : open(name, O_RDONLY);
    bool is_copied = input >= 0 && descriptor_copy(input);
    if (!is_copied)
        fprintf(stderr, "cat: %s: %s\n", name, strerror(errno));
    if (!is_input && input >= 0)
        close(input);
    return is_copied ? 0 : 1;
}

int main(int argc, char *argv[])
{
    int status = argc == 1 ? file_copy("-") : 0;
    for (int i = 1; i < argc; i++)
        status |= file_copy(argv[i]);
    return status;
}
