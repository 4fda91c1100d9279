/* Puts processes into jobs, and acts on all of a job's processes at once. */
#include "proc/job.h"

#include "dev/console.h"
#include "proc/process.h"

enum { STDOUT = 1, UNWRITTEN_LIMIT = 1 << 20 };

int foreground_job;

int job_assign(int pid, int job, int is_foreground)
{
    struct process *caller = current_process();
    sleeplock_acquire(&process_lock);
    struct process *process = pid == 0 ? caller : process_find(pid);
    bool is_allowed = process != NULL && job > NO_JOB &&
                      (caller->is_shell ? process->parent == caller : process == caller && caller->may_choose_job);
    if (is_allowed) {
        process->job = job;
        foreground_job = is_foreground ? job : NO_JOB;
    }
    sleeplock_release(&process_lock);
    return is_allowed ? 0 : -EPERM;
}

/* A student wants to see what was printed before the program stuck, even if stdout is a pipe and so is buffered. */
static void rescue_output(struct process *process)
{
    struct program_notes notes;
    struct output_notes output;
    if (process->is_ending || !descriptor_is_console(&process->descriptors, STDOUT) ||
        process_read(process, &notes, process->notes, sizeof notes) < 0 ||
        process_read(process, &output, notes.unwritten, sizeof output) < 0 ||
        (size_t)(output.end - output.start) > UNWRITTEN_LIMIT)
        return;
    char chunk[256];
    for (size_t length; output.start < output.end; output.start += length) {
        length = MIN((size_t)(output.end - output.start), sizeof chunk);
        if (process_read(process, chunk, (uintptr_t)output.start, length) < 0)
            return;
        console_write(LINK_STDOUT, chunk, length);
    }
}

void job_rescue_output(int job)
{
    list_for_each (process, &processes, struct process, link)
        if (process->job == job)
            rescue_output(process);
}

void job_end(int job, int ending)
{
    list_for_each (process, &processes, struct process, link)
        if (process->job == job)
            process_end(process, ending);
}
