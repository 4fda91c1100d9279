#!/bin/sh
# Makes BUILD/latchkey.iso from the kernel and the built-in programs in the folder BUILD.
set -eu

build=$1
tree=$(mktemp -d "$build/iso.XXXXXX")
trap 'rm -rf "$tree" "$tree.log"' EXIT

mkdir -p "$tree/boot/grub" "$tree/programs"
cp "$build/latchkey.elf" "$tree/boot/"
cp boot/grub.cfg "$tree/boot/grub/"
for module in "$build"/modules/*; do
    name=${module##*/}
    cp "$module" "$tree/programs/"
    echo "module /programs/$name program=$name"
done >"$tree/boot/grub/programs.cfg"

mkrescue=$(command -v grub-mkrescue || command -v grub2-mkrescue || command -v i686-elf-grub-mkrescue)
if ! "$mkrescue" --fonts= --locales= --themes= -o "$build/latchkey.iso" "$tree" >"$tree.log" 2>&1; then
    cat "$tree.log" >&2
    exit 1
fi
echo "$build/latchkey.iso is ready. Try it with: qemu-system-i386 -smp 2 -nic none -cdrom $build/latchkey.iso"
