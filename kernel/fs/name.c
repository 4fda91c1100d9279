/* Follows paths, and adds and removes names. The tree is one list of "in this folder, this name is that node". */
#include "fs/name.h"

#include "base/string.h"
#include "fs/file.h"
#include "mm/heap.h"

struct entry {
    struct link link;
    struct node *folder; /* no reference: only an empty folder can be removed */
    struct node *node;
    char name[];
};

/* Where a path leads. */
struct place {
    struct node *folder;
    char name[NAME_LENGTH_LIMIT + 1];
    struct node *node;   /* NULL if the name is free */
    struct entry *entry; /* NULL also for the root, "." and ".." */
    bool must_be_folder; /* the path ends in a slash */
};

bool names_were_used;

static struct sleeplock names_lock = SLEEPLOCK_INIT("file names"); /* guards all below */
static struct list entries;
static int entry_count;
static struct node *root, *working_folder;

static int folder_read(struct file *file, struct transfer transfer)
{
    (void)file, (void)transfer;
    return -EISDIR;
}

static int folder_open(struct file *file)
{
    return file_can_write(file) || (file->flags & (OPEN_CREATE | OPEN_TRUNCATE)) ? -EISDIR : 0;
}

const struct node_kind folder_kind = {MODE_FOLDER, true, folder_read, NULL, folder_open, NULL};

static bool is_folder_node(const struct node *node)
{
    return node->kind == &folder_kind;
}

static struct node *parent_of(const struct node *folder)
{
    list_for_each (entry, &entries, struct entry, link)
        if (entry->node == folder)
            return entry->folder;
    return root;
}

static bool has_entries(const struct node *folder)
{
    list_for_each (entry, &entries, struct entry, link)
        if (entry->folder == folder)
            return true;
    return false;
}

static void place_look_up(struct place *place)
{
    place->entry = NULL;
    list_for_each (entry, &entries, struct entry, link) {
        if (entry->folder == place->folder && strcmp(entry->name, place->name) == 0) {
            place->entry = entry;
            break;
        }
    }
    place->node = place->entry != NULL             ? place->entry->node
                  : strcmp(place->name, ".") == 0  ? place->folder
                  : strcmp(place->name, "..") == 0 ? parent_of(place->folder)
                                                   : NULL;
}

/* Succeeds if all but the last name exist. */
static int place_find(struct place *place, const char *path)
{
    names_were_used = true;
    *place = (struct place){.node = *path == '/' ? root : working_folder};
    if (*path == '\0')
        return -ENOENT;
    for (size_t length;; path += length) {
        place->must_be_folder = *path == '/';
        while (*path == '/')
            path++;
        if (place->must_be_folder && place->node != NULL && !is_folder_node(place->node))
            return -ENOTDIR;
        if (*path == '\0')
            return 0;
        if (place->node == NULL)
            return -ENOENT;
        for (length = 0; path[length] != '\0' && path[length] != '/'; length++)
            if (length == NAME_LENGTH_LIMIT)
                return -ENAMETOOLONG;
        place->folder = place->node;
        memcpy(place->name, path, length);
        place->name[length] = '\0';
        place_look_up(place);
    }
}

static int place_find_taken(struct place *place, const char *path)
{
    int error = place_find(place, path);
    return error == 0 && place->node == NULL ? -ENOENT : error;
}

static int entry_add(const struct place *place, struct node *node)
{
    if (place->must_be_folder && !is_folder_node(node))
        return -EISDIR;
    size_t size = strlen(place->name) + 1;
    struct entry *entry = heap_alloc(sizeof *entry + size);
    if (entry == NULL)
        return -ENOMEM;
    entry->folder = place->folder;
    entry->node = node_share(node);
    memcpy(entry->name, place->name, size);
    list_append(&entries, &entry->link);
    entry_count++;
    node->name_count++;
    return 0;
}

static void entry_remove(struct entry *entry)
{
    list_remove(&entries, &entry->link);
    entry_count--;
    entry->node->name_count--;
    node_release(entry->node);
    heap_free(entry);
}

