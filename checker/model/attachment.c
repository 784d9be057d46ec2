/* Reads the head of an attached file, and the port count of a Touchstone file. */
#include "checker/model/attachment.h"

#include "checker/os/path.h"
#include "grammar/base/limits.h"

#include <string.h>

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

size_t touchstone_ports_by_name(Str name) {
    if (!str_ends_with(name, "p"))
        return 0;
    size_t ports = 0;
    size_t scale = 1;
    for (name.length--; name.length && is_digit(name.start[name.length - 1]) && scale <= 1000;
         name.length--, scale *= 10)
        ports += scale * (size_t)(name.start[name.length - 1] - '0');
    return str_ends_with(name, ".s") ? ports : 0;
}

/* Nothing at all is minus infinity in decibels. */
static bool is_touchstone_number(Str word) {
    return is_known(number_of(word)) || word_index("-inf inf +inf -infinity", word) >= 0;
}

/* A frequency point of version 1 has 1 + 2 N N numbers. It starts on a line with an odd count of
 * them and goes on over lines with even counts. */
size_t touchstone_ports(const Mounts *mounts, Arena *arena, const char *path) {
    enum { HEAD = 16 << 20, MOST_PORTS = 100000 };
    size_t numbers = 0;
    for (Str rest = attachment_read(mounts, arena, path, HEAD); rest.length;) {
        Str line = str_next_part(&rest, '\n');
        Str words = str_trim(str_next_part(&line, '!'));
        if (str_starts_with(words, "[Number of Ports]")) {
            double ports = number_of(str_trim(str_skip(words, strlen("[Number of Ports]"))));
            return ports >= 1 && ports <= MOST_PORTS ? (size_t)ports : 0;
        }
        size_t count = 0;
        while (is_touchstone_number(str_next_word(&words)))
            count++;
        if (numbers && count % 2)
            break;
        numbers += count;
    }
    size_t ports = (size_t)lround(sqrt((double)numbers / 2));
    return numbers == 1 + 2 * ports * ports ? ports : 0;
}
