"""Puts GDB in front of a machine.

QEMU's own debugger stub knows CPUs and nothing of threads, so GDB talks to a relay instead, which shows it Latchkey's
threads as its own. That is what keeps `step`, `next` and `finish` in one thread, in any front end.

    GDB <-> relay.py -> control.py -> threads.py -> stub.py <-> QEMU
"""
