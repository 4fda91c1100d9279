/* A bounded buffer from the interrupt handler to whoever reads, and line editing for what is typed. */
#include "dev/input.h"

#include "base/macros.h"
#include "base/string.h"
#include "check/event.h"
#include "dev/console.h"
#include "dev/keyboard.h"
#include "dev/uart.h"
#include "sync/sleeplock.h"

#define CONTROL(letter) ((letter) - 'A' + 1)

enum { BUFFER_SIZE = 4096, DELETE = 0x7F };

static struct spinlock buffer_lock = SPINLOCK_INIT("console input"); /* guards the next five, and both devices */
static char buffer[BUFFER_SIZE];
static size_t added, taken; /* counts since boot */
static bool answer_is_due;  /* a LINK_WANT is out */
static bool end_was_sent;   /* and its answer was empty */
static struct waitqueue arrivals = WAITQUEUE_INIT("input");

static struct sleeplock reader_lock = SLEEPLOCK_INIT("console reader"); /* guards the next three */
static char line[BUFFER_SIZE];
static size_t line_length, line_given;
static bool line_is_complete;

static _Atomic enum stop_request stop_request;
_Atomic uint32_t input_stop_count;

static void request_stop(enum stop_request request)
{
    input_stop_count++;
    stop_request = request;
}

bool input_stop_is_requested(void)
{
    return stop_request != STOP_NONE;
}

enum stop_request input_take_stop_request(void)
{
    return __atomic_exchange_n((enum stop_request *)&stop_request, STOP_NONE, __ATOMIC_SEQ_CST);
}

static void add(int byte)
{
    if (added - taken < BUFFER_SIZE)
        buffer[added++ % BUFFER_SIZE] = (char)byte;
}

static void receive_typed(int byte)
{
    if (byte == CONTROL('C'))
        request_stop(STOP_INTERRUPT);
    add(byte);
    waitqueue_wake_all(&arrivals);
}

static void receive_framed(int byte)
{
    static int type, flip; /* the type is LINK_BEGIN until it has arrived */
    static bool is_empty;
    if (byte == LINK_BEGIN || type == LINK_BEGIN) {
        type = byte;
        is_empty = true;
    } else if (byte == LINK_ESCAPE) {
        flip = LINK_FLIP;
    } else if (byte != LINK_END && type == LINK_INPUT) {
        add(byte ^ flip);
        flip = 0;
        is_empty = false;
    } else if (byte == LINK_END && type == LINK_INPUT) {
        answer_is_due = false;
        end_was_sent = is_empty;
        waitqueue_wake_all(&arrivals);
    } else if (byte == LINK_END && (type == LINK_INTERRUPT || type == LINK_TIMEOUT)) {
        request_stop(type == LINK_INTERRUPT ? STOP_INTERRUPT : STOP_TIMEOUT);
    }
}

void input_interrupt(void)
{
    spinlock_acquire(&buffer_lock);
    for (int byte; (byte = keyboard_read()) >= 0;)
        if (!console_is_linked)
            receive_typed(byte);
    for (int byte;;) {
        if (!console_is_linked && added - taken == BUFFER_SIZE) {
            uart_listen(false); /* the rest waits outside until there is room */
            break;
        }
        if ((byte = uart_read()) < 0)
            break;
        (console_is_linked ? receive_framed : receive_typed)(byte);
    }
    spinlock_release(&buffer_lock);
}

/* The host sends only what is asked for, so the buffer cannot overflow, and input that nobody reads stays unread. */
static int read_framed(char *to, size_t size)
{
    int result = 0;
    spinlock_acquire(&buffer_lock);
    if (added == taken && !answer_is_due && !end_was_sent) {
        answer_is_due = true;
        spinlock_release(&buffer_lock);
        console_printf(LINK_WANT, "%zu", MIN(size, (size_t)BUFFER_SIZE));
        spinlock_acquire(&buffer_lock);
    }
    while (answer_is_due && result == 0)
        result = waitqueue_sleep(&arrivals, &buffer_lock, NO_DEADLINE);
    if (result == 0)
        end_was_sent = false;
    for (; result >= 0 && (size_t)result < size && taken != added; result++)
        to[result] = buffer[taken++ % BUFFER_SIZE];
    spinlock_release(&buffer_lock);
    return result;
}

static int take_typed(void)
{
    int result = 0;
    spinlock_acquire(&buffer_lock);
    while (added == taken && result == 0)
        result = waitqueue_sleep(&arrivals, &buffer_lock, NO_DEADLINE);
    if (result == 0) {
        result = (unsigned char)buffer[taken++ % BUFFER_SIZE];
        uart_listen(true);
    }
    spinlock_release(&buffer_lock);
    return result;
}

static void edit_line(char typed)
{
    static char previous;
    bool ends_crlf = typed == '\n' && previous == '\r';
    previous = typed;
    if (ends_crlf)
        return;
    if (typed == '\b' || typed == DELETE) {
        if (line_length > 0) {
            line_length--;
            console_write(LINK_STDOUT, "\b \b", 3);
        }
    } else if (typed == CONTROL('C')) {
        line_length = 0;
        console_write(LINK_STDOUT, "^C\n", 3);
    } else if (typed == CONTROL('D')) {
        line_is_complete = true;
    } else {
        char character = typed == '\r' ? '\n' : typed;
        line[line_length++] = character;
        line_is_complete = character == '\n' || line_length == sizeof line;
        console_write(LINK_STDOUT, &character, 1);
    }
}

static int read_typed(char *to, size_t size)
{
    while (!line_is_complete) {
        int typed = take_typed();
        if (typed < 0)
            return typed;
        edit_line((char)typed);
    }
    size_t length = MIN(size, line_length - line_given);
    memcpy(to, line + line_given, length);
    line_given += length;
    if (line_given == line_length) {
        line_given = line_length = 0;
        line_is_complete = false;
    }
    return (int)length;
}

int input_read(char *to, size_t size)
{
    if (RARELY(watcher != NULL) && watcher->input != NULL)
        return watcher->input(to, size);
    int result = sleeplock_acquire_until(&reader_lock, NO_DEADLINE);
    if (result < 0)
        return result;
    result = console_is_linked ? read_framed(to, size) : read_typed(to, size);
    sleeplock_release(&reader_lock);
    return result;
}
