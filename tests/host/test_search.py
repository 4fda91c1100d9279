"""The schedule search: what it finds, what it lets be, and that a schedule repeats."""
import json
import re
import statistics
from contextlib import ExitStack

import pytest
from harness import LATCHKEY, Dialogue, latchkey, line_of
from searching import SOURCES, compiled, is_complete, schedules_needed

from latchkey_tool.protocol import EXPLORE_NO_RACES, EXPLORE_SPURIOUS, NOBODY, RESULT_CHOSE_WAITER, Kind, Mode, Verdict

SECOND = 10**9


@pytest.fixture(scope="module")
def program():
    """program(name, *flags) is the `search` of that file, which is compiled once."""
    known = {}
    with ExitStack() as stack:
        def find(*words):
            if words not in known:
                known[words] = stack.enter_context(compiled(*words))
            return known[words]
        yield find


@pytest.mark.parametrize("name, case, verdict, words", [
    ("bugs", "lost_update", "assertion", "abort: main"),
    ("bugs", "bad_status", "exit", ""),
    ("bugs", "torn_string", "assertion", "text_check#2"),
    ("bugs", "null_pointer", "crash", "null pointer"),
    ("bugs", "lock_order", "deadlock", "2 threads wait for each other"),
    ("bugs", "lock_order_beside_a_ticker", "deadlock", r"forwards#2 holds mutex \(bugs.c:\d+\)"),
    ("bugs", "kernel_lock_order", "deadlock", "holds left"),
    ("bugs", "kernel_spinlock_order", "deadlock", "holds right"),
    ("bugs", "lost_signal", "deadlock", "waits for a signal on condition"),
    ("bugs", "initialized_too_late", "deadlock", "late_semaphore"),
    ("bugs", "deadlock_behind_idle_main", "deadlock", "chopsticks"),
    ("bugs", "deadlock_behind_exit", "deadlock", "produce_under_guard#1 .*buffer_guard"),
    ("bugs", "both_spin", "livelock", r"set_then_test#1 spins on wants\[1\]"),
    ("bugs", "never_unlocked", "livelock", "spins on atomic_flag_word"),
    ("bugs", "polling_in_vain", "livelock", "poll_flag#2 spins on flag"),
    ("bugs", "both_doze_in_endless_loop", "livelock", "spins on wants"),
    ("bugs", "tests_before_locking", "livelock", "spins on wants"),
    ("bugs", "foreign_unlock", "misuse", "does not hold: mutex.*\n  flag_while_locked#1 holds it"),
    ("bugs", "wait_without_mutex", "misuse", "without holding the mutex"),
    ("bugs", "destroy_busy", "misuse", "in use: mutex"),
    ("bugs", "lock_destroyed", "misuse", "has been destroyed"),
    ("bugs", "kernel_foreign_unlock", "misuse", "door"),
    ("bugs", "three_preemptions", "assertion", "watch_count#2"),
    ("bugs", "bug_in_endless_loop", "assertion", "test_then_set_for_ever"),
    ("processes", "fork_lost_update", "assertion", "abort: main"),
    ("processes", "child_fails", "assertion", "of process"),
    ("processes", "flock_order", "deadlock", "wait for each other"),
    ("processes", "signal_before_pause", "deadlock", "test_then_pause#1"),
    ("processes", "interrupted_wait", "assertion", "ignore_eintr#1"),
    ("processes", "alarm_before_pause", "deadlock", "main"),
    ("processes", "cancel_keeps_lock", "deadlock", "wait_without_cleanup#1"),
])
def test_a_bug_is_found_and_shrunk(program, name, case, verdict, words):
    found = program(name)(case, schedules=1000)
    assert found.verdict.word == verdict
    assert re.search(words, found.report), found.report
    assert found.result.preemptions <= 3 and found.result.steps < 60


@pytest.mark.parametrize("case", ["race", "volatile_race", "relaxed_race", "read_lock_race", "printed_string_race",
                                  "use_after_free", "race_after_large_fill", "race_after_long_loop", "shared_seed"])
def test_a_race_is_found(program, case):
    found = program("bugs")(case, schedules=10)
    assert found.verdict == Verdict.RACE and found.races


@pytest.mark.parametrize("case, verdict", [("lost_update", "assertion"), ("both_spin", "livelock"),
                                           ("plain_spin", "livelock"), ("torn_string", "assertion"),
                                           ("lockstep", "assertion")])
def test_optimized_code_fails_alike_without_races(program, case, verdict):
    found = program("bugs", "-O2")(case, options=EXPLORE_NO_RACES)
    assert (found.verdict.word, found.races) == (verdict, [])


