/* Decides whether the settings exclude a file. The result does not depend on how it was found. */
#pragma once

#include "checker/cli/config.h"

/* `path` is absolute. */
bool is_excluded(Configurer *configurer, Str path, bool is_folder);
