/* Lays out the kernel at 1 MB, where it both loads and runs. */
OUTPUT_FORMAT("elf32-i386")
ENTRY(_start)

PHDRS
{
    text PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
}

SECTIONS
{
    . = 1M;
    kernel_start = .;

    .text : {
        KEEP(*(.multiboot)) /* loaders look for it in the first 8 KB of the file */
        *(.text .text.*)
    } :text
    kernel_text_end = .;

    /* The table of function names comes after all code, so that adding it moves no function. */
    .rodata : {
        *(.rodata .rodata.*)
        . = ALIGN(4);
        selftests_start = .;
        KEEP(*(SORT(.selftests*)))
        selftests_end = .;
        kernel_symbols = .;
        KEEP(*(.symbols))
        BYTE(0)
    } :text

    . = ALIGN(4K);
    kernel_writable_start = .;
    .data : { *(.data .data.*) } :data
    .bss : { *(.bss .bss.*) *(COMMON) } :data
    kernel_end = .;

    /* A note placed ahead of the code would push the multiboot header out of reach. */
    /DISCARD/ : { *(.note .note.*) *(.comment) *(.eh_frame) }
}
