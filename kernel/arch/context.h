/* Switching from one kernel stack to another. */
#pragma once

#include <stdint.h>

struct thread;

/* What context_switch leaves on top of a stack. These are the registers that a C function must preserve. */
struct context {
    uint32_t edi, esi, ebx, ebp, eip;
};

/* Saves the caller's context in *from and continues in `to`. There it returns `previous`, to say who came before. */
__attribute__((regparm(3))) struct thread *context_switch(struct thread *previous, struct context **from,
                                                          struct context *to);
