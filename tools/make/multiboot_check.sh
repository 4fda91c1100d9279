#!/bin/sh
# Checks that a linked kernel is one that a multiboot loader accepts, since a loader's own complaint names no cause.
set -eu

od -An -v -tu4 -N8192 "$1" | awk -v kernel="$1" '
    function refuse(cause) { print kernel ": " cause > "/dev/stderr"; exit 1 }
    { for (i = 1; i <= NF; i++) word[count++] = $i }
    END {
        ELF_MAGIC = 1179403647; EXECUTABLE_FOR_I386 = 3 * 65536 + 2; MULTIBOOT_MAGIC = 464367618
        if (word[0] != ELF_MAGIC || word[4] != EXECUTABLE_FOR_I386)
            refuse("not a fixed-address i386 ELF executable; check CROSS and that nothing adds -pie")
        for (i = 0; i + 2 < count; i++)
            if (word[i] == MULTIBOOT_MAGIC && (word[i] + word[i + 1] + word[i + 2]) % 4294967296 == 0)
                exit 0
        refuse("no multiboot header in the first 8192 bytes; check the order of sections in link.ld")
    }'
