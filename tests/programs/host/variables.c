/* Variables of many shapes for the symbolizer. Each NAME() prints an expression and the address that it has. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

#define NAME(object)                                                                                                   \
    printf("%s %p %zu %p %p\n", #object, (void *)&(object), sizeof(object), here(), __builtin_frame_address(0))

struct account {
    pthread_mutex_t lock;
    volatile int balance;
    struct {
        short day, month;
    };
    double history[4];
};

extern struct account accounts[];
struct account accounts[3];
static unsigned char grid[3][5][7];
union {
    int count;
    sem_t ready;
} either;
const char *names[2];
_Atomic long long ticket;

static void *here(void)
{
    return (char *)__builtin_return_address(0) - 1;
}

static void dine(int seat)
{
    static int meals;
    pthread_mutex_t forks[5];

    NAME(meals);
    NAME(seat);
    NAME(forks[2]);
    {
        struct account inner;
        NAME(inner.history[1]);
    }
    {
        struct account other;
        NAME(other.balance);
    }
}

int main(void)
{
    sem_t chairs[2][2];

    NAME(accounts[0].lock);
    NAME(accounts[2].balance);
    NAME(accounts[1].month);
    NAME(accounts[1].history[3]);
    NAME(grid[2][3][4]);
    NAME(either.ready);
    NAME(either.count);
    NAME(names[1]);
    NAME(ticket);
    NAME(chairs[1][0]);
    dine(1);
    return 0;
}
