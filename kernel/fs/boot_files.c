/* Builds the first tree of names. */
#include "fs/boot_files.h"

#include "base/format.h"
#include "base/macros.h"
#include "base/string.h"
#include "check/panic.h"
#include "dev/clock.h"
#include "fs/device.h"
#include "fs/name.h"
#include "fs/regular.h"
#include "fs/semaphore_set.h"
#include "multiboot.h"

static const struct {
    const char *path;
    const struct node_kind *kind;
} standard_names[] = {
    {"/tmp", &folder_kind},         {"/var", &folder_kind},    {"/var/tmp", &folder_kind},
    {"/var/lock", &folder_kind},    {"/dev", &folder_kind},    {"/dev/shm", &folder_kind},
    {"/dev/null", &null_kind},      {"/dev/zero", &zero_kind}, {"/dev/random", &random_kind},
    {"/dev/urandom", &random_kind},
};

static uint32_t first_number, first_free_number;

static void folders_make(const char *path)
{
    static char folder[PATH_SIZE_LIMIT];
    for (const char *slash = strchr(path, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        format_string(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        name_create(folder, &folder_kind, 0755, false, NULL); /* a failure shows when the file is made */
    }
}

/* The module itself is never written, and is not copied until a program writes to the file. */
static void module_install(const struct module *module)
{
    struct node *node;
    folders_make(module->name);
    int error = name_create(module->name, &regular_kind, 0644, false, &node);
    if (error < 0 || node->kind != &regular_kind)
        refuse("cannot make the file %s: %s", module->name,
               error == -ENOMEM || error == -ENOSPC ? "there is no room" : "its path is too long or is in use");
    node->contents = (struct contents){.size = module->size, .original = module->start, .original_size = module->size};
    node_release(node);
}

static void tree_build(void)
{
    node_next_number = first_number;
    int error = names_reset();
    for (size_t i = 0; error == 0 && i < COUNT_OF(standard_names); i++)
        error = name_create(standard_names[i].path, standard_names[i].kind,
                            standard_names[i].kind == &folder_kind ? 0777 : 0666, true, NULL);
    if (error < 0)
        refuse("there is too little memory for the files");

    for (const struct module *module = boot.modules; module < boot.modules + boot.module_count; module++)
        if (module->kind == MODULE_FILE)
            module_install(module);

    /* A program that was given some/where/data.txt may well ask for data.txt. If that name is taken, so be it. */
    for (const struct module *module = boot.modules; module < boot.modules + boot.module_count; module++)
        if (module->kind == MODULE_FILE && strchr(module->name, '/') != NULL)
            name_link(module->name, strrchr(module->name, '/') + 1);
    first_free_number = node_next_number;
    names_were_used = false;
}

void files_init(void)
{
    device_init_console();
    device_seed_random(clock_wall());
    first_number = node_next_number;
    tree_build();
}

void files_reset(void)
{
    if (names_were_used)
        tree_build();
    node_next_number = first_free_number;
    device_seed_random(0);
    semaphore_sets_reset();
}
