/* --staged: the models that a commit can affect. */
#pragma once

#include "checker/cli/inputs.h"

/* Adds them to `inputs`. Finding them takes a check of their own, which uses `library`. */
void staged_add(Inputs *inputs, Configurer *configurer, Library *library);
