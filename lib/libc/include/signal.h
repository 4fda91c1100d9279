/* Signals: handling, sending, blocking and waiting for them. */
#pragma once

#include <bits/pthread_types.h>
#include <bits/sigevent.h>
#include <bits/sigset.h>
#include <bits/types.h>

#include "../../abi/signal_numbers.h"

/* Older names, and codes that programs mention but never get here. */
#define SIGCLD        SIGCHLD
#define SA_INTERRUPT  0
#define SA_NOMASK     SA_NODEFER
#define SA_ONESHOT    SA_RESETHAND
#define SI_TIMER      (-2)
#define CLD_DUMPED    3
#define CLD_STOPPED   5
#define CLD_CONTINUED 6

typedef int sig_atomic_t;
typedef void (*__sighandler_t)(int);
typedef __sighandler_t sig_t;
#ifdef _GNU_SOURCE
typedef __sighandler_t sighandler_t;
#endif

#define SIG_ERR ((__sighandler_t)-1)
#define SIG_DFL ((__sighandler_t)0)
#define SIG_IGN ((__sighandler_t)1)

typedef struct {
    int si_signo;
    int si_errno;
    int si_code;
    __extension__ union {
        pid_t si_pid;
        void *si_addr;
    };
    uid_t si_uid;
    __extension__ union {
        int si_status;
        union sigval si_value;
        int si_int;
        void *si_ptr;
    };
    int __rest[26];
} siginfo_t;

struct sigaction {
    __extension__ union {
        __sighandler_t sa_handler;
        void (*sa_sigaction)(int, siginfo_t *, void *);
    };
    sigset_t sa_mask;
    int sa_flags;
    void (*sa_restorer)(void);
};

typedef struct {
    void *ss_sp;
    int ss_flags;
    size_t ss_size;
} stack_t;

int sigemptyset(sigset_t *__set);
int sigfillset(sigset_t *__set);
int sigaddset(sigset_t *__set, int __signal);
int sigdelset(sigset_t *__set, int __signal);
int sigismember(const sigset_t *__set, int __signal);

__sighandler_t signal(int __signal, __sighandler_t __handler);
int sigaction(int __signal, const struct sigaction *__action, struct sigaction *__earlier);
int siginterrupt(int __signal, int __interrupts);
int sigaltstack(const stack_t *__stack, stack_t *__earlier);

int kill(pid_t __pid, int __signal);
#ifdef __USE_XOPEN
int killpg(pid_t, int);
#endif
int raise(int __signal);
void psignal(int, const char *);
int sigqueue(pid_t __pid, int __signal, union sigval __value);
int pthread_kill(pthread_t __thread_id, int __signal);

int sigprocmask(int __how, const sigset_t *__set, sigset_t *__earlier);
int pthread_sigmask(int __how, const sigset_t *__set, sigset_t *__earlier);
int sigpending(sigset_t *__set);
int sigsuspend(const sigset_t *__mask);
int sigwait(const sigset_t *__set, int *__signal);
int sigwaitinfo(const sigset_t *__set, siginfo_t *__info);
int sigtimedwait(const sigset_t *__set, siginfo_t *__info, const struct timespec *__duration);

#if defined _XOPEN_SOURCE || defined __USE_GNU
int sighold(int);
int sigrelse(int);
int sigignore(int);
#endif
