/* flock: a lock on a whole node, owned by a file.
 *
 * So dup and fork share it, exec keeps it and the last close releases it, while two opens in one process exclude each
 * other. Any of several processes might release it, so the kernel cannot tell a cycle from a wait, and does not try.
 */
#pragma once

#include "fs/file.h"

/* Returns 0, -EINVAL, -EAGAIN, -EINTR or -ENOLCK. */
int flock_apply(struct file *file, uint32_t operation);
