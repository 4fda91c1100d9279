"""Loads Latchkey's extension into GDB. `latchkey debug` sources this file."""
import os
import sys

if __name__ == "__main__":
    folder = os.path.dirname(os.path.realpath(__file__))
    sys.path[:0] = [folder, os.path.dirname(folder)]
    import latchkey_gdb.setup
    latchkey_gdb.setup.extension_install()
