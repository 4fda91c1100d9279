/* The commands that the shell carries out itself. */
#pragma once

#include "parse.h"

/* Runs or refuses a pipeline that names a built-in command. Returns false, having done nothing, if it names none. */
bool builtin_run(const struct pipeline *pipeline);
