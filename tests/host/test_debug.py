"""Real GDB, driven through `latchkey debug`, `make debug`, `replay --gdb` and the launch file of VS Code."""
import json
import re
import subprocess

import pytest

from harness import BUILD_SETTING, LATCHKEY, PATIENCE, PROGRAMS, ROOT, Dialogue, latchkey, line_of

HANDOFF, PRIMITIVES, OVERDRAFT, LOST_WAKEUP = (
    PROGRAMS / "debug" / f"{name}.c" for name in ("handoff", "primitives", "overdraft", "lost_wakeup"))
PROMPT = r"\(gdb\) "


def session_check(words, script):
    """Runs GDB once. Each row of the script is a command, then the patterns that its output must match."""
    options = [word for command, *_ in script for word in ("--ex", r"echo \n<<<next>>>\n", "--ex", command)]
    result = subprocess.run([LATCHKEY, *map(str, words), "--batch", *options], stdin=subprocess.DEVNULL, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=PATIENCE)
    opening, *outputs = result.stdout.split("<<<next>>>")
    assert len(outputs) == len(script) and not re.search("Python Exception|Traceback", result.stdout), result.stdout
    for (command, *patterns), output in zip(script, outputs):
        for pattern in patterns:
            assert re.search(pattern, output, re.S), f"`{command}` did not give {pattern!r}:\n{result.stdout}"
    return opening


def repeated(command, function):
    """A command that repeats `command` until the thread is in `function`."""
    return f"python while gdb.newest_frame().name() != {function!r}: gdb.execute({command!r})"


def token_of(source, *words):
    return json.loads(latchkey("explore", source, "--json", *words, status=1).stdout)["token"]


@pytest.mark.parametrize("cpus", [1, 2])
def test_stepping_stays_in_the_thread(cpus):
    opening = session_check(["debug", HANDOFF, "--cpus", cpus, "--quantum", 1], [
        ("break worker",),
        ("continue", "hit Breakpoint 1, worker"),
        ("set $mine = argument",),
        ("next", "own_number = "),
        ("next", "BUSY"),
        ("print own_number == 10 * (int)$mine", "= 1"),
        ("step", r"busy \(rounds"),
        ("finish", "Value returned is .* 3000000"),  # many preemptions, and the other worker passes the breakpoint
        ("next", "sched_yield"),
        ("next", "POST"),
        ("next", "SPIN"),
        ("next", "LAST"),  # only main can end this loop
        ("print argument == $mine", "= 1"),
        ("print released", "= 1"),
        ("delete",),
        ("continue", "all done.*exited with code 07"),
    ])
    assert "CREATE" in opening


def test_from_a_users_call_into_the_kernels_semaphore_and_back():
    session_check(["debug", HANDOFF], [
        (f"advance {line_of(HANDOFF, 'WAIT')}", "WAIT"),
        (repeated("step", "semaphore_wait_until"), "syscall_handle", "kernel/sync/"),
        ("bt", r"#0 +semaphore_wait_until.*sysenter_entry <system call>.*lk_sem_wait.*main \(\) at \S*handoff.c"),
        ("print *semaphore", 'semaphore "ready": value 0'),
        ("next",),
        ("info locals", "result = 0"),
        (repeated("next", "main"), "waitqueue_sleep.*spinlock_release.*AGAIN"),
        ("lk into", "semaphore_wait_until"),
        ("lk out", "released = 1"),
        ("lk switch", r"Context switch on CPU 0: main (blocks|is still ready), and \S+ runs"),
    ])


def test_next_passes_a_system_call_and_bt_crosses_an_interrupt():
    session_check(["debug", HANDOFF], [
        ("tbreak system_call",),
        ("continue",),
        (repeated("next", "main"), r"\A(?!.*kernel/)"),
        ("tbreak busy",),
        ("continue",),
        ("tbreak scheduler_tick",),
        ("continue",),
        ("bt", r"scheduler_tick.*trap_from_user <timer interrupt>.*busy \(.*worker \("),
        ("lk break ready", "each operation on ready"),
        ("continue", "calls semaphore_(wait_until|post) on ready"),
        ("delete",),
        ("with scheduler-locking on -- advance spinlock_acquire",),
        ("next",),
        ("print *lock", 'spinlock "'),
    ])


