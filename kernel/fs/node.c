/* Makes nodes, and frees each with its last reference. */
#include "fs/node.h"

#include "base/format.h"
#include "check/report.h"
#include "dev/clock.h"
#include "mm/heap.h"

_Atomic uint32_t node_next_number = 1;

void node_init(struct node *node, const struct node_kind *kind, const char *label, uint32_t permissions)
{
    *node = (struct node){.kind = kind,
                          .number = node_next_number++,
                          .references = 1,
                          .permissions = permissions & MODE_PERMISSIONS,
                          .modified = clock_wall()};
    format_string(node->label, sizeof node->label, "%s", label);
    report_clean_name(node->label);
    sleeplock_init(&node->lock, "file contents");
    condvar_init(&node->unlocked, "a file lock's release");
    pipe_init(&node->pipe);
}

struct node *node_create(const struct node_kind *kind, const char *label, uint32_t permissions)
{
    struct node *node = heap_alloc(sizeof *node);
    if (node != NULL)
        node_init(node, kind, label, permissions);
    return node;
}

void node_release(struct node *node)
{
    if (--node->references > 0)
        return;
    contents_destroy(&node->contents);
    heap_free(node);
}

struct file_status node_status(struct node *node)
{
    sleeplock_acquire(&node->lock);
    struct file_status status = {.modified = node->modified,
                                 .number = node->number,
                                 .mode = node->kind->type | node->permissions,
                                 .name_count = (uint32_t)node->name_count,
                                 .size = node->contents.size};
    sleeplock_release(&node->lock);
    return status;
}
