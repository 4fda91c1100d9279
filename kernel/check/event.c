/* Who watches the kernel. */
#include "check/event.h"

const struct watcher *watcher;
