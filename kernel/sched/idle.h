/* What a CPU does when no thread is ready. */
#pragma once

/* The body of each CPU's idle thread, which is never in a queue and never leaves its CPU. */
void idle_loop(void *unused);
