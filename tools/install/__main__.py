"""What the targets in build.mk run: `python3 -m install TARGET`, with PREFIX and DESTDIR in the environment."""
import os
import shutil
import sys
from pathlib import Path

from latchkey_tool.errors import ToolError

from .debian import package_build
from .layout import COMMAND, bytecode_write, prefix_clear, prefix_fill


def target_make(target: str) -> None:
    if target == "deb":
        print(f"Made {package_build()}")
        return
    # Not every shell expands the tilde in PREFIX=~/folder.
    prefix = Path(os.path.abspath(os.path.expanduser(os.environ["PREFIX"] or "/")))
    stage = os.path.expanduser(os.environ.get("DESTDIR", ""))
    folder = Path(os.path.abspath(f"{stage}{prefix}"))
    if target == "uninstall":
        print(f"Removed Latchkey from {folder}" if prefix_clear(folder) else f"Latchkey is not installed in {folder}")
        return
    prefix_fill(folder)
    bytecode_write(folder, prefix)
    print(f"Installed {folder / COMMAND}")
    if not stage and shutil.which("latchkey") != str(folder / COMMAND):
        print(f"To run it as `latchkey`, put {(folder / COMMAND).parent} first on your PATH.")


def main(target: str) -> int:
    os.umask(0o022)  # every user of the machine must be able to read what is installed
    try:
        target_make(target)
        return 0
    except PermissionError as error:
        cause = f"{error.filename}: {error.strerror}. Use sudo, or a folder of your own, as in PREFIX=~/.local"
    except (ToolError, OSError) as error:
        cause = str(error)
    print(f"make {target}: {cause}", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
