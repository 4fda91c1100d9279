/* The monitor of System V semaphores. */
#include "fs/semaphore_set.h"

#include "check/report.h"
#include "mm/heap.h"
#include "mm/user.h"
#include "proc/process.h"

enum { PRIVATE_KEY = 0, STILL_WAITING = 1 };

struct set {
    struct link link;
    int id, size;
    int32_t key;
    struct list requests, undos;
    int last_pids[SET_SIZE_LIMIT];
    uint16_t values[SET_SIZE_LIMIT];
};

/* What one process's end will add to each value. */
struct undo {
    struct link link;
    const struct process *process;
    int changes[];
};

/* Lives on the stack of its thread. */
struct request {
    struct link link;
    struct set_operation operations[SET_OPERATION_LIMIT];
    uint32_t count;
    const struct set_operation *obstacle; /* the one that it waits for */
    struct undo *undo;
    int pid, result;
    struct condvar settled;
};

static struct sleeplock sets_lock = SLEEPLOCK_INIT("semaphore sets"); /* guards these and all that is in them */
static struct list sets;
static int set_count, last_id;

static void print_semaphore(const struct task *waiter)
{
    report_printf("semaphore %u of System V set %u", waiter->seen.wait.detail, waiter->seen.wait.object);
}

static const struct wait_kind set_wait = {WAIT_ACROSS_JOBS, "waits for ", NULL, print_semaphore, false, NULL};

static struct set *set_find(int id)
{
    list_for_each (set, &sets, struct set, link)
        if (set->id == id)
            return set;
    return NULL;
}

static void operation_apply(struct set *set, struct undo *undo, const struct set_operation *operation, int direction)
{
    set->values[operation->index] += direction * operation->change;
    if (operation->flags & SET_UNDO)
        undo->changes[operation->index] -= direction * operation->change;
}

/* Returns 0 if it could go now, STILL_WAITING or -errno. */
static int operation_test(const struct set *set, const struct undo *undo, const struct set_operation *operation)
{
    int value = set->values[operation->index] + operation->change;
    int owed = operation->flags & SET_UNDO ? undo->changes[operation->index] - operation->change : 0;
    if (value < 0 || (operation->change == 0 && value != 0))
        return operation->flags & SET_NO_WAIT ? -EAGAIN : STILL_WAITING;
    return value > SET_VALUE_LIMIT || owed > SET_VALUE_LIMIT || owed < -SET_VALUE_LIMIT - 1 ? -ERANGE : 0;
}

/* Carries out all of its operations or none, and says which in its result. */
static void request_try(struct set *set, struct request *request)
{
    uint32_t done = 0;
    while (done < request->count &&
           (request->result = operation_test(set, request->undo, &request->operations[done])) == 0)
        operation_apply(set, request->undo, &request->operations[done++], +1);
    request->obstacle = &request->operations[done];
    while (done-- > 0) {
        if (request->result != 0)
            operation_apply(set, request->undo, &request->operations[done], -1);
        else
            set->last_pids[request->operations[done].index] = request->pid;
    }
}

static void request_settle(struct set *set, struct request *request)
{
    list_remove(&set->requests, &request->link);
    condvar_signal(&request->settled);
}

/* Serves the waiters, oldest first. Each one that is served may have made room for an older one. */
static void requests_serve(struct set *set)
{
    for (struct link *link = set->requests.first; link != NULL;) {
        struct request *request = list_member(link, struct request, link);
        request_try(set, request);
        if (request->result != STILL_WAITING)
            request_settle(set, request);
        link = request->result == STILL_WAITING ? link->next : set->requests.first;
    }
}

/* Once the request is settled the set may be gone, so only one that still waits looks at it again. */
static void request_wait(struct set *set, struct request *request)
{
    condvar_init(&request->settled, "a System V semaphore");
    list_append(&set->requests, &request->link);
    task_wait_begin((struct wait){.kind = &set_wait, .object = (uintptr_t)set->id, .detail = request->obstacle->index});
    while (request->result == STILL_WAITING) {
        if (condvar_wait_until(&request->settled, &sets_lock, NO_DEADLINE) < 0 && request->result == STILL_WAITING) {
            list_remove(&set->requests, &request->link);
            request->result = -EINTR;
        }
    }
    task_wait_end();
}

static struct undo *undo_find(const struct set *set, const struct process *process)
{
    list_for_each (undo, &set->undos, struct undo, link)
        if (undo->process == process)
            return undo;
    return NULL;
}

static int request_run(struct set *set, struct request *request)
{
    request->undo = undo_find(set, current_process());
    for (uint32_t i = 0; i < request->count; i++) {
        if (request->operations[i].index >= set->size)
            return -EFBIG;
        if ((request->operations[i].flags & SET_UNDO) && request->undo == NULL) {
            if ((request->undo = heap_alloc(sizeof(struct undo) + (size_t)set->size * sizeof(int))) == NULL)
                return -ENOMEM;
            request->undo->process = current_process();
            list_append(&set->undos, &request->undo->link);
        }
    }
    request_try(set, request);
    if (request->result == STILL_WAITING)
        request_wait(set, request);
    else if (request->result == 0)
        requests_serve(set);
    return request->result;
}

