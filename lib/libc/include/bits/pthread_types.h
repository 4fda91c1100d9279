/* The types of <pthread.h>. The objects have glibc's i386 sizes, and all zeros is a fresh one with default attributes.
 * The library's own structures lie over them; each is defined in the file that implements it.
 */
#pragma once

typedef unsigned long pthread_t;
typedef unsigned int pthread_key_t;
typedef int pthread_once_t;
typedef volatile int pthread_spinlock_t;

typedef struct {
    int __state;
    int __holder;
    unsigned __site;
    int __kind;
    int __rest[2];
} pthread_mutex_t;

typedef struct {
    int __words[12];
} pthread_cond_t;

typedef struct {
    int __words[8];
} pthread_rwlock_t;

typedef struct {
    int __words[5];
} pthread_barrier_t;

typedef struct {
    int __priority;
    int __policy;
    int __detach_state;
    int __inherit;
    unsigned __guard_size;
    char *__stack_top;
    unsigned __stack_size; /* 0 for the default */
    unsigned __affinity;   /* 0 to inherit */
    int __unused;
} pthread_attr_t;

typedef struct {
    int __kind;
} pthread_mutexattr_t;

typedef struct {
    short __clock;
    short __shared;
} pthread_condattr_t;

typedef struct {
    int __kind;
    int __shared;
} pthread_rwlockattr_t;

typedef struct {
    int __shared;
} pthread_barrierattr_t;
