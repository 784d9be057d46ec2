/* Reads an attached file, or only its first bytes. */
#include "checker/readers/attachment.h"

#include "checker/os/path.h"
#include "grammar/base/limits.h"
#include "grammar/source.h"

Str attachment_read(const Mounts *mounts, Arena *arena, const char *path, size_t head) {
    Content content;
    ReadPlan plan = {
        .most = head ? head : MAX_FILE_BYTES, .head_only = head != 0, .padding = SOURCE_PADDING};
    const char *error = mounts_read(mounts, arena, path, plan, &content);
    if (error)
        escape_raise(arena->escape, "cannot read %s: %s", path_name(str_of(path)).start, error);
    content.bytes[content.size] = '\0';
    Str text = {content.bytes, content.size};
    return str_starts_with(text, "\xef\xbb\xbf") ? str_skip(text, 3) : text;
}
