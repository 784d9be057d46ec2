/* --staged: the models that a commit can affect. */
#pragma once

#include "checker/cli/inputs.h"

typedef struct Commit Commit;

/* Chooses where the run reads all files from, and mounts it: git's index, the commit being pushed,
 * or the work tree. It must be called before any file or configuration is read. */
Commit *commit_open(Configurer *configurer);

/* Adds the changed models, and those that depend on a changed file. */
void commit_add_models(Commit *commit, Inputs *inputs, Library *library);
