/* A set of signals, with glibc's size. Only the first 64 bits have a meaning: bit N - 1 stands for signal N. */
#pragma once

typedef struct {
    unsigned long __bits[32];
} sigset_t;
