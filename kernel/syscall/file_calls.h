/* What a system call on files is about to touch, for whoever must know which calls affect each other. */
#pragma once

#include "abi/syscall.h"

enum file_subject {
    SUBJECT_NONE,       /* not a call on files */
    SUBJECT_DESCRIPTOR, /* its first argument is a descriptor: it reads that, and touches the node behind it */
    SUBJECT_TABLE,      /* the same, and it changes the process's descriptors */
    SUBJECT_PATH,       /* it touches the tree of names, the node that the path leads to, and the descriptors */
    SUBJECT_PROCESS,    /* it touches the process's descriptors or umask alone */
    SUBJECT_SETS,       /* it touches the System V semaphores */
};

enum file_subject file_call_subject(enum syscall_number number);

/* The number of the node behind one of the caller's descriptors, or 0. The console's streams are 1, 2 and 3.
 * Numbers are the same in every run that does the same after files_reset.
 */
uint32_t file_call_node(int descriptor);
