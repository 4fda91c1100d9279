/* The least that `latchkey run` can be asked to do. */
#include <stdio.h>

int main(void)
{
    puts("hello");
    return 0;
}
