/* Runs the student's code with the trap flag set, so that each instruction is a point at which to switch.
 * The kernel's functions that it calls are trusted, and run at full speed, as one step.
 */
#include "actor.h"

#include "base/string.h"
#include "mm/stack.h"

enum { STACK_RESERVE = 3072 }; /* for the kernel's functions and the grader's */

enum {
    OPCODE_ESCAPE = 0x0F,
    OPCODE_LEA = 0x8D,
    OPCODE_CALL = 0xE8,
    OPCODE_JUMP = 0xE9,
    OPCODE_JUMP_SHORT = 0xEB,
    OPCODE_HALT = 0xF4,
    OPCODE_INDIRECT = 0xFF,
};

extern const char kernel_start[], kernel_text_end[];

/* A kernel function that the student's code has called returns here, and the trap puts the real address back. */
extern const char stepper_resume[], stepper_resumed[];
__asm__(".pushsection .text; stepper_resume: int $1; stepper_resumed: .popsection");

static bool is_students(uintptr_t eip)
{
    return eip >= (uintptr_t)solution_code_start && eip < (uintptr_t)solution_code_end;
}

static bool is_jump(const uint8_t *code)
{
    return (code[0] & 0xF0) == 0x70 || code[0] == OPCODE_JUMP || code[0] == OPCODE_JUMP_SHORT ||
           (code[0] == OPCODE_ESCAPE && (code[1] & 0xF0) == 0x80);
}

/* Whether an operand byte names a register, or memory at ebp or esp. */
static bool operand_is_private(const uint8_t *operand)
{
    int mode = operand[0] >> 6, base = operand[0] & 7;
    return mode == 3 || (base == 5 && mode != 0) || (base == 4 && operand[1] == 0x24);
}

/* Knows the common instructions that touch only the thread's registers and stack. If in doubt it says no. */
static bool is_private(const uint8_t *code)
{
    uint8_t opcode = code[0];
    if (is_jump(code) || (opcode >= 0x40 && opcode <= 0x5F) || (opcode >= 0xB0 && opcode <= 0xBF))
        return true; /* jumps; inc, dec, push and pop of a register; mov of a constant */
    if (opcode == OPCODE_CALL)
        return is_students((uintptr_t)code + 5 + *(const uint32_t *)(code + 1));
    if (opcode == OPCODE_ESCAPE) /* setcc, movzx and movsx */
        return ((code[1] & 0xF0) == 0x90 || (code[1] & 0xF6) == 0xB6) && operand_is_private(code + 2);
    if (opcode < 0x40) /* arithmetic, with an operand byte or with a constant */
        return (opcode & 7) < 4 ? operand_is_private(code + 1) : (opcode & 7) < 6;
    if ((opcode >= 0x80 && opcode <= 0x8B) || opcode == 0xC1 || opcode == 0xC6 || opcode == 0xC7)
        return operand_is_private(code + 1); /* arithmetic, test, shifts and mov */
    if (opcode == OPCODE_INDIRECT)           /* of its many meanings, push */
        return (code[1] >> 3 & 7) == 6 && operand_is_private(code + 1);
    return opcode == OPCODE_LEA || opcode == 0x68 || opcode == 0x6A || opcode == 0x90 || opcode == 0xC3 ||
           opcode == 0xC9; /* push of a constant, nop, ret and leave */
}

static const char *interrupts_property(const struct actor *actor)
{
    return strncmp(actor->now.function, "irqlock_", strlen("irqlock_")) == 0 ? "nesting" : "interrupts";
}

static void student_left(struct actor *self, struct trap_frame *frame, uintptr_t *stack)
{
    if (frame->eip < (uintptr_t)kernel_start || frame->eip >= (uintptr_t)kernel_text_end)
        fail(NULL, "%c crashes: it jumps to %p, which is not code", self->now.name, (void *)frame->eip);
    frame->eflags &= ~FLAG_TRAP;
    if ((uintptr_t)stack > self->now.entry_esp)
        return;
    self->now.return_address = *stack;
    *stack = (uintptr_t)stepper_resume;
}

void stepper_trap(struct trap_frame *frame)
{
    struct actor *self = running;
    uintptr_t *stack = (uintptr_t *)&frame->esp; /* a trap from ring 0 does not push it */
    if (frame->vector != VECTOR_DEBUG || self == NULL)
        return;
    if (frame->eip == (uintptr_t)stepper_resumed)
        frame->eip = self->now.return_address;
    if (!is_students(frame->eip)) {
        if (self->now.has_entered)
            student_left(self, frame, stack);
        return;
    }
    if (!self->now.has_entered)
        self->now.entry_esp = (uintptr_t)stack;
    self->now.has_entered = true;
    frame->eflags |= FLAG_TRAP;

    const uint8_t *code = (const uint8_t *)frame->eip;
    bool has_interrupts = frame->eflags & FLAG_INTERRUPTS;
    if (has_interrupts && self->now.must_keep_interrupts_off)
        fail(interrupts_property(self), "%s turns interrupts on, although %c needs them off", self->now.function,
             self->now.name);
    if ((char *)stack < self->thread->stack_top - STACK_PAGES * PAGE_SIZE + STACK_RESERVE)
        fail(NULL, "%c crashes: it overflows its stack", self->now.name);
    if (self->now.last_was_jump && frame->eip <= self->now.last_eip)
        actor_loop(1, 0);
    self->now.last_was_jump = is_jump(code);
    self->now.last_eip = frame->eip;

    actor_pass_point(has_interrupts, !is_private(code));
    if (is_tracing && actor_is_traced(self))
        record_step(frame->eip, has_interrupts);
    if (code[0] == OPCODE_HALT)
        fail("progress", "%c halts its CPU", self->now.name);
}

int stepper_call(enum slot slot, int irq_change, uintptr_t first, uint32_t second, uint32_t third, uint32_t fourth)
{
    struct actor *self = running;
    self->now.function = solution.functions[slot].name;
    self->now.has_entered = self->now.last_was_jump = false;
    self->now.must_keep_interrupts_off =
        self->now.has_interrupts_off || self->now.irq_holds + (irq_change < 0 ? -1 : 0) > 0;
    record_note("calls %s", self->now.function);

    __asm__ volatile("pushfl; orl %0, (%%esp); popfl" : : "i"(FLAG_TRAP) : "memory", "cc");
    int result = SOLUTION_CALL(slot, (uintptr_t, uint32_t, uint32_t, uint32_t), first, second, third, fourth);

    /* A try that fails takes nothing. It returns a bool, of which only the low byte counts. */
    self->now.irq_holds += irq_change > 0 && slot == SLOT_TRY ? (uint8_t)result != 0 : irq_change;
    bool should_be_on = !self->now.has_interrupts_off && self->now.irq_holds == 0;
    if (interrupts_are_on() != should_be_on)
        fail(interrupts_property(self), "%s returns to %c with interrupts %s", self->now.function, self->now.name,
             should_be_on ? "off, where they should be on" : "on, where they should be off");
    if (current_cpu()->held_count > self->now.irq_holds)
        fail("progress", "%s returns to %c with a spinlock still held", self->now.function, self->now.name);
    self->now.function = NULL;
    self->now.deadline = NO_WAIT;
    return result;
}