static int place_fill(struct place *place, const struct node_kind *kind, uint32_t permissions)
{
    if (entry_count >= NAME_COUNT_LIMIT)
        return -ENOSPC;
    if ((place->node = node_create(kind, place->name, permissions)) == NULL)
        return -ENOMEM;
    int error = entry_add(place, place->node);
    node_release(place->node);
    return error;
}

/* Why the place's name cannot be taken away, by a call that is meant for a folder or for anything else; or 0. */
static int removal_error(const struct place *place, bool is_folder)
{
    if (is_folder_node(place->node) != is_folder)
        return is_folder ? -ENOTDIR : -EISDIR;
    if (place->entry == NULL || place->node == working_folder)
        return -EBUSY;
    return is_folder && has_entries(place->node) ? -ENOTEMPTY : 0;
}

int names_reset(void)
{
    sleeplock_acquire(&names_lock);
    list_for_each_safe (entry, &entries, struct entry, link)
        entry_remove(entry);
    if (root != NULL)
        node_release(root);
    struct place place;
    root = node_create(&folder_kind, "/", 0755);
    int error = root == NULL ? -ENOMEM : place_find(&place, WORKING_FOLDER);
    if (error == 0 && (error = place_fill(&place, &folder_kind, 0755)) == 0)
        working_folder = place.node;
    sleeplock_release(&names_lock);
    return error;
}

int name_find(const char *path, struct node **node)
{
    struct place place;
    sleeplock_acquire(&names_lock);
    int error = place_find_taken(&place, path);
    if (error == 0)
        *node = node_share(place.node);
    sleeplock_release(&names_lock);
    return error;
}

int name_create(const char *path, const struct node_kind *kind, uint32_t permissions, bool is_exclusive,
                struct node **node)
{
    struct place place;
    sleeplock_acquire(&names_lock);
    int error = place_find(&place, path);
    if (error == 0)
        error = place.node == NULL ? place_fill(&place, kind, permissions) : is_exclusive ? -EEXIST : 0;
    if (error == 0 && node != NULL)
        *node = node_share(place.node);
    sleeplock_release(&names_lock);
    return error;
}

bool name_label(uint32_t number, char label[LABEL_SIZE])
{
    bool is_found = false;
    sleeplock_acquire(&names_lock);
    list_for_each (entry, &entries, struct entry, link) {
        if (entry->node->number == number) {
            memcpy(label, entry->node->label, LABEL_SIZE);
            is_found = true;
        }
    }
    sleeplock_release(&names_lock);
    return is_found;
}

static int place_link(const struct place *from, const struct place *to)
{
    if (to->node != NULL)
        return -EEXIST;
    if (is_folder_node(from->node))
        return -EPERM;
    return entry_count >= NAME_COUNT_LIMIT ? -ENOSPC : entry_add(to, from->node);
}

static int place_move(const struct place *from, const struct place *to)
{
    if (from->entry == NULL || from->node == working_folder)
        return -EBUSY;
    if (from->node == to->node)
        return 0;
    for (const struct node *above = to->folder; above != NULL && above != root; above = parent_of(above))
        if (above == from->node)
            return -EINVAL; /* a folder cannot go inside itself */
    int error = to->node != NULL ? removal_error(to, is_folder_node(from->node)) : 0;
    if (error < 0 || (error = entry_add(to, from->node)) < 0)
        return error;
    if (to->entry != NULL)
        entry_remove(to->entry);
    entry_remove(from->entry);
    return 0;
}

static int with_two_places(const char *path, const char *new_path,
                           int (*change)(const struct place *, const struct place *))
{
    struct place from, to;
    sleeplock_acquire(&names_lock);
    int error = place_find_taken(&from, path);
    if (error == 0 && (error = place_find(&to, new_path)) == 0)
        error = change(&from, &to);
    sleeplock_release(&names_lock);
    return error;
}

int name_link(const char *path, const char *new_path)
{
    return with_two_places(path, new_path, place_link);
}

int name_move(const char *path, const char *new_path)
{
    return with_two_places(path, new_path, place_move);
}

int name_remove(const char *path, bool is_folder)
{
    struct place place;
    sleeplock_acquire(&names_lock);
    int error = place_find_taken(&place, path);
    if (error == 0 && (error = removal_error(&place, is_folder)) == 0)
        entry_remove(place.entry);
    sleeplock_release(&names_lock);
    return error;
}
