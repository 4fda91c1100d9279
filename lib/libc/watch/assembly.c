/* Makes a step of an atomic instruction in inline assembly, by working out the address that it is about to use. */
#include <string.h>

#include "watch.h"

enum { EAX, ECX, EDX, EBX, ESP, EBP, ESI, EDI, REGISTER_COUNT };

enum {
    PREFIX_LOCK = 0xF0,
    PREFIX_DS = 0x3E,
    PREFIX_16_BITS = 0x66,
    OPCODE_TWO_BYTES = 0x0F,
    OPCODE_CMPXCHG8B = 0xC7, /* the second of two */
    OPCODE_BIT_TEST = 0xBA,  /* likewise */
    OPCODE_IS_WIDE = 1,
    MODE_NO_OFFSET = 0,
    MODE_BYTE_OFFSET = 1,
    MODE_REGISTER = 3,
};

/* What assembly_entry.S has pushed. */
struct saved {
    uint32_t registers[REGISTER_COUNT]; /* the last first */
    uint32_t flags;
    const uintptr_t *frame;
    const uint8_t *instruction;
};

static uint32_t register_value(const struct saved *saved, uint32_t number)
{
    if (number == ESP)
        return (uintptr_t)(saved + 1);
    return number == EBP ? (uintptr_t)saved->frame : saved->registers[REGISTER_COUNT - 1 - number];
}

/* Decodes a ModR/M byte and what follows it. Returns 0 for a register. */
static uintptr_t operand_address(const struct saved *saved, const uint8_t *code)
{
    uint32_t mode = *code >> 6, base = *code++ & 7, address = 0, offset = 0;

    if (mode == MODE_REGISTER)
        return 0;
    if (base == ESP) {
        uint32_t scale = *code >> 6, index = *code >> 3 & 7;

        address = index == ESP ? 0 : register_value(saved, index) << scale;
        base = *code++ & 7;
    }
    if (mode == MODE_BYTE_OFFSET)
        offset = (uint32_t)(int8_t)*code;
    else if (mode != MODE_NO_OFFSET || base == EBP)
        memcpy(&offset, code, sizeof(offset));
    return address + offset + (mode == MODE_NO_OFFSET && base == EBP ? 0 : register_value(saved, base));
}

void assembly_announce(const struct saved *saved)
{
    const uint8_t *code = saved->instruction;
    uint32_t size = sizeof(uint32_t);

    for (; *code == PREFIX_LOCK || *code == PREFIX_DS || *code == PREFIX_16_BITS; code++)
        if (*code == PREFIX_16_BITS)
            size = sizeof(uint16_t);

    bool has_two_bytes = *code == OPCODE_TWO_BYTES;
    uint8_t opcode = code[has_two_bytes];

    /* This is the one-byte form that exchanges eax with another register. */
    if (!has_two_bytes && opcode >= 0x90 && opcode <= 0x97)
        return;
    if (has_two_bytes && opcode == OPCODE_CMPXCHG8B)
        size = sizeof(uint64_t);
    else if (!(opcode & OPCODE_IS_WIDE) && !(has_two_bytes && opcode == OPCODE_BIT_TEST))
        size = 1;

    struct watch_call call = {.kind = EVENT_UPDATE,
                              .flags = FLAG_ATOMIC | FLAG_ASSEMBLY | FLAG_ACQUIRE | FLAG_RELEASE,
                              .pc = (uintptr_t)saved->instruction,
                              .caller = saved->frame[1],
                              .frame = (uintptr_t)saved,
                              .object = operand_address(saved, code + has_two_bytes + 1),
                              .other = size};

    /* The top of the stack is used only by fences, and by the padding in front of an xchg. */
    if (call.object != 0 && call.object != register_value(saved, ESP))
        watch_step(&call);
}
