"""Mistakes that people make in the kernel's primitives, as edits to a correct file."""
from typing import NamedTuple

from harness import ROOT

from latchkey_tool.labs.catalogue import LABS

FIRST_FORMAT = ROOT / "tests" / "labs" / "format-1"


class Mistake(NamedTuple):
    lab: str
    broken: str  # the property that the grader must name
    edits: dict


def edited(text, edits):
    for old, new in edits.items():
        assert old in text, f"the source no longer has `{old}`"
        text = text.replace(old, new)
    return text


def kernel_solution(lab):
    return "".join((ROOT / "kernel" / "sync" / f"{name}.c").read_text() for name in LABS[lab].headers)


def mistaken_solution(mistake):
    """The sleep lock's mistakes go into a filled-in skeleton, and the others into the kernel's own file."""
    is_sleeplock = mistake.lab == "sleeplock"
    return edited((FIRST_FORMAT / "sleeplock.c").read_text() if is_sleeplock else kernel_solution(mistake.lab),
                  mistake.edits)


TAKE_IF_FREE = "    spinlock_acquire(&lock->guard);\n    if (lock->owner == NULL)\n"
SLEEP = "result = waitqueue_sleep(&lock->waiters, &lock->guard, deadline);"
HAND_OFF = "lock->owner = waitqueue_wake_one(&lock->waiters);"
WITH_SCHEDULER = {'#include "sched/waitqueue.h"': '#include "sched/queue.h"\n#include "sched/scheduler.h"\n'
                                                  '#include "sched/waitqueue.h"\n#include "sync/irqlock.h"'}
QUEUE_BY_HAND = """{
        struct thread *me = current_thread();
        spinlock_acquire(&scheduler_lock);
        me->state = THREAD_BLOCKED; me->waiting_on = &lock->waiters; me->deadline = deadline;
        list_append(&lock->waiters.threads, &me->queue_link); lock->waiters.length++;
        spinlock_release(&scheduler_lock);
        spinlock_release(&lock->guard);
        spinlock_acquire(&scheduler_lock);
        scheduler_switch();
        spinlock_release(&scheduler_lock);
        return me->wait_result;
    }"""
WAKE_NEWEST = """spinlock_acquire(&scheduler_lock);
    lock->owner = queue_thread(lock->waiters.threads.last);
    if (lock->owner != NULL)
        waitqueue_end_sleep(lock->owner, 0);
    spinlock_release(&scheduler_lock);"""
POLL = """for (; lock->owner != NULL || (lock->owner = current_thread()) == NULL; spinlock_acquire(&lock->guard)) {
            spinlock_release(&lock->guard);
            %s;
        }"""

