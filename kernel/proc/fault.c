/* Puts an exception into words, and ends the program with a report. */
#include "proc/fault.h"

#include "base/format.h"
#include "check/names.h"
#include "check/report.h"
#include "mm/user.h"

enum { DEED_SIZE = 96, FRAMES_SHOWN = 16, STACK_REACH = 64 * 1024, OPCODE_HLT = 0xF4, OPCODE_CLI = 0xFA, OPCODE_STI };

_Noreturn void fault_end_program(int signal, const char *deed)
{
    struct task *task = current_task();
    interrupts_on();
    sleeplock_acquire(&process_lock);
    if (!task->process->is_ending) {
        process_end(task->process, ENDED_BY_SIGNAL(signal));
        report_printf(signal == SIGNAL_ABORT ? "abort: " : "crash: ");
        print_task(task);
        report_printf(" %s\n", deed);
        print_backtrace(task, "  ", FRAMES_SHOWN);
    }
    sleeplock_release(&process_lock);
    task_exit(0);
}

static bool is_stack_overflow(const struct trap_frame *frame, uintptr_t address)
{
    /* A large frame can step right over the guard. Then the stack pointer itself is somewhere it should not be. */
    struct address_space *space = current_thread()->space;
    bool stack_is_gone = !(space_entry(space, frame->esp - 1) & ENTRY_WRITABLE);
    bool is_in_frame = address >= frame->esp - STACK_REACH && address <= MAX(frame->esp, frame->ebp);
    return (space_entry(space, address) & PAGE_GUARD) || (stack_is_gone && is_in_frame);
}

void fault_bad_access(const struct trap_frame *frame, uintptr_t address, int error)
{
    if (error == -ENOMEM)
        fault_end_program(SIGNAL_KILL, "touched a new page, and the machine is out of memory");
    if (is_stack_overflow(frame, address))
        fault_end_program(SIGNAL_BAD_ACCESS, "had a stack overflow (segmentation fault)");

    char deed[DEED_SIZE];
    const char *verb = address == frame->eip ? "jumped to" : frame->error & PAGE_FAULT_WRITE ? "wrote to" : "read";
    bool is_read_only = space_entry(current_thread()->space, address) & PAGE_READ;
    format_string(deed, sizeof deed, "%s address %p, %s (segmentation fault)", verb, (void *)address,
                  address < PAGE_SIZE ? "through a null pointer"
                  : is_read_only      ? "which is read-only"
                                      : "which is not its own");
    fault_end_program(SIGNAL_BAD_ACCESS, deed);
}

static const char *protection_deed(const struct trap_frame *frame)
{
    uint8_t opcode = 0;
    user_read(&opcode, frame->eip, sizeof opcode);
    return opcode == OPCODE_CLI   ? "ran cli, which only the kernel may (general protection fault)"
           : opcode == OPCODE_STI ? "ran sti, which only the kernel may (general protection fault)"
           : opcode == OPCODE_HLT ? "ran hlt, which only the kernel may (general protection fault)"
                                  : "ran an instruction that ring 3 may not (general protection fault)";
}

void fault_bad_instruction(const struct trap_frame *frame)
{
    switch (frame->vector) {
    case VECTOR_DIVIDE:
        fault_end_program(SIGNAL_ARITHMETIC, "divided by zero, or the quotient did not fit");
    case VECTOR_X87_ERROR:
    case VECTOR_SSE_ERROR:
        fault_end_program(SIGNAL_ARITHMETIC, "had a floating-point exception");
    case VECTOR_DEBUG:
    case VECTOR_BREAKPOINT:
        fault_end_program(SIGNAL_TRAP, "reached a breakpoint");
    case VECTOR_INVALID_OPCODE:
        fault_end_program(SIGNAL_ILLEGAL, "ran an illegal instruction");
    default:
        fault_end_program(SIGNAL_BAD_ACCESS, protection_deed(frame));
    }
}
