/* The flags and records of the system calls on files. Flags have the values that they have on i386 Linux. */
#pragma once

#include <stdint.h>

enum open_flag {
    OPEN_READ = 0,
    OPEN_WRITE = 01,
    OPEN_BOTH = 02,
    OPEN_ACCESS = 03, /* the bits that hold one of those three */
    OPEN_CREATE = 0100,
    OPEN_EXCLUSIVE = 0200,
    OPEN_TRUNCATE = 01000,
    OPEN_APPEND = 02000,
    OPEN_NO_WAIT = 04000,
    OPEN_FOLDER = 0200000,
    OPEN_CLOSE_ON_EXEC = 02000000,
};

enum mode_bits {
    MODE_PERMISSIONS = 07777,
    MODE_PIPE = 0010000,
    MODE_DEVICE = 0020000,
    MODE_FOLDER = 0040000,
    MODE_REGULAR = 0100000,
};

enum seek_origin { SEEK_FROM_START, SEEK_FROM_HERE, SEEK_FROM_END };

enum control_command {
    CONTROL_DUPLICATE = 0,
    CONTROL_GET_CLOSE_ON_EXEC = 1,
    CONTROL_SET_CLOSE_ON_EXEC = 2,
    CONTROL_GET_FLAGS = 3,
    CONTROL_SET_FLAGS = 4,
    CONTROL_TEST_LOCK = 5,
    CONTROL_TRY_LOCK = 6,
    CONTROL_LOCK = 7,
    CONTROL_DUPLICATE_UNTIL_EXEC = 1030,
};

enum flock_operation { FLOCK_SHARED = 1, FLOCK_EXCLUSIVE = 2, FLOCK_NO_WAIT = 4, FLOCK_UNLOCK = 8 };

enum lock_mode { LOCK_MODE_SHARED, LOCK_MODE_EXCLUSIVE, LOCK_MODE_NONE };

/* Laid out as struct flock. A length of 0 means "to the end, however far that goes"; a negative one counts back. */
struct record_request {
    int16_t mode;   /* enum lock_mode */
    int16_t origin; /* enum seek_origin */
    int32_t start, length;
    int32_t pid;
};

struct transfer_request {
    uintptr_t buffer;
    uint32_t length;
    int32_t offset;
};

struct file_status {
    uint64_t modified; /* nanoseconds since 1970 */
    uint32_t number;   /* no two files ever have the same */
    uint32_t mode;     /* enum mode_bits */
    uint32_t name_count;
    uint32_t size;
};

#define WORKING_FOLDER "/files" /* where relative paths start */

/* System V semaphores. */

enum set_flag { SET_CREATE = 01000, SET_EXCLUSIVE = 02000, SET_NO_WAIT = 04000, SET_UNDO = 010000 };

enum set_command {
    SET_REMOVE = 0,
    SET_GET_SIZE = 2,
    SET_GET_PID = 11,
    SET_GET_VALUE = 12,
    SET_GET_ALL = 13,
    SET_GET_TAKERS = 14,
    SET_GET_ZERO_WAITERS = 15,
    SET_PUT_VALUE = 16,
    SET_PUT_ALL = 17,
};

/* Laid out as struct sembuf. A change of 0 waits for the value to be 0. */
struct set_operation {
    uint16_t index;
    int16_t change;
    int16_t flags; /* enum set_flag */
};

struct set_control {
    uint32_t command; /* enum set_command */
    int32_t index;
    uint32_t argument; /* a value, or the address of a uint16_t for each semaphore */
};
