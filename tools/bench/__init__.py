"""`make bench`: Latchkey's speed, beside Linux's in the same QEMU."""
