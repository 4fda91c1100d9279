/* The link between the kernel and the `latchkey` command: frames on COM1, when the command line says `link`.
 *
 * A frame is LINK_BEGIN, a type, the payload and LINK_END. A payload byte of LINK_ESCAPE or above is sent as
 * LINK_ESCAPE and then the byte XOR LINK_FLIP. LINK_BEGIN also ends an unfinished frame, so a panic can cut in.
 * The host sends nothing before LINK_HELLO. Numbers are in decimal text.
 */
#pragma once

#define LINK_ESCAPE 0xFD
#define LINK_BEGIN  0xFE
#define LINK_END    0xFF
#define LINK_FLIP   0x20

enum link_type {
    /* From the kernel. */
    LINK_HELLO = 'H',   /* the number of CPUs that run */
    LINK_STDOUT = '1',  /* bytes */
    LINK_STDERR = '2',  /* bytes */
    LINK_REPORT = 'R',  /* text for standard error, with marks; a mark may span frames */
    LINK_LISTING = 'L', /* the same, for standard output */
    LINK_WANT = 'W',    /* a program reads: answer, once there is input, with one LINK_INPUT of at most this many */
    LINK_STATUS = 'X',  /* the exit status; power goes off next */

    /* From the host. */
    LINK_INPUT = 'I',     /* bytes; none means the end of the input */
    LINK_INTERRUPT = 'C', /* Ctrl-C */
    LINK_TIMEOUT = 'T',   /* report what every thread is doing, and stop with status 124 */
};

/* A mark stands for an address in a report, which the host can name better than the kernel:
 *
 *     MARK_BEGIN kind address[,more...] space program MARK_PLAIN the kernel's own words MARK_END
 *
 * Addresses are in hex; the program is a module's name, or empty for the kernel. Names that come from programs have
 * their control characters replaced, so they cannot forge a mark.
 */
#define MARK_BEGIN '\001'
#define MARK_PLAIN '\002'
#define MARK_END   '\003'

enum mark_kind {
    MARK_LINE = 'l',     /* an address inside an instruction -> bank.c:14 */
    MARK_FRAME = 'f',    /* the same -> transfer (bank.c:14) */
    MARK_VARIABLE = 'v', /* a static address, then its enum address_kind if it has one -> accounts[0].lock */
    MARK_LOCAL = 's',    /* a stack address, its frame's instruction and ebp, then the kind likewise -> forks[2] */
};
