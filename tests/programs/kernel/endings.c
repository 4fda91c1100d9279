/* Programs that end badly, one for each case. The tests find lines by the comments on them. */
#include "../cases.h"

#include <assert.h>
#include <latchkey.h>
#include <sched.h>

struct account {
    int balance;
    pthread_mutex_t lock;
};

static int *volatile nowhere;
static volatile int zero;
static pthread_cond_t changed;
static pthread_mutex_t mutex;

static void *write_nowhere(void *unused)
{
    *nowhere = 1; /* the bad write */
    return unused;
}

static void null_pointer(void)
{
    finish(start(write_nowhere, NULL));
}

static void kernel_memory(void)
{
    zero = *(volatile int *)0x100000;
}

static void division(void)
{
    zero = 7 / zero;
}

static void real_cli(void)
{
    __asm__ volatile("cli");
}

static void failed_assert(void)
{
    assert(zero == 1); /* the assert */
}

static int descend(int depth)
{
    return zero ? 0 : descend(depth + 1) + 1; /* the recursion */
}

static void *overflow(void *unused)
{
    descend(0);
    return unused;
}

static void thread_overflow(void)
{
    finish(start(overflow, NULL));
}

static void main_overflow(void)
{
    overflow(NULL);
}

static void irq_lock_kept(void)
{
    lk_irq_disable();
    while (!zero)
        continue;
}

/* Neither flags nor segment registers of the program's choosing may reach into the kernel. */
static void odd_registers(void)
{
    enum { TRAP_FLAG = 0x100, DIRECTION_FLAG = 0x400, NESTED_TASK_FLAG = 0x4000, YIELD = 13 };
    __asm__ volatile("xorl %%eax, %%eax; movl %%eax, %%ds; movl %%eax, %%es; movl %%eax, %%fs\n"
                     "movl %1, %%eax; movl %%esp, %%ecx; movl $1f, %%edx\n"
                     "pushfl; orl %0, (%%esp); popfl; sysenter; 1:"
                     :
                     : "i"(TRAP_FLAG | DIRECTION_FLAG | NESTED_TASK_FLAG), "i"(YIELD)
                     : "eax", "ecx", "edx", "memory", "cc");
}

static void lock_twice(pthread_mutex_t *lock)
{
    pthread_mutex_lock(lock);
    pthread_mutex_lock(lock);
}

static void on_heap(void)
{
    struct account *account = calloc(1, sizeof *account); /* the allocation */
    lock_twice(&account->lock);
    free(account);
}

static void on_stack(void)
{
    struct account accounts[3] = {0};
    lock_twice(&accounts[2].lock);
}

static void *leave_locked(void *unused)
{
    pthread_mutex_lock(&mutex); /* never unlocked */
    return unused;
}

static void holder_gone(void)
{
    finish(start(leave_locked, NULL));
    pthread_mutex_lock(&mutex);
}

static void lost_signal(void)
{
    printf("still in the buffer\n");
    pthread_cond_signal(&changed);
    pthread_mutex_lock(&mutex);
    pthread_cond_wait(&changed, &mutex);
}

static void odd_name(void)
{
    lk_sem_wait(lk_sem_create("\001l0 \002%s\033[2J\003", 0));
}

static void *spin_for_ever(void *unused)
{
    struct sched_param parameters = {.sched_priority = 99};
    EXPECT(pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters), 0);
    while (!zero)
        continue;
    return unused;
}

static void urgent_hogs(void)
{
    team_run(4, spin_for_ever);
}

static void *read_input(void *unused)
{
    EXPECT(getchar(), 'x');
    return unused;
}

/* The deadlock check runs many times during each wait. */
static void patient(void)
{
    usleep(200000);
    puts("reading");
    finish(start(read_input, NULL));
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(null_pointer),  CASE(kernel_memory),   CASE(division),      CASE(real_cli),
        CASE(failed_assert), CASE(thread_overflow), CASE(main_overflow), CASE(irq_lock_kept),
        CASE(odd_registers), CASE(on_heap),         CASE(on_stack),      CASE(holder_gone),
        CASE(lost_signal),   CASE(odd_name),        CASE(urgent_hogs),   CASE(patient),
    };
    return cases_run(cases, COUNT(cases), argc, argv);
}
