/* The bytes of a RAM file, a page at a time. Zeroed is empty. The caller lets one thread at a time use it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define FILE_SIZE_LIMIT ((uint32_t)INT32_MAX)

struct contents {
    uint32_t size;
    char **pages; /* a page is NULL until it is written or mapped, and reads as the original, or as zeros */
    size_t capacity;
    size_t mapped_count;  /* pages below this may be in an address space, so they stay for as long as the file */
    const char *original; /* a boot module, or NULL */
    uint32_t original_size;
};

/* The page with this index, made if need be. NULL if files have used up their share of memory. */
char *contents_page(struct contents *contents, size_t index);

/* Where the bytes at `offset` can be read. It shortens *length to as many as lie there in a row. */
const char *contents_peek(const struct contents *contents, uint32_t offset, size_t *length);

/* What is cut off reads as zeros if the file grows again. */
void contents_resize(struct contents *contents, uint32_t size);

void contents_destroy(struct contents *contents);
