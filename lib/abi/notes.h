/* What the C library writes down in a program's memory so that the kernel's reports can explain the program.
 * The kernel reads these only for a report, and trusts none of it.
 */
#pragma once

#include <stdint.h>

/* Who holds a lock, and the return address of the call that took it. */
struct holder_notes {
    int32_t tid; /* 0 for nobody */
    uintptr_t site;
};

#define NOTED_READ_LOCKS 4

/* The start of the block that %gs points at. */
struct thread_notes {
    uintptr_t self; /* the i386 TLS ABI reads %gs:0 */
    int32_t tid;
    struct {
        uintptr_t object; /* 0 for an unused entry */
        uintptr_t site;
    } read_locks[NOTED_READ_LOCKS];
};

/* The heap is a row of blocks from heap_start to heap_end, each of which begins with this. */
struct heap_notes {
    uint32_t size;  /* to the next header; the low three bits belong to the allocator */
    uintptr_t site; /* the return address of the call that allocated it; 0 if it is free */
};

struct program_notes {
    uintptr_t library_start, library_end; /* the C library's code, which reports skip to reach the user's line */
    uintptr_t heap_start, heap_end;
    uintptr_t unwritten; /* a struct output_notes for stdout, or 0 */
};

/* Output that is still in a buffer. It is written out when the kernel ends a program for a deadlock or a timeout. */
struct output_notes {
    unsigned char *start, *end;
};

/* A named semaphore has a page to itself, which begins with this. The name is kept here so that it outlasts sem_unlink.
 */
struct named_semaphore_notes {
    uint32_t semaphore[4];
    uint32_t magic;
    char name[48];
};

#define NAMED_SEMAPHORE_MAGIC 0x4E53454Du
