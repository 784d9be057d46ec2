/* Detects a .pkg or .ami file that is written in a language other than IBIS. */
#include "checker/readers/other_language.h"

#include "grammar/ast.h"

enum { HEAD_BYTES = 16 << 10 };

/* VHDL, SystemVerilog, PL/SQL, Tcl, scripts, XML, JSON and macOS installers. */
static const char first_words[] = "package library use context entity module import create define";
static const char *const openings[] = {"--", "//", "/*", "`", "#!", "<?xml", "{", "xar!"};

static bool has_ibis_keyword(Str text) {
    while (text.length) {
        Str line = str_trim(str_next_part(&text, '\n'));
        if (str_starts_with(line, "[IBIS") || str_starts_with(line, "[Define") ||
            str_find(line, "Reserved_Parameters"))
            return true;
    }
    return false;
}

static bool starts_like_other_language(Str text) {
    Str word = NO_STR;
    while (text.length &&
           (!word.length || (word.start[0] == '#' && !str_starts_with(word, "#!")))) {
        Str line = str_next_part(&text, '\n');
        word = str_next_word(&line);
    }
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (str_starts_with(word, openings[i]))
            return true;
    return word_index(first_words, word) >= 0;
}

bool is_in_other_language(const Mounts *mounts, Arena *arena, const char *path) {
    FileKind kind = file_kind_of(str_of(path));
    if (kind != FILE_PKG && kind != FILE_AMI)
        return false;
    Str text = mounts_peek(mounts, arena, path, HEAD_BYTES);
    text = str_skip(text, str_starts_with(text, "\xef\xbb\xbf") ? 3 : 0);
    return starts_like_other_language(text) && !has_ibis_keyword(text);
}
