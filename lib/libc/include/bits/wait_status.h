/* How to read the status that wait() gives. */
#pragma once

#define WNOHANG    1
#define WUNTRACED  2
#define WCONTINUED 8

#define WTERMSIG(status)     ((status)&0x7f)
#define WEXITSTATUS(status)  ((status) >> 8 & 0xff)
#define WSTOPSIG(status)     WEXITSTATUS(status)
#define WIFEXITED(status)    (WTERMSIG(status) == 0)
#define WIFSIGNALED(status)  ((unsigned)WTERMSIG(status) - 1 < 0x7e)
#define WIFSTOPPED(status)   (((status)&0xff) == 0x7f)
#define WIFCONTINUED(status) ((status) == 0xffff)
#define WCOREDUMP(status)    ((status)&0x80)
