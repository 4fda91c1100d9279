/* Finds the names in a program's symbol table, stacks and heap. All of those are the program's, and may be garbage. */
#include "check/names.h"

#include "base/string.h"
#include "check/report.h"
#include "proc/elf.h"

enum { FRAME_LIMIT = 100000, BLOCK_LIMIT = 1000000, LIBRARY_FRAME_LIMIT = 32, NAME_SIZE = 64 };

struct symbol {
    char name[NAME_SIZE];
    uintptr_t offset;
};

static struct symbol symbol_at(const struct process *process, uintptr_t address)
{
    static const char library_prefix[] = "__libc_";
    struct symbol symbol = {"?", address};
    const char *name = elf_symbol_at(process->program, address, &symbol.offset);
    if (name != NULL) {
        name += strncmp(name, library_prefix, strlen(library_prefix)) == 0 ? strlen(library_prefix) : 0;
        memcpy(symbol.name, name, MIN(strlen(name) + 1, sizeof symbol.name - 1));
        report_clean_name(symbol.name);
    }
    return symbol;
}

struct user_frame user_frame_first(const struct task *task)
{
    const struct trap_frame *frame = task_frame(task);
    return (struct user_frame){frame->eip - (frame->vector == SYSCALL_VECTOR), frame->ebp};
}

bool user_frame_next(struct process *process, struct user_frame *frame)
{
    uintptr_t saved[2]; /* the caller's frame pointer, and the return address */
    if (process_read(process, saved, frame->ebp, sizeof saved) < 0 || saved[1] < USER_START)
        return false;
    *frame = (struct user_frame){saved[1] - 1, saved[0] > frame->ebp ? saved[0] : 0};
    return true;
}

static bool is_in_library(const struct process *process, uintptr_t address)
{
    return address >= process->library_start && address < process->library_end;
}

uintptr_t task_call_site(const struct task *task)
{
    struct user_frame frame = user_frame_first(task);
    for (int depth = 0; is_in_library(task->process, frame.eip); depth++)
        if (depth == LIBRARY_FRAME_LIMIT || !user_frame_next(task->process, &frame))
            return 0;
    return frame.eip + 1;
}

static void print_identity(const struct process *process, const struct task_identity *identity)
{
    if (identity->number == 0)
        report_printf("main");
    else
        report_printf("%s#%d", symbol_at(process, identity->routine).name, identity->number);
    if (process->pid != process->job)
        report_printf(" of process %d", process->pid);
}

void print_task(const struct task *task)
{
    print_identity(task->process, &task->identity);
}

void print_tid(struct process *process, int tid)
{
    const struct task *task = task_find(tid);
    if (task != NULL) {
        print_task(task);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(process->departed); i++) {
        if (process->departed[i].tid == tid) {
            print_identity(process, &process->departed[i]);
            report_printf(", which has exited");
            return;
        }
    }
    report_printf("a thread that is gone");
}

static void print_code(enum mark_kind kind, const struct process *process, uintptr_t address)
{
    struct symbol symbol = symbol_at(process, address);
    report_mark(kind, process->program, &address, 1, "%s+0x%x", symbol.name, symbol.offset);
}

void print_site(const struct process *process, uintptr_t site)
{
    if (site == 0)
        return;
    report_printf(" (");
    print_code(MARK_LINE, process, site - 1);
    report_printf(")");
}

static const char *kind_noun(enum address_kind kind)
{
    static const char *const nouns[ADDRESS_KINDS] = {
        [ADDRESS_MUTEX] = "mutex",         [ADDRESS_CONDITION] = "condition variable",
        [ADDRESS_SEMAPHORE] = "semaphore", [ADDRESS_RWLOCK_READ] = "rwlock",
        [ADDRESS_RWLOCK_WRITE] = "rwlock", [ADDRESS_BARRIER] = "barrier",
        [ADDRESS_SPINLOCK] = "spinlock",   [ADDRESS_ONCE] = "once flag",
    };
    return kind < ADDRESS_KINDS && nouns[kind] != NULL ? nouns[kind] : "object";
}

