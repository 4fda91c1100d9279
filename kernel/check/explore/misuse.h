/* Finds calls that break an object's rules, which a plain run would often get away with. */
#pragma once

#include "check/explore/run.h"

/* Checks the call that the actor is about to make. Returns what is wrong, in words that go before the object's name,
 * or NULL. Sets *other to a thread that holds the object or waits for it, if there is one.
 */
const char *misuse_check(const struct actor *actor, const struct actor **other);

/* The same for a call that the kernel or the library has refused with this errno. */
const char *misuse_of_failed_call(const struct step *call, uint32_t error, const struct actor **other);