@pytest.mark.parametrize("name, case", [
    *(("correct", case) for case in [
        "atomic_flag_spin", "bounded_spin", "polling", "peterson", "assembly_locks", "outer_lock", "barriers",
        "detached_threads", "destroy_after_broadcast", "other_locks", "loop_without_steps", "waits_by_the_clock",
        "long_set_up", "compare_and_swap", "locked_counter", "watchdog", "exit_leaves_idle_workers"]),
    *(("processes", case) for case in [
        "fork_semaphore", "files_start_afresh", "pipe_orders", "alarm_ends_wait", "cancel_cleans_up"]),
])
def test_a_correct_program_passes_every_schedule(program, name, case):
    result = program(name)(case, Mode.EXHAUSTIVE)
    assert result.verdict == Verdict.OK and is_complete(result), result.report


@pytest.mark.parametrize("name, case", [
    *(("correct", case) for case in ["counting_spin", "trylock_back_off", "separate_memory", "kernel_objects",
                                     "assembly_locks", "polling"]),
    ("processes", "fork_flock"),
])
def test_sampling_raises_no_false_alarm(program, name, case):
    result = program(name, "-O2")(case, schedules=80)
    assert (result.verdict, result.result.schedules, is_complete(result)) == (Verdict.OK, 80, False), result.report


@pytest.mark.parametrize("name, case", [("correct", "endless"), ("correct", "idles_for_ever"),
                                        ("correct", "endless_without_writes"), ("processes", "awaits_ctrl_c"),
                                        ("correct", "endless_with_nothing_to_do"), ("correct", "polls_for_ctrl_c")])
def test_an_endless_program_is_cut_off_and_never_complete(program, name, case):
    result = program(name)(case, Mode.EXHAUSTIVE, schedules=10, step_limit=500)
    assert (result.verdict, result.result.cut_off, is_complete(result)) == (Verdict.OK, 10, False)


def test_an_optimized_endless_loop_is_no_livelock(program):
    result = program("correct", "-O2")("endless_with_nothing_to_do", schedules=10, step_limit=500)
    assert (result.verdict, result.result.cut_off) == (Verdict.OK, 10)


@pytest.mark.parametrize("case", ["endless_arrivals", "endless_allocation"])
def test_an_endless_program_that_fills_the_machine_is_cut_off(program, case):
    result = program("correct", "--memory=32")(case, schedules=1, step_limit=10**6)
    assert (result.verdict, result.result.cut_off) == (Verdict.OK, 1)


def test_a_race_after_a_long_computation_is_found(program):
    assert program("bugs")("race_after_computation", schedules=10).verdict == Verdict.RACE


def test_nonsense_from_the_program_still_gets_a_verdict(program):
    for seed in range(4):
        result = program("wild")(seed, Mode.EXHAUSTIVE if seed % 2 else Mode.SEARCH, schedules=3)
        assert result.verdict < Verdict.PAUSED


def test_a_void_main_has_no_status_to_fail_with(tmp_path):
    source = tmp_path / "void.c"
    source.write_text('#include <stdio.h>\nvoid main() { printf("done\\n"); }\n')
    latchkey("explore", source, "--exhaustive", status=0)


def test_a_complete_search_tells_if_a_signal_had_a_choice(program):
    for case, has_choice in (("signals_in_turn", True), ("destroy_after_broadcast", False)):
        result = program("correct")(case, Mode.EXHAUSTIVE)
        assert is_complete(result) and bool(result.result.flags & RESULT_CHOSE_WAITER) == has_choice


def test_a_failure_beyond_the_step_limit_is_reached(program):
    found = program("bugs", "--events=100")("lost_update_in_long_loop")
    assert found.verdict == Verdict.ASSERTION and found.races and found.result.cut_off
    dropped = [record.value for record in found.records if record.kind == Kind.DROPPED]
    assert len(found.records) == 101 and dropped[0] > found.result.steps - 100


def test_spurious_wakeups_come_only_when_asked_for(program):
    assert is_complete(program("bugs")("if_for_while", Mode.EXHAUSTIVE))
    assert program("bugs")("if_for_while", options=EXPLORE_SPURIOUS).verdict == Verdict.ASSERTION
    assert is_complete(program("correct")("destroy_after_broadcast", Mode.EXHAUSTIVE, options=EXPLORE_SPURIOUS))


