"""Runs the fuzzer or the soak. Exits with 0 if nothing failed, 1 if something did, and 125 for no result."""
from __future__ import annotations

import argparse
import random
import sys

from latchkey_tool.errors import STATUS_INTERRUPTED, ToolError
from latchkey_tool.options import DEFAULT_CPUS, integer_between

from .fuzz import fuzz_report
from .soak import soak_report


def main() -> int:
    parser = argparse.ArgumentParser(prog="reliability", description=__doc__)
    parser.add_argument("check", choices=("fuzz", "soak"))
    parser.add_argument("--seed", type=integer_between(0, 2**31 - 1), default=random.randrange(1000000))
    parser.add_argument("--calls", type=integer_between(1, 10**9), default=1000000)
    parser.add_argument("--cpus", type=integer_between(1, 8), default=DEFAULT_CPUS)
    parser.add_argument("--boots", type=integer_between(1, 10**6), default=1000)
    options = parser.parse_args()
    try:
        if options.check == "fuzz":
            return 0 if fuzz_report(options.calls, options.seed, options.cpus) else 1
        return 0 if soak_report(options.boots, options.seed) else 1
    except ToolError as error:
        print(f"{options.check}: {error}", file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return STATUS_INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
