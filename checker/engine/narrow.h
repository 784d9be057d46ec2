/* --pin: drops the findings that cannot affect the chosen pins. When in doubt, one is kept. */
#pragma once

#include "checker/engine/finding.h"

/* Leaves the choice in the file's result. Files without components are left as they are. */
void narrow_to_pins(LibraryFile *file, const Document *document, const StrList *patterns);
