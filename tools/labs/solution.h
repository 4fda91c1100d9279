/* How the grader and the bridges see a student's file. They know none of its structs, and link to none of its names.
 * latchkey_tool/labs/build.py appends the definition of `solution` to the file, and makes all its other names local.
 */
#pragma once

#include <stddef.h>

enum { SOLUTION_OBJECTS = 3, SOLUTION_FUNCTIONS = 6 };

/* In the order of each lab's functions in latchkey_tool/labs/catalogue.py. */
enum slot {
    SLOT_INIT,
    SLOT_ACQUIRE, /* or wait, or write-lock */
    SLOT_RELEASE, /* or post, or signal */
    SLOT_TRY = 3,
    SLOT_VALUE = 3,
    SLOT_BROADCAST = 3,
    SLOT_READ = 3,
    SLOT_SET_PRIORITY = 3,
    SLOT_IRQ_ACQUIRE,
    SLOT_IRQ_RELEASE,
};

extern const struct solution {
    const char *lab;
    size_t object_size;
    void *objects[SOLUTION_OBJECTS]; /* of the student's struct, and among the student's variables */
    struct {
        const char *name;
        void (*address)(void);
    } functions[SOLUTION_FUNCTIONS];
} solution;

/* From solution.ld. */
extern char solution_code_start[], solution_code_end[], solution_data_start[], solution_data_end[];

/* Calls one of the functions as if it took these arguments and returned an int. */
#define SOLUTION_CALL(slot, types, ...) ((int(*) types)solution.functions[slot].address)(__VA_ARGS__)
