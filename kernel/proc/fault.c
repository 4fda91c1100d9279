/* Puts an exception into words, and ends the program with a report. */
#include "proc/fault.h"

#include "base/format.h"
#include "check/event.h"
#include "check/names.h"
#include "check/report.h"
#include "mm/user.h"

enum { DEED_SIZE = 96, FRAMES_SHOWN = 16, STACK_REACH = 64 * 1024, OPCODE_HLT = 0xF4, OPCODE_CLI = 0xFA, OPCODE_STI };

_Noreturn void fault_end_program(int signal, const char *deed)
{
    struct task *task = current_task();
    interrupts_on();
    check_tell(program_fails, signal);
    sleeplock_acquire(&process_lock);
    if (!task->process->is_ending) {
        process_end(task->process, ENDED_BY_SIGNAL(signal));
        report_printf(signal == SIGABRT ? "abort: " : "crash: ");
        print_task(task);
        report_printf(" %s\n", deed);
        print_backtrace(task, "  ", FRAMES_SHOWN);
    }
    sleeplock_release(&process_lock);
    task_exit(0);
}

/* Lets the program's handler deal with the fault, if it has one that can run. */
static void fault_raise(int signal, int code, uintptr_t address, const char *deed)
{
    interrupts_on();
    if (!signal_catch_fault(signal, (struct signal_details){.code = code, .source = address}))
        fault_end_program(signal, deed);
    interrupts_off();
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
        fault_end_program(SIGKILL, "touched a new page, and the machine is out of memory");
    uint32_t entry = space_entry(current_thread()->space, address);
    int code = entry & PAGE_TAKEN ? SEGV_ACCERR : SEGV_MAPERR;
    if (is_stack_overflow(frame, address)) {
        fault_raise(SIGSEGV, code, address, "had a stack overflow (segmentation fault)");
        return;
    }

    char deed[DEED_SIZE];
    const char *verb = address == frame->eip ? "jumped to" : frame->error & PAGE_FAULT_WRITE ? "wrote to" : "read";
    bool is_read_only = entry & PAGE_READ;
    format_string(deed, sizeof deed, "%s address %p, %s (segmentation fault)", verb, (void *)address,
                  address < PAGE_SIZE ? "through a null pointer"
                  : is_read_only      ? "which is read-only"
                                      : "which is not its own");
    fault_raise(SIGSEGV, code, address, deed);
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
        fault_raise(SIGFPE, FPE_INTDIV, frame->eip, "divided by zero, or the quotient did not fit");
        break;
    case VECTOR_X87_ERROR:
    case VECTOR_SSE_ERROR:
        fault_raise(SIGFPE, SI_KERNEL, frame->eip, "had a floating-point exception");
        break;
    case VECTOR_DEBUG:
    case VECTOR_BREAKPOINT:
        fault_raise(SIGTRAP, SI_KERNEL, 0, "reached a breakpoint");
        break;
    case VECTOR_INVALID_OPCODE:
        fault_raise(SIGILL, ILL_ILLOPN, frame->eip, "ran an illegal instruction");
        break;
    default:
        fault_raise(SIGSEGV, SI_KERNEL, 0, protection_deed(frame));
    }
}
