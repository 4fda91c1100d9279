/* Record locks, as fcntl and lockf take them: locks on ranges of bytes, owned by a process.
 *
 * So a child does not inherit them, a process's threads do not exclude each other, and its own locks merge and split.
 * Each has exactly one owner, so the kernel can follow who waits for whom, and refuses a wait that would close a cycle.
 */
#pragma once

#include "fs/file.h"

/* Returns 0, -EINVAL, -EOVERFLOW, -EBADF, -EAGAIN, -EDEADLK, -EINTR or -ENOLCK. */
int record_lock_apply(struct lock_owner *owner, struct file *file, const struct record_request *record, bool may_wait);

/* Replaces the record with a lock that is in its way, or sets its mode to LOCK_MODE_NONE. Returns 0 or -errno. */
int record_lock_test(struct lock_owner *owner, struct file *file, struct record_request *record);

void record_locks_drop(struct lock_owner *owner, struct node *node);
