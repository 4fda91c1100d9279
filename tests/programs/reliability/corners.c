/* Corners of the kernel that a program could use to hang it, leak its memory or get past a protection. */
#include "leaks.h"

#include <fcntl.h>
#include <sched.h>

static lk_handle lock, condition, has_lock;

static void *condition_wait(void *unused)
{
    lk_lock_acquire(lock);
    lk_sem_post(has_lock);
    for (;;)
        lk_cond_wait(condition, lock);
    return unused;
}

/* Returns a child that waits on the condition, and whose lock the caller now holds. */
static pid_t waiter_start(void (*body)(void))
{
    lock = lk_lock_create("lock");
    condition = lk_cond_create("condition");
    has_lock = lk_sem_create("has the lock", 0);
    pid_t child = child_start(body);
    EXPECT(lk_sem_wait(has_lock), 0);
    EXPECT(lk_lock_acquire(lock), 0);
    return child;
}

static void only_wait(void)
{
    condition_wait(NULL);
}

static void kill_in_a_condition_wait(void)
{
    pid_t child = waiter_start(only_wait);
    EXPECT(kill(child, SIGKILL), 0);
    EXPECT(child_finish(child), -SIGKILL);
    EXPECT(lk_lock_release(lock), 0);
    EXPECT(lk_destroy(lock), 0);
}

static lk_handle may_exec;

static void wait_and_exec(void)
{
    start(condition_wait, NULL);
    lk_sem_wait(may_exec);
    execl("corners", "corners", "no such case", NULL);
    _exit(1);
}

static void exec_beside_a_condition_wait(void)
{
    may_exec = lk_sem_create("may exec", 0);
    pid_t child = waiter_start(wait_and_exec);
    lk_sem_post(may_exec);
    EXPECT(child_finish(child), 0);
    EXPECT(lk_lock_release(lock), 0);
}

static void read_only_file_stays_so(void)
{
    int file = open("kept", O_RDONLY | O_CREAT, 0600);
    void *shared = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, file, 0);
    void *private = mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, file, 0);
    EXPECT(mprotect(shared, PAGE, PROT_NONE), 0);
    EXPECT_ERRNO(mprotect(shared, PAGE, PROT_READ | PROT_WRITE), EACCES);
    EXPECT(mprotect(private, PAGE, PROT_READ | PROT_WRITE), 0);
}

static void unknown_wait_option(void)
{
    EXPECT_ERRNO(waitpid(-1, NULL, 1 << 10), EINVAL);
    EXPECT_ERRNO(waitpid(-1, NULL, WNOHANG | WUNTRACED | WCONTINUED), ECHILD);
}

static void denial_needs_its_boot_option(void)
{
    EXPECT(system_call(SYS_DENY, 1, true), -EPERM);
}

enum { STACK_PLACE = 0x60000000 };

static void *guard_touch(void *unused)
{
    for (int zeros = open("/dev/zero", O_RDONLY);;)
        CHECK(read(zeros, (void *)STACK_PLACE, 1) < 0);
    return unused;
}

static void stacks_remap(void)
{
    start(guard_touch, NULL);
    struct map_request request = {.address = STACK_PLACE,
                                  .length = 64 << 20,
                                  .protection = PROT_READ | PROT_WRITE,
                                  .flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_STACK};
    for (int i = 0; i < 100; i++)
        EXPECT(system_call(SYS_MMAP, (uintptr_t)&request, 0), STACK_PLACE);
}

static void guard_is_never_usable(void)
{
    struct stock before = stock_take_first();
    EXPECT(child_finish(child_start(stacks_remap)), 0);
    stock_expect(before);
}

/* The step inside sysenter leaves flags in the word where iret looks for the task to return to. */
static void return_to_a_task(void)
{
    __asm__ volatile("movl %%esp, %%ecx; movl $1f, %%edx; pushl $0x140; popfl; sysenter\n"
                     "1: pushl $0x4000; popfl; iret"
                     :
                     : "a"(SYS_GETPID)
                     : "ecx", "edx", "memory", "cc");
}

/* A load of ss puts the single step off until after the next instruction. */
static void step_into_a_trap(void)
{
    __asm__ volatile("xorl %%ecx, %%ecx; movl %%ecx, %%ds; movl %%ss, %%ecx; pushl $0x100; popfl\n"
                     "movl %%ecx, %%ss; int $0x80; nop"
                     :
                     : "a"(SYS_GETPID)
                     : "ecx", "memory", "cc");
}

static void flags_stay_in_ring_3(void)
{
    EXPECT(child_finish(child_start(return_to_a_task)), -SIGSEGV);
    EXPECT(child_finish(child_start(step_into_a_trap)), -SIGTRAP);
}

static void *registers_keep(void *number)
{
    uint32_t mine = 0x1234 + (uintptr_t)number, sse, x87 = 0;
    __asm__ volatile("movd %0, %%xmm7; fildl %0" : : "m"(mine));
    for (int i = 0; i < 100; i++)
        sched_yield();
    __asm__ volatile("movd %%xmm7, %0; fistpl %1" : "=m"(sse), "=m"(x87));
    EXPECT(sse, mine);
    EXPECT(x87, mine);
    return NULL;
}

static void fpu_is_each_thread_s_own(void)
{
    team_run(4, registers_keep);
}

static unsigned char *code;

static void code_run(void)
{
    ualarm(20000, 0);
    ((void (*)(void))code)();
}

/* Mostly those that touch segments, flags, ports and the system's registers. The process may end in any way. */
static void random_instructions(void)
{
    static const char *const pieces[] = {
        "\x1f",     "\x07",     "\x17",     "\x0f\xa1",     "\x0f\xa9",     "\x9d",         "\xcf",
        "\xcb",     "\x6a\x2b", "\x6a\x33", "\x6a\x23",     "\x6a\x1b",     "\x6a\x38",     "\x6a\x40",
        "\x6a\x10", "\x6a\xff", "\x9c",     "\x54",         "\x5c",         "\x5d",         "\xf1",
        "\xce",     "\xcd\x80", "\xcd\x08", "\xcd\x20",     "\x0f\x34",     "\x0f\x35",     "\xe6\xf4",
        "\xd9\xfa", "\x9b",     "\xfd",     "\xd9\x2c\x24", "\x0f\x22\xd8", "\x0f\x01\xc8", "\x64\x89\x03"};
    code = pages_map(PAGE, MAP_PRIVATE);
    struct stock before;
    srand(1);
    for (int trial = 0; trial < 100; trial++) {
        memset(code, 0xF4, PAGE);
        char *end = stpcpy((char *)code, "\x31\xc0\x31\xdb");
        for (int i = 0; i < 6; i++) {
            if (rand() % 2 == 0)
                end = stpcpy(end, pieces[8 + rand() % 8]); /* a push, for what follows to pop */
            end = stpcpy(end, pieces[rand() % COUNT(pieces)]);
        }
        *end = (char)rand();
        if (trial == 0)
            before = stock_take_first();
        child_finish(child_start(code_run));
    }
    stock_expect(before);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {
        CASE(guard_is_never_usable),   CASE(kill_in_a_condition_wait), CASE(exec_beside_a_condition_wait),
        CASE(read_only_file_stays_so), CASE(unknown_wait_option),      CASE(denial_needs_its_boot_option),
        CASE(flags_stay_in_ring_3),    CASE(random_instructions),      CASE(fpu_is_each_thread_s_own),
    };
    return cases_run(cases, COUNT(cases), argc, argv);
}
