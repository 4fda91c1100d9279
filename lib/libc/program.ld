/* Lays out a program: one read-only segment at USER_START, and one writable segment on pages of its own. */
ENTRY(_start)
EXTERN(_start)

PHDRS
{
    text PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
    tls PT_TLS FLAGS(4);
}

SECTIONS
{
    . = 0x40000000;
    .text : {
        __library_start = .;
        *libc.a:*(.text .text.*)
        *libgcc.a:*(.text .text.*)
        /* QEMU links a call straight to its target only within a page, so the locks share one with the program. */
        . = ALIGN(4096);
        *(.fast_paths)
        __library_end = .;
        *(.text .text.*)
    } :text
    .rodata : { *(.rodata .rodata.*) }
    .init_array : ALIGN(4) {
        __init_array_start = .;
        KEEP(*(.preinit_array))
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
        __init_array_end = .;
    }
    .fini_array : ALIGN(4) {
        __fini_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) .fini_array))
        __fini_array_end = .;
    }

    /* A thread's variables are the __tls_size bytes below its thread pointer, which is a multiple of __tls_align.
     * They begin as a copy of __tls_start to __tls_data_end, and then zeros. The two numbers are symbols' addresses. */
    . = ALIGN(4096);
    .tdata : {
        __tls_start = .;
        *(.tdata .tdata.*)
        __tls_data_end = .;
    } :data :tls
    .tbss : { *(.tbss .tbss.* .tcommon) } :data :tls
    __tls_align = MAX(1, MAX(ALIGNOF(.tdata), ALIGNOF(.tbss)));
    __tls_size = ALIGN(ABSOLUTE(ADDR(.tbss)) + SIZEOF(.tbss) - ABSOLUTE(ADDR(.tdata)), __tls_align);

    /* The library's variables lie together, so that a small program touches few pages. */
    .data : {
        __data_start = .;
        *(.got .got.plt)
        *(EXCLUDE_FILE(*libc.a:*) .data EXCLUDE_FILE(*libc.a:*) .data.*)
        __library_data_start = .;
        *(.data .data.*)
    } :data
    .bss : {
        *libc.a:*(.bss .bss.*)
        __library_data_end = .;
        *(.bss .bss.* COMMON)
    }
    _end = .;

    /DISCARD/ : { *(.note .note.* .comment .eh_frame) }
}
