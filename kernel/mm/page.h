/* Physical memory, a page at a time. The kernel maps it one to one, so a page's address is also a pointer to it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PAGE_SIZE 4096u

/* Gives the allocator the memory that the loader reported, less the kernel and the modules. */
void page_init(void);

/* `count` zeroed pages in a row, each with one reference, or NULL. It leaves a reserve, for page_alloc_for_fault. */
void *pages_alloc(size_t count);

/* One page, from the reserve if need be: a request can be refused with an error, but a page fault cannot.
 * The last few are kept for the shell, whose end would be the machine's.
 */
void *page_alloc_for_fault(bool is_vital);

void page_share(void *page);

/* Drops a reference to each; a page is free when its last one goes. */
void pages_release(void *first, size_t count);

size_t page_total_count(void);
size_t page_free_count(void);
