/* Waiting for child processes. */
#pragma once

#include <bits/wait_status.h>
#include <signal.h>

#define WAIT_ANY (-1)

pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
