/* `latchkey explore`, `replay`, `step` and `run --html`, as the kernel sees them: see abi/explore.h. */
#pragma once

#include "multiboot.h"

/* Does what the module asks with the named program. Returns the status for the machine to stop with. */
int explore_run(const struct module *request_module, const char *name);
