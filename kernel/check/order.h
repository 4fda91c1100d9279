/* Lock order. If one thread takes A and then B, and another ever takes B and then A, they can deadlock. The second
 * order panics as soon as it is seen, whether or not the two meet. Locks that share a name form a class, and are not
 * ordered among themselves.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Class 0 means "not looked up yet". Locks that programs own are exempt, and so are names beyond the limit. */
enum { ORDER_CLASS_LIMIT = 128, ORDER_EXEMPT = ORDER_CLASS_LIMIT - 1 };

struct order_class {
    const char *name;
    bool precedes[ORDER_CLASS_LIMIT]; /* by class: one of those has been taken while one of these was held */
    _Atomic uint32_t contentions;
};

extern struct order_class order_classes[ORDER_CLASS_LIMIT];

uint8_t order_class_named(const char *name);

/* Notes that a lock of class `wanted` is being taken under one of class `held`, or panics. */
void order_note(uint8_t held, uint8_t wanted);
