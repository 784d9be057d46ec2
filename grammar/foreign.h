/* Recognises other kinds of file that were saved under an IBIS name by mistake. Each function
 * returns a phrase such as "a ZIP archive", or null if the content may be IBIS text. */
#pragma once

#include "grammar/base/str.h"

const char *foreign_binary_kind(Str bytes);
const char *foreign_text_kind(Str text);

/* Returns a phrase such as "a tar archive", or null if the bytes are not an archive. */
const char *foreign_archive_kind(Str bytes);
