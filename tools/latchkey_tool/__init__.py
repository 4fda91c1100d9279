"""The host side of Latchkey: compiles a program, boots it in QEMU and puts names on what the kernel reports."""

VERSION = "1.0.0"
