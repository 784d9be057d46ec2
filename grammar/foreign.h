/* Recognises what people save under an IBIS name by mistake. Each returns a phrase such as
 * "a ZIP archive", or null for what may be IBIS text. */
#pragma once

#include "grammar/base/str.h"

const char *foreign_binary_kind(Str bytes);
const char *foreign_text_kind(Str text);

/* "a tar archive" and the like; null for anything else. */
const char *foreign_archive_kind(Str bytes);
