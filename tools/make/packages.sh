#!/bin/sh
# Makes sure that the tools for a purpose (run, debug, iso, test, bench, lint, install or deb) are there.
# On Debian and Ubuntu it installs the missing packages, unless NO_INSTALL is set. Elsewhere it names them.
set -eu

purpose=$1
python=${PYTHON:-$([ -x /usr/bin/python3 ] && echo /usr/bin/python3 || echo python3)}
missing=

has() { command -v "$1" >/dev/null 2>&1; }
lack() { missing="$missing $1"; }
is_x86() { case $(uname -m) in x86_64 | amd64 | i?86) ;; *) false ;; esac; }

# need PACKAGE COMMAND...: any one of the commands will do.
need() {
    package=$1
    shift
    for tool; do
        has "$tool" && return
    done
    lack "$package"
}

need_module() { "$python" -c "import importlib.util as u; exit(not u.find_spec('$2'))" 2>/dev/null || lack "$1"; }

need_compiler() {
    if [ "${LLVM:-}" = 1 ]; then
        need clang clang
        need lld ld.lld
    elif [ "${CROSS+set}" ]; then
        has "${CROSS}gcc" || { echo "CROSS=$CROSS is set, but there is no ${CROSS}gcc" >&2; exit 1; }
    elif ! gcc -m32 -print-libgcc-file-name 2>/dev/null | grep -q '/32/'; then
        need gcc-i686-linux-gnu i686-elf-gcc i686-linux-gnu-gcc i386-elf-gcc
    fi
    need python3 "$python"
}

need_run() {
    need_compiler
    need qemu-system-x86 "${LATCHKEY_QEMU:-qemu-system-i386}"
}

need_debug() {
    need_run
    if is_x86; then need gdb gdb gdb-multiarch i386-elf-gdb; else need gdb-multiarch gdb-multiarch i386-elf-gdb; fi
}

need_grub() {
    need grub-common grub-mkrescue grub2-mkrescue i686-elf-grub-mkrescue
    # Without these files grub-mkrescue succeeds, and makes an image that no BIOS boots.
    [ -d /usr/lib/grub/i386-pc ] || [ -d /usr/share/grub2/i386-pc ] || has i686-elf-grub-mkrescue || lack grub-pc-bin
    need xorriso xorriso
    need mtools mformat
}

need_iso() {
    need_compiler
    need_grub
}

need_test() {
    need_debug
    if is_x86; then need_grub; fi
    need_module python3-pytest pytest
    need_module python3-pytest-xdist xdist
    need gcc gcc
    echo '#include <stdio.h>' | gcc -E - >/dev/null 2>&1 || lack libc6-dev
    need git git
    need clang clang
    need lld ld.lld
    # Ubuntu's chromium is a snap, which apt cannot be relied on to install.
    # Where user namespaces are off, only root can start Chromium without its sandbox package.
    grep -qs '^ID=ubuntu' /etc/os-release || need "chromium chromium-sandbox" chromium chromium-browser google-chrome
}

need_bench() {
    need_run
    need gcc-i686-linux-gnu i686-linux-gnu-gcc
    i686-linux-gnu-gcc -print-file-name=libc.a 2>/dev/null | grep -q / || lack libc6-dev-i386-cross
}

# A copy that is staged in DESTDIR runs on another machine.
need_install() {
    if [ -n "${DESTDIR:-}" ]; then need_compiler; else need_debug; fi
}

need_deb() {
    need gcc-i686-linux-gnu i686-linux-gnu-gcc
    need python3 "$python"
    need dpkg dpkg-deb
}

need_lint() {
    need_compiler
    need clang-format clang-format
    need clang-tidy clang-tidy
    need shellcheck shellcheck
    need_module flake8 flake8
    need_module mypy mypy
}

"need_$purpose"
[ -n "$missing" ] || exit 0

if ! has apt-get; then
    echo "\`make $purpose\` needs these, by their Debian names:$missing" >&2
    echo "docs/building.md gives their names on other systems." >&2
    exit 1
fi

sudo=$([ "$(id -u)" = 0 ] || echo "sudo ")
echo "\`make $purpose\` needs:" >&2
echo "    ${sudo}apt-get install --no-install-recommends$missing" >&2
[ "${NO_INSTALL:-0}" = 0 ] || exit 1
if [ -n "$sudo" ] && ! has sudo; then
    echo "There is no sudo here: run that line as root." >&2
    exit 1
fi
# Standard input may hold commands for Latchkey's shell, and standard output is the program's.
exec </dev/null >&2
$sudo apt-get update -qq || echo "Going on with the package lists that are there."
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq -o DPkg::Lock::Timeout=120 \
    --no-install-recommends $missing