int semaphore_set_operate(int id, uintptr_t operations, uint32_t count)
{
    struct request request = {.count = count, .pid = current_process()->pid};
    if (count == 0 || count > SET_OPERATION_LIMIT)
        return count == 0 ? -EINVAL : -E2BIG;
    if (user_read(request.operations, operations, count * sizeof *request.operations) < 0)
        return -EFAULT;
    sleeplock_acquire(&sets_lock);
    struct set *set = set_find(id);
    int result = set == NULL ? -EINVAL : request_run(set, &request);
    sleeplock_release(&sets_lock);
    return result;
}

static int set_find_or_create(int32_t key, int size, uint32_t flags)
{
    list_for_each (set, &sets, struct set, link)
        if (key != PRIVATE_KEY && set->key == key)
            return (flags & SET_CREATE) && (flags & SET_EXCLUSIVE) ? -EEXIST : size > set->size ? -EINVAL : set->id;
    if (key != PRIVATE_KEY && !(flags & SET_CREATE))
        return -ENOENT;
    if (size == 0)
        return -EINVAL;
    if (set_count == SET_COUNT_LIMIT || last_id == INT32_MAX)
        return -ENOSPC;
    struct set *set = heap_alloc(sizeof *set);
    if (set == NULL)
        return -ENOMEM;
    set->id = ++last_id;
    set->size = size;
    set->key = key;
    list_append(&sets, &set->link);
    set_count++;
    return set->id;
}

int semaphore_set_get(int32_t key, int size, uint32_t flags)
{
    sleeplock_acquire(&sets_lock);
    int result = size < 0 || size > SET_SIZE_LIMIT ? -EINVAL : set_find_or_create(key, size, flags);
    sleeplock_release(&sets_lock);
    return result;
}

static void set_remove(struct set *set)
{
    list_for_each_safe (request, &set->requests, struct request, link) {
        request->result = -EIDRM;
        request_settle(set, request);
    }
    list_for_each_safe (undo, &set->undos, struct undo, link)
        heap_free(undo);
    list_remove(&sets, &set->link);
    set_count--;
    heap_free(set);
}

/* A value that is set outright owes nothing to anybody's end. */
static int values_put(struct set *set, int first, int count, const uint16_t *values)
{
    for (int i = 0; i < count; i++)
        if (values[i] > SET_VALUE_LIMIT)
            return -ERANGE;
    for (int i = 0; i < count; i++) {
        set->values[first + i] = values[i];
        set->last_pids[first + i] = current_process()->pid;
        list_for_each (undo, &set->undos, struct undo, link)
            undo->changes[first + i] = 0;
    }
    requests_serve(set);
    return 0;
}

static int waiters_count(const struct set *set, int index, bool wants_zero)
{
    int count = 0;
    list_for_each (request, &set->requests, struct request, link)
        count += request->obstacle->index == index && (request->obstacle->change == 0) == wants_zero;
    return count;
}

static int set_command_run(struct set *set, const struct set_control *control)
{
    uint16_t values[SET_SIZE_LIMIT] = {(uint16_t)MIN(control->argument, (uint32_t)UINT16_MAX)};
    size_t size = (size_t)set->size * sizeof *values;
    bool has_index = control->index >= 0 && control->index < set->size;
    switch (control->command) {
    case SET_REMOVE:
        set_remove(set);
        return 0;
    case SET_GET_SIZE:
        return set->size;
    case SET_GET_ALL:
        return user_write(control->argument, set->values, size);
    case SET_PUT_ALL:
        return user_read(values, control->argument, size) < 0 ? -EFAULT : values_put(set, 0, set->size, values);
    case SET_GET_VALUE:
        return has_index ? set->values[control->index] : -EINVAL;
    case SET_PUT_VALUE:
        return has_index ? values_put(set, control->index, 1, values) : -EINVAL;
    case SET_GET_PID:
        return has_index ? set->last_pids[control->index] : -EINVAL;
    case SET_GET_TAKERS:
    case SET_GET_ZERO_WAITERS:
        return has_index ? waiters_count(set, control->index, control->command == SET_GET_ZERO_WAITERS) : -EINVAL;
    default:
        return -EINVAL;
    }
}

int semaphore_set_control(int id, uintptr_t control)
{
    struct set_control copy;
    if (user_read(&copy, control, sizeof copy) < 0)
        return -EFAULT;
    sleeplock_acquire(&sets_lock);
    struct set *set = set_find(id);
    int result = set == NULL ? -EINVAL : set_command_run(set, &copy);
    sleeplock_release(&sets_lock);
    return result;
}

void semaphore_sets_undo(const struct process *process)
{
    sleeplock_acquire(&sets_lock);
    list_for_each (set, &sets, struct set, link) {
        struct undo *undo = undo_find(set, process);
        if (undo == NULL)
            continue;
        for (int i = 0; i < set->size; i++)
            set->values[i] = (uint16_t)MIN(MAX(set->values[i] + undo->changes[i], 0), SET_VALUE_LIMIT);
        list_remove(&set->undos, &undo->link);
        heap_free(undo);
        requests_serve(set);
    }
    sleeplock_release(&sets_lock);
}

void semaphore_sets_reset(void)
{
    sleeplock_acquire(&sets_lock);
    list_for_each_safe (set, &sets, struct set, link)
        set_remove(set);
    last_id = 0;
    sleeplock_release(&sets_lock);
}
