/* Goes before each file of a watched program. The compiler does not look into inline assembly, so these assembler
 * macros put a call in front of every `lock` prefix and every `xchg`: see assembly.c.
 *
 * An xchg is atomic with or without a prefix. Its macro begins with two instructions that cancel out, so that a prefix
 * has something to apply to. `ds` keeps the real xchg from being taken for the macro.
 */
#if !defined(__clang__)
__asm__(".macro lock instruction:vararg\n"
        "    call __watch_assembly\n"
        "    .byte 0xF0\n"
        "    \\instruction\n"
        ".endm\n"
        ".irp name, xchg, xchgb, xchgw, xchgl\n"
        ".macro \\name operands:vararg\n"
        "    notl (%esp)\n"
        "    notl (%esp)\n"
        "    call __watch_assembly\n"
        "    ds \\name \\operands\n"
        ".endm\n"
        ".endr\n");
#endif