def test_a_step_into_a_lock_that_the_timers_handler_takes_too(c_file):
    source = c_file("""
        #include <latchkey.h>
        int main(void) { for (int units = lk_sem_create("units", 0);;) lk_sem_post(units); }
    """)
    once = [("lk into", "semaphore_post"), ("next", "spinlock_acquire"),
            ("step", "spinlock_acquire"), ("bt", r"\A(?!.*interrupt>).*semaphore_post")]
    session_check(["debug", source, "--quantum", 1], once * 10)


def test_commands_and_printers_at_a_deadlock():
    def at(comment):
        return rf"primitives.c:{line_of(PRIMITIVES, comment)}"

    session_check(["debug", PRIMITIVES], [
        ("lk cycle", "No threads wait"),
        ("lk break cpus[0].balance", "is not a lock"),
        ("lk break cpus[1].lock",),
        ("continue", r'"teller#1" calls pthread_mutex_lock on cpus\[1\].lock.*TELLER_HOLDS'),
        ("lk runqueue", "CPU 0: teller#1\nrun queue: "),
        ("continue", r'"main" calls pthread_mutex_lock.*MAIN_WAITS'),
        ("continue", "deadlock: 2 threads.*Stopped at the deadlock.*MAIN_WAITS"),
        ("info threads", r'"main" \(blocked\).*"teller#1".*"sleeper#9"'),
        ("lk threads", rf"main +blocked +{at('MAIN_WAITS')} +waits for cpus\[1\].lock, held by teller#1",
         "a signal on objects->changed", "write-lock catalogue, held by main", "reach gate", r"a post on seats\[2\]",
         "waits for door, held by main", "a signal on bell", "waits for units", "waits for shelf, held by main"),
        ("lk cycle", rf"2 threads.*main +{at('MAIN_WAITS')}.*teller#1 +{at('TELLER_WAITS')}"),
        ("lk bt teller", rf"waitqueue_sleep.*<system call>.*teller \(.*{at('TELLER_WAITS')}"),
        ("lk locks all",
         rf"cpus\[0\].lock +mutex: held by main \({at('MAIN_HOLDS')}\), waiting: teller#1",
         "objects->lock +mutex: free", "objects->changed +condition variable: waiting: sleeper#2",
         r"catalogue +rwlock: read by main \S+, waiting: sleeper#3",
         "gate +barrier: 1 of 3 have arrived, waiting: sleeper#4", "both +barrier: 0 of 2",
         "latch +spinlock: held by main", r"\*seats +semaphore: value 4",
         r"seats\[2\] +semaphore: value 0, waiting: sleeper#5",
         'sleep lock "door": held by main, waiting: sleeper#6', 'condition variable "bell": waiting: sleeper#7',
         'semaphore "units": value 0, waiting: sleeper#8', 'spinlock "hinge": held by main',
         r'readers-writer lock \(fair\) "shelf": read by main \S+, waiting to write: sleeper#9',
         'spinlock "scheduler": free', "cli/sti lock of CPU 0"),
        ("print cpus[1]", "balance = 0, lock = <mutex: held by teller#1"),
        ("print door", 'sleep lock "door"'),
        ("help lk", *(f"lk {name} -- " for name in "threads bt locks runqueue cycle into out up switch break".split())),
        ("continue", "exited with code 0173"),
    ])


def test_a_crash_stops_on_its_line(c_file):
    source = c_file("""
        #include <sys/wait.h>
        #include <unistd.h>
        int *target, whose = 1;
        int main(void)
        {
            if (fork() == 0) {
                whose = 2;
                *target = 1;
            }
            return wait(NULL) < 0;
        }
    """, "it's a $crash.c")
    session_check(["debug", source], [
        ("continue", r'"main of process \d+" received signal SIGSEGV.*\*target = 1'),
        ("print whose", "= 2"),
        ("thread 1",),
        ("print whose", "= 1"),
        ("continue", "crash: .*exited normally"),
    ])


