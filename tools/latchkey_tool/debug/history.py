"""QEMU's own record and replay, which is what lets GDB run a machine backwards."""
from __future__ import annotations

import copy
import struct
import subprocess

from ..machine import Machine
from ..session import Session

CLUSTER_BITS = 16
CLUSTER = 1 << CLUSTER_BITS
FLUSH_SECONDS = 60


def empty_disk() -> bytes:
    """A qcow2 image of no sectors, for QEMU to keep its snapshots in. Making it here saves needing qemu-img.

    Its three clusters are the header, the table of reference counts, and the counts of these three.
    """
    version, table_offset, table_clusters = 2, CLUSTER, 1
    header = struct.pack(">4sI12xI24xQI12x", b"QFI\xfb", version, CLUSTER_BITS, table_offset, table_clusters)
    clusters = (header, struct.pack(">Q", 2 * CLUSTER), struct.pack(">3H", 1, 1, 1))
    return b"".join(cluster.ljust(CLUSTER, b"\0") for cluster in clusters)


def history_attach(machine: Machine, mode: str) -> Machine:
    """A copy of the machine that QEMU will `record`, or will `replay` from the record of another such copy.

    The two must be alike to the byte, even in the file names of their modules, which the kernel is told.
    """
    if mode == "record":
        (machine.workspace.path / "snapshots").write_bytes(empty_disk())
    twin = copy.copy(machine)
    twin.accelerator = "tcg"
    twin.qemu_options = [*machine.qemu_options, "-icount", f"shift=3,rr={mode},rrfile=history,rrsnapshot=boot",
                         "-rtc", "clock=vm", "-drive", "file=snapshots,format=qcow2,if=none"]
    # Each step back resets the machine, and resetting this device can deadlock QEMU 7.2 during a replay.
    twin.qemu_options += ["-global", "apic.vapic=off"]
    return twin


class RecordedSession(Session):
    def finish(self, qemu: subprocess.Popen[bytes]) -> None:
        """QEMU completes the history as it exits."""
        qemu.communicate(timeout=FLUSH_SECONDS)
