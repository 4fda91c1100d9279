/* Who watches the scheduler. */
#include "check/event.h"

void (*event_watcher)(enum scheduler_event event, struct thread *thread);
