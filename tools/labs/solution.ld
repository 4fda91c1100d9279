/* Gathers a student's code and variables, so that the grader can tell them from the kernel's. For `ld -r`. */
SECTIONS
{
    .text 0 : {
        solution_code_start = .;
        *(.text .text.*)
        solution_code_end = .;
    }
    .data 0 : {
        solution_data_start = .;
        *(.data .data.* .bss .bss.* COMMON)
        . = ALIGN(4);
        solution_data_end = .;
    }
    /* An empty table of function names. The host names the frames of a backtrace anyway. */
    .symbols 0 : { LONG(0xFFFFFFFF) }
}