MISTAKES = {
    "tests and sets with interrupts on": Mistake("sleeplock", "exclusion", {
        TAKE_IF_FREE: "    if (lock->owner == NULL) {\n        lock->owner = current_thread();\n        return 0;\n"
                      "    }\n" + TAKE_IF_FREE}),
    "guard released before the sleep": Mistake("sleeplock", "wakeup", {
        SLEEP: "{ spinlock_release(&lock->guard); spinlock_acquire(&lock->guard); " + SLEEP + " }"}),
    "interrupts on between queueing and blocking": Mistake("sleeplock", "wakeup", {
        **WITH_SCHEDULER, SLEEP: QUEUE_BY_HAND}),
    "unlock turns interrupts on": Mistake("sleeplock", "interrupts", {
        HAND_OFF + "\n    spinlock_release(&lock->guard);":
        HAND_OFF + "spinlock_release(&lock->guard); interrupts_on();"}),
    "cli as the only guard": Mistake("sleeplock", "exclusion", {
        **WITH_SCHEDULER, "spinlock_acquire(&lock->guard)": 'irqlock_acquire("guard")',
        "spinlock_release(&lock->guard)": "irqlock_release()",
        SLEEP: "{ spinlock_acquire(&lock->guard); irqlock_release(); " + SLEEP +
               ' irqlock_acquire("guard"); spinlock_release(&lock->guard); }'}),
    "unlock frees and also hands over": Mistake("sleeplock", "exclusion", {
        HAND_OFF: "lock->owner = NULL; waitqueue_wake_one(&lock->waiters);",
        SLEEP: "if ((result = waitqueue_sleep(&lock->waiters, &lock->guard, deadline)) == 0) "
               "lock->owner = current_thread();"}),
    "unlock wakes the newest": Mistake("sleeplock", "order", {**WITH_SCHEDULER, HAND_OFF: WAKE_NEWEST}),
    "any thread can unlock": Mistake("sleeplock", "owner", {"lock->owner != current_thread()": "false"}),
    "a newcomer can barge": Mistake("sleeplock", "order", {
        HAND_OFF: "lock->owner = NULL; waitqueue_wake_one(&lock->waiters);",
        SLEEP: "{ while (lock->owner != NULL && result == 0) " + SLEEP +
               " if (!result) lock->owner = current_thread(); }"}),
    "waits by spinning": Mistake("sleeplock", "sleeping", {SLEEP: POLL % "spin_pause()"}),
    "waits by yielding": Mistake("sleeplock", "sleeping", {**WITH_SCHEDULER, SLEEP: POLL % "scheduler_yield()"}),
    "one queue for all locks": Mistake("sleeplock", "exclusion", {
        "int sleeplock_acquire_until": "static struct waitqueue all;\nint sleeplock_acquire_until",
        "&lock->waiters": "&all"}),
    "ignores the deadline": Mistake("sleeplock", "timeouts", {"&lock->guard, deadline": "&lock->guard, WAIT_FOREVER"}),

    "plain load and store": Mistake("spinlock", "exclusion", {
        "!spinlock_test_and_set(lock)": "lock->locked || (lock->locked = 1) == 0"}),
    "cli and nothing else": Mistake("spinlock", "exclusion", {"while (!spinlock_test_and_set(lock))": "while (false)"}),
    "leaves interrupts on": Mistake("spinlock", "interrupts", {
        "irqlock_acquire(lock->name);": "",
        "    spinlock_clear(lock);\n    irqlock_release();": "spinlock_clear(lock);"}),
    "frees the word after interrupts are on": Mistake("spinlock", "interrupts", {
        "    spinlock_clear(lock);\n    irqlock_release();": "irqlock_release();\nspinlock_clear(lock);"}),
    "release always turns interrupts on": Mistake("spinlock", "interrupts", {" && cpu->interrupts_were_on": ""}),
    "does not nest": Mistake("spinlock", "nesting", {"cpu->irqlock_depth++ == 0": "++cpu->irqlock_depth"}),
    "asks for its CPU too early": Mistake("spinlock", "interrupts", {
        "    interrupts_off();": "struct cpu *early = current_cpu();\ninterrupts_off();",
        "struct cpu *cpu = current_cpu();\n    if (": "struct cpu *cpu = early;\n    if ("}),

    "init counts on zeros": Mistake("semaphore", "counting", {
        "*semaphore = (struct semaphore)SEMAPHORE_INIT(name, value);":
        "spinlock_init(&semaphore->guard, name); semaphore->value = value;"}),
    "post is lost": Mistake("semaphore", "counting", {"semaphore->value++;": ";"}),
    "post wakes two": Mistake("semaphore", "exclusion", {
        "semaphore->value++;": "semaphore->value++;\nelse waitqueue_wake_one(&semaphore->waiters);"}),
    "post trusts the length of the queue": Mistake("semaphore", "timeouts", {
        "waitqueue_wake_one(&semaphore->waiters) == NULL":
        "waitqueue_is_empty(&semaphore->waiters) || (waitqueue_wake_one(&semaphore->waiters), false)"}),

    "unlocks before it queues": Mistake("condvar", "wakeup", {
        "    spinlock_acquire(&condvar->guard);\n    sleeplock_release(lock);":
        "    sleeplock_release(lock);\n    spinlock_acquire(&condvar->guard);"}),
    "returns without the lock": Mistake("condvar", "exclusion", {"    sleeplock_acquire(lock);": ""}),
    "signal is remembered": Mistake("condvar", "signals", {
        "int condvar_wait_until": "static int saved;\nint condvar_wait_until",
        "int result = ": "int result = saved > 0 ? saved--, 0 : ",
        "waitqueue_wake_one(&condvar->waiters);": "saved += waitqueue_wake_one(&condvar->waiters) == NULL;"}),
    "one queue for all condition variables": Mistake("condvar", "signals", {
        "int condvar_wait_until": "static struct waitqueue all;\nint condvar_wait_until", "&condvar->waiters": "&all"}),
    "broadcast wakes one": Mistake("condvar", "broadcast", {"waitqueue_wake_all": "waitqueue_wake_one"}),

    "writer beside a reader": Mistake("rwlock", "exclusion", {" && lock->readers == 0": ""}),
    "a writer that gives up lets readers in": Mistake("rwlock", "timeouts", {
        "admit_waiters(lock, false);": "admit_waiters(lock, lock->writer == NULL);"}),
    "starves writers": Mistake("rwlock", "starvation", {"lock->policy == RWLOCK_READERS_FIRST ||": "true ||"}),

    "stops after one link": Mistake("inheritance", "chain", {
        "priority; thread = awaited_by(thread))": "priority; thread = NULL)"}),
    "is not given back": Mistake("inheritance", "returning", {"recount_along_chain(previous);": ""}),
}