def test_make_debug_on_a_terminal():
    with Dialogue("make", "debug", BUILD_SETTING, f"PROGRAM={PROGRAMS / 'host' / 'streams.c'}", "ARGS=ask") as gdb:
        assert "kernel_main" in gdb.expect(PROMPT)
        gdb.send("next\n")
        gdb.expect(PROMPT)
        gdb.send("run\n")
        gdb.expect(r"number\? ")
        gdb.send("21\n")
        gdb.expect("twice that is 42")
        gdb.send("\x03")
        assert re.search("SIGINT.*scanf", gdb.expect(PROMPT), re.S)
        gdb.send("quit\n")
        assert gdb.finish() == 0


def test_a_watchpoint_leads_back_to_the_damage():
    opening = session_check(["replay", token_of(OVERDRAFT, "--no-races"), OVERDRAFT, "--gdb"], [
        ("print balance", "= -60"),
        ("reverse-stepi", "system_call"),
        ("watch -l balance",),
        ("reverse-continue", '"customer#." hit .*Old value = -60\nNew value = 20.*WITHDRAW'),
        ("set $before = $pc",),
        ("reverse-stepi",),
        ("stepi",),
        ("print $pc == $before", "= 1"),
        ("reverse-continue", "Old value = 20\nNew value = 100"),
        ("reverse-continue", "No more reverse-execution history.*main"),
        ("delete",),
        ("set var balance = 500", "Cannot access memory"),
        ("continue", "No more reverse-execution history"),
        ("print balance", "= -60"),
    ])
    assert re.search(r"stands at the failure.*ASSERT", opening, re.S)


def test_the_walkthrough_from_a_lost_wakeup_to_its_cause():
    script = [
        ("lk threads", "main +blocked .* waits for a signal on changed"),
        ("print done", "= 1"),
        ("lk break changed",),
        ("reverse-continue", '"main" calls pthread_cond_wait on changed'),
        ("reverse-continue", '"child#1" calls pthread_cond_signal on changed.*SIGNAL'),
        ("print changed", "nobody waits"),
        ("lk threads", rf"main +ready +lost_wakeup.c:{line_of(LOST_WAKEUP, 'LOCK')}"),
    ]
    session_check(["replay", token_of(LOST_WAKEUP), LOST_WAKEUP, "--gdb"], script)
    page = (ROOT / "docs" / "debugging.md").read_text().partition("## From a lost wakeup")[2]
    assert re.findall(r"^\(gdb\) (.*)", page, re.M) == [command for command, *_ in script]


def test_the_launch_file_gives_an_editor_the_machine_interface():
    launch = json.loads((ROOT / ".vscode" / "launch.json").read_text())["configurations"][0]
    transport = launch["pipeTransport"]
    words = [transport["pipeProgram"], *transport["pipeArgs"], f"{transport['debuggerPath']} --interpreter=mi"]
    words = [word.replace("${workspaceFolder}", str(ROOT)).replace("${file}", str(HANDOFF)) for word in words]
    with Dialogue(*words) as gdb:
        gdb.send(f"1-break-insert handoff.c:{line_of(HANDOFF, 'POST')}\n")
        gdb.expect(r"1\^done")
        gdb.send("2-exec-continue\n")
        gdb.expect('stopped,reason="breakpoint-hit"')
        gdb.send("3-thread-info\n")
        assert 'name="worker#2"' in gdb.expect(r"3\^done.*\n")
        gdb.send("4-break-delete\n5-exec-next\n")
        gdb.expect(rf'end-stepping-range.*line="{line_of(HANDOFF, "/* SPIN")}"')
        gdb.send("6-exec-continue\n")
        gdb.expect(r'@"all done')
        gdb.expect('exit-code="07"')
        gdb.send("7-gdb-exit\n")
        assert gdb.finish() == 0
