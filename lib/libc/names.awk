# Keeps the library's symbols out of the program's namespace. Reads the public headers, then the output of nm.
#
# Every symbol such as `read` is renamed to `__libc_read` throughout the library, so the library's own calls can only
# reach its own code. A linker script then offers `read` as another name, which the linker takes up only if the
# program uses the name and does not define it. Symbols that no public header mentions are not offered at all.
#
# Names that begin with an underscore are the library's by right, and stay. So do weak definitions: they are the ones
# that a program may replace for the library too, as it can replace malloc on Linux.

FILENAME ~ /\.h$/ {
    count = split($0, words, /[^A-Za-z0-9_]+/)
    for (i = 1; i <= count; i++)
        public[words[i]] = 1
    next
}

NF == 3 && $2 !~ /^[VW]$/ && $3 ~ /^[A-Za-z]/ && !seen[$3]++ {
    print $3, "__libc_" $3 > renames
    if ($3 in public)
        printf "PROVIDE(\"%s\" = __libc_%s);\n", $3, $3
}

END {
    printf "" > renames
}
