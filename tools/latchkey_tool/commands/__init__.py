"""One module for each command of `latchkey`, found by its file name and imported only when it is used.

A command module has a docstring, whose first line `latchkey --help` shows, and two functions:

    def configure(parser: argparse.ArgumentParser) -> None
    def execute(options: argparse.Namespace) -> int    # the exit status
"""
