/* One mistake, one message: ties each finding to the one that it follows from. */
#pragma once

#include "checker/engine/finding.h"

/* Sets `cause` in each finding that rests on a part of its model, or on a line, that another has
 * discredited, or that is tied to another. Whether it is then left out is decided later, once
 * settings are known. */
void link_consequences(FileResult *result, Arena *scratch);

/* The part of a model that a keyword's values, or one of its subparameters, belong to. */
unsigned parts_given_by(KeywordId keyword, ParameterId parameter);
