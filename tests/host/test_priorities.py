"""Real-time policies and priority inheritance, as programs see them."""
import json
import re

from harness import PROGRAMS, all_cases_passed, latchkey

SOURCE = PROGRAMS / "priority" / "priorities.c"


def test_policies_and_inheritance():
    assert latchkey("run", SOURCE, "--cpus", 1, status=0).stdout == all_cases_passed(SOURCE)


def test_inheriting_mutex_excludes_on_several_cpus():
    assert latchkey("run", SOURCE, "--cpus", 3, "--", "excludes", status=0).stdout == "ok excludes\n"


def test_cycle_of_inheriting_mutexes_is_reported():
    report = latchkey("run", SOURCE, "--cpus", 1, "--", "deadlock", status=123).stderr
    assert "deadlock: 2 threads wait for each other" in report
    assert re.search(r"main holds first \(priorities.c:\d+\) and waits for second \(priorities.c:\d+\)", report), report


def test_explore_finds_the_same_cycle():
    result = latchkey("explore", SOURCE, "--json", "--no-races", "--", "deadlock", status=1)
    assert json.loads(result.stdout)["verdict"] == "deadlock"


def test_explore_ignores_priorities_but_reads_them_back(c_file):
    source = c_file("""
        #include <assert.h>
        #include <pthread.h>
        #include <sched.h>
        #include <stdio.h>
        static void *show(void *unused) {
            struct sched_param param;
            assert(sched_getparam(0, &param) == 0);
            printf("%d ", param.sched_priority);
            return unused;
        }
        int main(void) {
            pthread_t thread;
            assert(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){10}) == 0);
            pthread_create(&thread, NULL, show, NULL);
            assert(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){20}) == 0);
            show(NULL);
            return pthread_join(thread, NULL);
        }
    """)
    result = latchkey("explore", source, "--json", "--schedules", 100, status=0)
    assert {output["stdout"] for output in json.loads(result.stdout)["outputs"]} == {"20 10 ", "10 20 "}