static bool print_on_heap(struct process *process, uintptr_t address, enum address_kind kind)
{
    struct program_notes notes;
    if (process_read(process, &notes, process->notes, sizeof notes) < 0 || address >= notes.heap_end)
        return false;
    struct heap_notes header;
    for (uintptr_t block = notes.heap_start, count = 0; block <= address && count < BLOCK_LIMIT;
         block += header.size, count++) {
        if (process_read(process, &header, block, sizeof header) < 0)
            return false;
        header.size = ROUND_DOWN(header.size, 8);
        if (header.size == 0 || header.size > USER_END - block)
            return false;
        if (address - block >= header.size)
            continue;
        report_printf("the %s at %p %s", kind_noun(kind), (void *)address,
                      header.site ? "allocated at " : "in freed memory");
        if (header.site != 0)
            print_code(MARK_LINE, process, header.site - 1);
        return true;
    }
    return false;
}

static bool print_on_stack(const struct task *task, uintptr_t address, enum address_kind kind)
{
    uintptr_t esp = task_frame(task)->esp;
    if (address < esp || address - esp > MAIN_STACK_SIZE)
        return false;
    struct user_frame frame = user_frame_first(task);
    for (int depth = 0; frame.ebp < address; depth++)
        if (depth == FRAME_LIMIT || !user_frame_next(task->process, &frame))
            return false;
    uintptr_t values[] = {address, frame.eip, frame.ebp, kind};
    report_mark(MARK_LOCAL, task->process->program, values, COUNT_OF(values), "the %s at %p, a local of %s",
                kind_noun(kind), (void *)address, symbol_at(task->process, frame.eip).name);
    return true;
}

static bool print_named_semaphore(struct process *process, uintptr_t address)
{
    struct named_semaphore_notes notes;
    if (process_read(process, &notes, address, sizeof notes) < 0 || notes.magic != NAMED_SEMAPHORE_MAGIC)
        return false;
    notes.name[sizeof notes.name - 1] = '\0';
    report_clean_name(notes.name);
    report_printf("the semaphore %s", notes.name);
    return true;
}

void print_variable(struct process *process, uintptr_t address, enum address_kind kind)
{
    if (address >= USER_START && address < process->heap_start) {
        struct symbol symbol = symbol_at(process, address);
        uintptr_t values[] = {address, kind};
        report_mark(MARK_VARIABLE, process->program, values, COUNT_OF(values), symbol.offset == 0 ? "%s" : "%s+%u",
                    symbol.name, symbol.offset);
        return;
    }
    bool may_be_semaphore = kind == ADDRESS_SEMAPHORE || kind == ADDRESS_KINDS;
    if (print_on_heap(process, address, kind) || (may_be_semaphore && print_named_semaphore(process, address)))
        return;
    list_for_each (task, &process->tasks, struct task, link)
        if (print_on_stack(task, address, kind))
            return;
    bool is_shared = space_entry(process->space, address) & PAGE_SHARED;
    report_printf("the %s at %p%s", kind_noun(kind), (void *)address, is_shared ? " in shared memory" : "");
}

/* Of the library's frames it shows only the one that the program called, and it folds a recursion into one line. */
void print_backtrace(const struct task *task, const char *indent, int most)
{
    struct process *process = task->process;
    struct user_frame frame = user_frame_first(task), caller = frame;
    int repeats = 0;
    for (int depth = 0; depth < FRAME_LIMIT && most > 0; depth++, frame = caller) {
        bool has_caller = user_frame_next(process, &caller);
        if (has_caller && caller.eip == frame.eip && depth + 1 < FRAME_LIMIT) {
            repeats++;
            continue;
        }
        if (!is_in_library(process, frame.eip) || (has_caller && !is_in_library(process, caller.eip))) {
            report_printf("%sin ", indent);
            print_code(MARK_FRAME, process, frame.eip);
            report_printf(repeats == 0                            ? "\n"
                          : has_caller && caller.eip == frame.eip ? ", over %d times\n"
                                                                  : ", %d times\n",
                          repeats + 1);
            most--;
        }
        repeats = 0;
        if (!has_caller)
            break;
    }
}
