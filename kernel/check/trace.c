/* Keeps events in pages that are taken as they are needed: the first half of them in a row, the rest in a ring. */
#include "check/trace.h"

#include "base/string.h"
#include "check/panic.h"
#include "dev/console.h"
#include "mm/heap.h"

enum { EVENTS_PER_PAGE = PAGE_SIZE / sizeof(struct event), MEMORY_SHARE = 8, FRAME_SIZE = 1024, WORD_BYTES_MOST = 5 };

static struct spinlock trace_lock = SPINLOCK_INIT("trace"); /* guards all of this */
static struct {
    struct event **pages;
    uint32_t half;
    uint32_t count;      /* of all events, dropped ones too */
    uint32_t ring_start; /* the oldest that is still in the ring */
    bool is_running;
} trace;

void trace_start(uint32_t limit)
{
    trace.half = MAX(MIN(limit, page_total_count() / MEMORY_SHARE * EVENTS_PER_PAGE) / 2, 1);
    trace.ring_start = trace.half;
    trace.pages = heap_alloc((2 * trace.half / EVENTS_PER_PAGE + 1) * sizeof *trace.pages);
    if (trace.pages == NULL)
        refuse("there is too little memory for a trace");
    trace.is_running = true;
}

/* NULL if memory has run out. */
static struct event *slot_of(uint32_t index)
{
    index = index < trace.half ? index : trace.half + index % trace.half;
    struct event **page = &trace.pages[index / EVENTS_PER_PAGE];
    if (*page == NULL)
        *page = pages_alloc(1);
    return *page != NULL ? *page + index % EVENTS_PER_PAGE : NULL;
}

struct event *trace_add(const struct event *event)
{
    spinlock_acquire(&trace_lock);
    struct event *slot = trace.is_running && trace.count < UINT32_MAX ? slot_of(trace.count++) : NULL;
    if (slot != NULL)
        *slot = *event;
    if (trace.count > trace.ring_start + trace.half)
        trace.ring_start++;
    spinlock_release(&trace_lock);
    return slot;
}

void trace_stop(void)
{
    spinlock_acquire(&trace_lock);
    trace.is_running = false;
    spinlock_release(&trace_lock);
}

void trace_trim(uint32_t step)
{
    while (trace.count > (trace.ring_start > trace.half ? trace.ring_start : 0)) {
        const struct event *last = slot_of(trace.count - 1);
        if (last != NULL && last->step <= step)
            return;
        trace.count--;
    }
}

struct frame {
    uint32_t previous[EVENT_WORDS];
    size_t length;
    uint8_t bytes[FRAME_SIZE];
};

static void frame_flush(struct frame *frame)
{
    if (frame->length > 0)
        console_write((enum link_type)LINK_EVENTS, frame->bytes, frame->length);
    frame->length = 0;
    memset(frame->previous, 0, sizeof frame->previous);
}

/* The link is slow, and most words differ little from one event to the next: see LINK_EVENTS. */
static void frame_add(struct frame *frame, const struct event *event)
{
    uint32_t words[EVENT_WORDS];
    memcpy(words, event, sizeof words);
    if (frame->length + EVENT_WORDS * WORD_BYTES_MOST > sizeof frame->bytes)
        frame_flush(frame);
    for (size_t i = 0; i < EVENT_WORDS; i++) {
        uint32_t difference = words[i] - frame->previous[i];
        uint32_t code = difference << 1 ^ (uint32_t)((int32_t)difference >> 31);
        for (; code >= 0x80; code >>= 7)
            frame->bytes[frame->length++] = (uint8_t)(code | 0x80);
        frame->bytes[frame->length++] = (uint8_t)code;
        frame->previous[i] = words[i];
    }
}

void trace_send(void)
{
    struct frame frame = {0};
    uint32_t dropped = 0;
    trace_stop();
    for (uint32_t index = 0; index < trace.count; index++) {
        if (index == trace.half) {
            dropped += trace.ring_start - index;
            index = trace.ring_start;
        }
        const struct event *event = index < trace.count ? slot_of(index) : NULL;
        bool is_lost = event == NULL || event->kind == 0;
        dropped += is_lost;
        if (dropped > 0 && (!is_lost || index + 1 >= trace.count)) {
            frame_add(&frame, &(struct event){.kind = EVENT_DROPPED, .thread = EVENT_NOBODY, .value = dropped});
            dropped = 0;
        }
        if (!is_lost)
            frame_add(&frame, event);
    }
    frame_flush(&frame);
}
