/* The files that are there at the start: a few folders, the devices, and the `file=` modules. */
#pragma once

/* For a kernel thread, before the first process. If they cannot be made, the machine says why and stops. */
void files_init(void);

/* Puts names, contents, node numbers, semaphore sets and /dev/urandom back to one fixed state, for a run that must
 * repeat another. No process may be left. The caller may hold process_lock.
 */
void files_reset(void);
