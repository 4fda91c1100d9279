/* The tree of names. One sleep lock guards all of it, so each call here is one step: that is why O_EXCL, link, mkdir
 * and rename can serve programs as locks. All may sleep, and return 0 or -errno.
 */
#pragma once

#include "fs/node.h"

enum { NAME_COUNT_LIMIT = 4096, NAME_LENGTH_LIMIT = 255, PATH_SIZE_LIMIT = 4096 };

extern const struct node_kind folder_kind;

/* Whether any path has been followed since the tree was last emptied. The caller may clear it. */
extern bool names_were_used;

/* Leaves nothing but the root and the working folder. */
int names_reset(void);

/* Gives the node a new reference. */
int name_find(const char *path, struct node **node);

/* Makes a node under this name. If the name is taken, that is -EEXIST or, unless `is_exclusive`, the same as name_find.
 * `node` may be NULL.
 */
int name_create(const char *path, const struct node_kind *kind, uint32_t permissions, bool is_exclusive,
                struct node **node);

/* Copies out the label of the node with this number. Returns false if no such node has a name. */
bool name_label(uint32_t number, char label[LABEL_SIZE]);

int name_link(const char *path, const char *new_path);
int name_move(const char *path, const char *new_path);
int name_remove(const char *path, bool is_folder);
