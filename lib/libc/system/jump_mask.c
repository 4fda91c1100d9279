/* The signal mask's half of sigsetjmp and siglongjmp. */
#include <setjmp.h>
#include <signal.h>

_Static_assert(sizeof(sigset_t) <= sizeof(((struct __jmp_buf_tag *)0)->__mask), "a jmp_buf holds a mask");

int jump_save_mask(sigjmp_buf target, int saves_mask)
{
    target->__has_mask = saves_mask && sigprocmask(SIG_BLOCK, NULL, (sigset_t *)target->__mask) == 0;
    return 0;
}

void siglongjmp(sigjmp_buf target, int value)
{
    if (target->__has_mask)
        sigprocmask(SIG_SETMASK, (const sigset_t *)target->__mask, NULL);
    _longjmp(target, value);
}

void longjmp(jmp_buf target, int value)
{
    siglongjmp(target, value);
}
