/* --pin: drops the findings that cannot affect the chosen pins. When in doubt, one is kept. */
#pragma once

#include "checker/engine/finding.h"

void narrow_to_pins(LibraryFile *file, const Document *document, FileResult *result);
