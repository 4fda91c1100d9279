/* What happens on each exception and interrupt. This is where a thread is preempted. */
#include "arch/trap.h"

#include "abi/syscall.h"
#include "arch/lapic.h"
#include "check/event.h"
#include "check/panic.h"
#include "dev/input.h"
#include "mm/space.h"
#include "mm/stack.h"
#include "mm/tlb.h"
#include "mm/user.h"
#include "proc/fault.h"
#include "proc/monitor.h"
#include "proc/task.h"
#include "sched/scheduler.h"
#include "sched/timeout.h"

void (*volatile trap_watcher)(struct trap_frame *frame);

static void tell_watcher(struct trap_frame *frame)
{
    void (*watcher)(struct trap_frame *) = trap_watcher;
    if (RARELY(watcher != NULL))
        watcher(frame);
}

static void tick(void)
{
    scheduler_tick();
    task_tick();
}

/* The PIT interrupts the first CPU, which passes the tick on. Idle CPUs have no use for it and stay halted. */
static void pit_interrupt(void)
{
    timeout_expire();
    monitor_tick();
    for (struct cpu *cpu = cpus + 1; cpu < cpus + cpu_count; cpu++)
        if (cpu->thread != cpu->idle_thread)
            lapic_send(cpu, VECTOR_TICK);
    tick();
}

static void handle_interrupt(struct trap_frame *frame)
{
    struct cpu *cpu = current_cpu();
    uint32_t vector = frame->vector;
    cpu->is_in_handler = true;
    tell_watcher(frame);
    if (vector == VECTOR_PIT)
        pit_interrupt();
    else if (vector == VECTOR_KEYBOARD || vector == VECTOR_UART)
        input_interrupt();
    else if (vector == VECTOR_TICK)
        tick();
    else if (vector == VECTOR_FLUSH)
        tlb_interrupt();
    if (vector >= VECTOR_TICK && vector != VECTOR_SPURIOUS)
        lapic_acknowledge();
    cpu->is_in_handler = false;

    /* The interrupted registers stay on this thread's stack until it is chosen again, and returns from here. */
    if (cpu->should_switch)
        scheduler_preempt();
}

static void handle_page_fault(struct trap_frame *frame)
{
    uintptr_t address = control_read(cr2);
    bool is_write = frame->error & PAGE_FAULT_WRITE;
    if (!trap_is_from_user(frame) && !user_copy_was_running(frame))
        panic("the kernel %s the bad address %p", is_write ? "wrote to" : "read", (void *)address);

    int result = space_fault(current_thread()->space, address, is_write);
    if (result < 0 && trap_is_from_user(frame))
        fault_bad_access(frame, address, result);
    else if (result < 0)
        frame->eip = (uintptr_t)user_copy_failed;
}

void trap_handle(struct trap_frame *frame)
{
    if (frame->vector == SYSCALL_VECTOR)
        syscall_handle(frame);
    else if (frame->vector >= VECTOR_PIC)
        handle_interrupt(frame);
    else if (frame->vector == VECTOR_PAGE_FAULT)
        handle_page_fault(frame);
    else if (trap_is_from_user(frame) && frame->vector == VECTOR_NO_FPU)
        fpu_load(current_cpu(), &current_thread()->fpu);
    else if (trap_is_from_user(frame))
        fault_bad_instruction(frame);
    else if (frame->vector == VECTOR_DEBUG)
        tell_watcher(frame);
    else
        panic("exception %u in the kernel, with error code %u", frame->vector, frame->error);

    if (trap_is_from_user(frame) && frame->vector == VECTOR_PIT)
        check_tell(program_ticks, frame);
    if (trap_is_from_user(frame))
        task_resume();
}

/* The CPU has saved the registers of the code that failed in cpu->task. */
_Noreturn void trap_double_fault(void)
{
    const struct task_state *failed = &current_cpu()->task;
    uintptr_t address = control_read(cr2);
    bool is_guard = address >= USER_END && address < STACKS_END && !stack_contains(address & ~3u);
    panic_at(failed->eip, failed->ebp, is_guard ? "kernel stack overflow" : "double fault");
}
