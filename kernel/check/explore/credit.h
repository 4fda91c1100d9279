/* Lets a long loop get on: a thread may be given credit for many accesses that are neither steps nor checked. */
#pragma once

#include "check/explore/run.h"

void credit_reset(void);

/* The actor takes a step that is an access. Its credit is kept at `address`, in its own memory. */
void credit_consider(struct actor *actor, uintptr_t address);

/* The moving thread announces a step. Takes back what it has left, if another thread could come to use it. */
void credit_review(enum event_kind kind);

uint32_t credit_left(void);