@pytest.mark.parametrize("case, seconds", [("sleep_for_order", 1), ("timeout_ignored", 5)])
def test_a_failure_that_needs_a_late_thread_says_how_late(program, case, seconds):
    result = program("bugs")(case, schedules=50).result
    assert result.verdict == Verdict.ASSERTION and result.late_thread not in (NOBODY, result.late_sleeper)
    assert round(result.late_by / SECOND) == seconds


@pytest.mark.parametrize("size, most", [(20, 20), (100, 200)])
def test_a_crowd_hides_no_bug(program, size, most):
    search = program("crowds", f"-DCROWD={size}")
    for case in ("bare", "staged"):
        assert statistics.mean(schedules_needed(search, case, range(3 if size == 20 else 1))) <= most


@pytest.mark.parametrize("seed", [0, 2, 5, 6, 13, 14, 15, 36, 46, 52, 57, 81])
def test_the_reduction_loses_no_behaviour(program, seed):
    reduced, plain = (program("generated", "-O1")(seed, mode, options=EXPLORE_NO_RACES)
                      for mode in (Mode.EXHAUSTIVE, Mode.ENUMERATE))
    assert is_complete(reduced) and is_complete(plain)
    assert {outcome.start for outcome in reduced.outcomes} == {outcome.start for outcome in plain.outcomes}
    assert reduced.result.schedules < plain.result.schedules


def test_each_distinct_output_has_a_schedule_that_gives_it(program):
    outcomes = program("correct")("output_order", Mode.EXHAUSTIVE).outcomes
    assert sorted(outcome.start for outcome in outcomes) == [b"012", b"021", b"102", b"120", b"201", b"210"]
    for outcome in outcomes[-2:]:
        assert program("correct")("output_order", Mode.REPLAY, turns=outcome.turns).output[1] == outcome.start


def test_a_schedule_gives_the_same_events_every_time(program):
    search = program("processes")
    found = search("fork_lost_update")
    for _ in range(3):
        assert search("fork_lost_update", Mode.REPLAY, turns=found.turns).records == found.records


def test_a_schedule_of_version_1_keeps_its_meaning(program):
    turns = [(0, 3), (4, 2), (2, 4), (4, 2), (0, 3)]
    replayed = program("bugs")("lost_update", Mode.REPLAY, turns=turns)
    assert (replayed.verdict, replayed.result.steps) == (Verdict.ASSERTION, 14)
    diverged = program("bugs")("lost_update", Mode.REPLAY, turns=[(0, 3), (6, 1)])
    assert (diverged.verdict, diverged.result.steps) == (Verdict.DIVERGED, 3)


def test_a_long_search_fits_in_the_smallest_machine():
    with compiled("correct", "--memory=32") as search:
        result = search("separate_memory", schedules=4000)
    assert (result.verdict, result.result.schedules) == (Verdict.OK, 4000)


def test_input_time_and_rand_are_the_same_in_search_and_replay():
    words = (SOURCES / "bugs.c", "--json", "--", "depends_on_input")
    found = json.loads(latchkey("explore", *words, input="2\n", status=1).stdout)
    again = json.loads(latchkey("replay", found["token"], *words, input="2\n", status=1).stdout)
    assert found["verdict"] == "assertion" and found["stdout"] == again["stdout"] != ""
    assert f"bugs.c:{line_of(SOURCES / 'bugs.c', 'the increment')}" in found["report"]


def test_a_plain_run_is_traced_on_two_cpus(tmp_path):
    path = tmp_path / "trace.json"
    latchkey("run", SOURCES / "correct.c", "--cpus", 2, "--perfetto", path, "--", "locked_counter", status=0)
    names = [event["name"] for event in json.loads(path.read_text())["traceEvents"]]
    assert names.count("lock mutex") == names.count("unlock mutex") == 6


def test_a_race_that_a_sleep_hides_says_how_late():
    result = latchkey("explore", SOURCES / "bugs.c", "--json", "--schedules", 1, "--", "sleep_between_accesses")
    assert "if increment#1 is 2 s late" in json.loads(result.stdout)["report"]


def test_what_cannot_be_controlled_is_refused_by_name():
    result = latchkey("explore", SOURCES / "processes.c", "--", "runs_another_program", status=125)
    assert "calls exec" in result.stderr


def test_ctrl_c_gives_what_was_found_so_far():
    with Dialogue(LATCHKEY, "explore", SOURCES / "correct.c", "--schedules", 10**9, "--", "output_order") as user:
        user.expect(r"\d{3} schedules in")
        user.send("\x03")
        user.expect("distinct outputs")
        user.expect("when the search was stopped")
        assert user.finish() == 0
