/* Checks the file as a whole: its lines, its end and its name. */
#include "rules/syntax/whole_file.h"

#include "checker/engine/finding_extras.h"

#include "checker/os/path.h"
#include "rules/ibischk.h"

#include <string.h>

RULE(tab, 9040, "syntax/tab", WARNING, "The file has tab characters",
     "Tabs are legal but discouraged, because a tool that expands them can overrun the line limit "
     "(BIRD78; section 3.2). It is reported once.",
     .ibischk = "W0921", .repairs = REPAIR_TABS, .file_wide = true, .effect = EFFECT_FORM,
     .advice = "Tabs are legal and change no result, but editors and mail programs expand them "
               "differently. Replace them by blanks.");
RULE(long_line, 9041, "syntax/long-line", ERROR, "A line is longer than the version allows",
     "The limit, comments included, is 80 characters up to IBIS 4.0, 120 from 4.1 and 1024 from "
     "7.0 (section 3.2). Some tools drop the rest of the line.",
     .ibischk = "E0905", .help = "use fewer blanks or digits, or move a comment to its own line",
     .effect = EFFECT_REFUSAL);
RULE(truncated, 9042, "syntax/truncated", ERROR, "The file has no [End]",
     "It may have been cut short, so nothing that could have been in the lost part is reported as "
     "missing or undefined. --fix never adds [End].",
     .ibischk = "E0903", .file_wide = true, .effect = EFFECT_REFUSAL);
RULE(last_line, 9044, "syntax/unended-line", NOTE, "The last line has no line end",
     "Every line ends in LF or CR LF (section 3.2). If another file is appended, its first line "
     "becomes a part of this line.",
     .file_wide = true, .effect = EFFECT_FORM,
     .advice = "The last line runs into any file that is joined to it. End the line.");
RULE(file_name, 9043, "syntax/file-name", ERROR,
     "[File Name] is not the file's name, or not a legal one",
     "[File Name] must equal the real name, and may have only letters, digits and a few signs "
     "(sections 3.2 and 4). Before its extension it may have at most 8 characters, 20 in IBIS 3.x, "
     "40 from 4.x, 60 in 7.0 and 256 later. Before 7.0 it is in lower case, with one dot. A real "
     "name that differs only in case is a note, and one that ends in .ibis a warning.",
     .ibischk = "E1013 E1014 E1914", .repairs = REPAIR_FILE_NAME, .file_wide = true,
     .effect = EFFECT_FORM,
     .advice =
         "[File Name] is not the file's name, most often after a download or a rename. No result "
         "changes, but ibischk fails the file, and so may a tool that imports it. Give the file "
         "its name back. A name that is too long or has forbidden characters needs a rename.");

static void check_tabs(Check *check) {
    Str text = check->document->source.text;
    const char *first =
        check->document->source.has_tabs ? memchr(text.start, '\t', text.length) : NULL;
    if (first)
        add_help(
            report(check, &tab, (Str){first, 1}, "the file has tab characters; this is the first"),
            "ibislint --fix replaces them with spaces");
}

static void check_line_lengths(Check *check) {
    int version = check->ast->version;
    size_t limit = version_limit(version, LIMIT_LINE);
    for (Str rest = check->document->source.text;
         check->ast->longest_line > limit && rest.length;) {
        Str line = str_next_part(&rest, '\n');
        while (line.length > limit && str_ends_with(line, "\r"))
            line.length--;
        if (line.length <= limit)
            continue;
        Finding *finding = report(check, &long_line, str_skip(line, limit),
                                  "this line has %zu characters; IBIS %s allows %zu", line.length,
                                  VERSION(version), limit);
        if (line.length <= version_limit(version_generation(version), LIMIT_LINE)) {
            set_severity(finding, WARNING);
            set_ibischk(finding, NULL);
        }
    }
}

static void check_end(Check *check) {
    Str text = check->document->source.text;
    if (check->ast->has_end && !str_ends_with(text, "\n") &&
        !check->document->source.tallies[ODD_FINAL_CTRL_Z].count)
        report(check, &last_line, str_skip(text, text.length - 1), "the last line has no line end");
    if (check->ast->has_end)
        return;
    bool ends_mid_line = !str_ends_with(text, "\n");
    while (text.length &&
           (is_blank(text.start[text.length - 1]) || text.start[text.length - 1] == '\n'))
        text.length--;
    Finding *finding =
        report(check, &truncated, str_skip(text, text.length - 1),
               ends_mid_line ? "the file is truncated: it stops within a line, without [End]"
                             : "the file stops without [End], so it may be truncated");
    add_help(finding,
             "fetch or export it again; add [End] only if you know that nothing is missing");
}

const char *why_no_file_name(Check *check, Str name) {
    for (size_t i = 0; i < name.length; i++)
        if (!is_letter(name.start[i]) && !is_digit(name.start[i]) &&
            !strchr("._^$~!#%&-{})(@'`", name.start[i]))
            return name.start[i] == ' '
                       ? "it has a blank"
                       : arena_format(check->scratch, "it has the character '%c'", name.start[i]);
    return NULL;
}

static bool is_old_style(Check *check, Str name) {
    for (size_t i = 0; i < name.length; i++)
        if (lower_case(name.start[i]) != name.start[i])
            return false;
    return !why_no_file_name(check, name);
}

/* Returns the reason why `name` is not a legal [File Name], or null if it is legal. */
static const char *why_illegal(Check *check, Str name, const char **ibischk) {
    int version = version_generation(check->ast->version);
    const char *extension = arena_format(check->scratch, ".%s", file_kind_name(check->ast->kind));
    size_t longest = version_limit(version, LIMIT_FILE_STEM) + strlen(extension);
    *ibischk = NULL;
    if (str_has(name, '/') || str_has(name, '\\'))
        return "it has a folder part";
    if (!str_ends_with(name, extension))
        return arena_format(check->scratch, "it does not end in %s", extension);
    if (name.length > longest) {
        *ibischk = "E1914";
        return arena_format(check->scratch, "it has %zu characters, and IBIS %s allows %zu",
                            name.length, VERSION(check->ast->version), longest);
    }
    if (version >= 70)
        return name.length == strlen(extension) ? "it has nothing before its extension"
                                                : why_no_file_name(check, name);
    if (str_count(name, '.') != 1) {
        *ibischk = "E1013";
        return "before IBIS 7.0 it has exactly one dot";
    }
    return is_old_style(check, name) ? NULL : "before IBIS 7.0 it is in lower case, without blanks";
}

/* Offers the file's real name as the repair, if that name is legal. Before IBIS 7.0 it is converted
 * to lower case. */
static void offer_repair(Check *check, Finding *finding, Str declared, Str real) {
    if (str_has(declared, '[') && !str_alike(declared, real)) {
        set_repairs(finding, 0); /* a repair would delete what seems to be the next line */
        add_help(finding, "a keyword must start on a new line");
        return;
    }
    char *proper = arena_string(check->scratch, real);
    bool is_plain = true;
    for (char *c = proper; *c; c++) {
        *c = (char)(check->ast->version < 70 ? lower_case(*c) : *c);
        is_plain &= *c > ' ' && *c <= '~' && *c != ast_comment_char_at(check->ast, declared.start);
    }
    /* Never overwrite text in an unknown code page. Such text is detected by its length, which
     * grows when it is restored to UTF-8. */
    Text written = {.arena = check->scratch};
    source_restore(&check->document->source, declared, &written);
    is_plain &= !check->document->source.has_other_script || written.length == declared.length;
    const char *ibischk = NULL;
    const char *obstacle = why_illegal(check, str_of(proper), &ibischk);
    if (!obstacle && is_plain && !str_is_exactly(declared, proper)) {
        set_replacement(finding, proper);
        add_help(finding, "ibislint --fix writes '%s'", proper);
        return;
    }
    set_repairs(finding, 0);
    if (!str_alike(declared, real))
        add_help(finding, "rename the file; its own name cannot be a [File Name], because %s",
                 obstacle ? obstacle : "of its characters");
}

static void report_other_name(Check *check, Str declared, Str real) {
    Finding *finding =
        report(check, &file_name, declared, "[File Name] is %s, but the file is named %s",
               QUOTED(declared), QUOTED(real));
    bool has_long_extension =
        str_ends_with(real, ".ibis") && declared.length + 1 == real.length &&
        str_alike((Str){declared.start, declared.length - 1}, (Str){real.start, real.length - 2});
    if (str_alike(declared, real) || has_long_extension) {
        set_severity(finding, has_long_extension ? WARNING : NOTE);
        add_help(finding, "rename the file to %s", QUOTED(declared));
        set_repairs(finding, 0);
    } else {
        offer_repair(check, set_ibischk(finding, "E1014"), declared, real);
    }
}

static void check_file_name(Check *check) {
    /* ibischk applies this version's limit to later versions too. */
    enum { IBISCHK_STEM_VERSION = 70 };
    const Block *block = block_child(check->ast->root, KW_FILE_NAME);
    if (!block || block->argument.damaged || block->cut_off)
        return;
    Str declared = block_name(block);
    Str real = check->file->is_nameless ? declared : path_name(str_of(check->file->path));
    const char *ibischk = NULL;
    const char *reason = why_illegal(check, declared, &ibischk);
    if (reason && str_alike(declared, real)) {
        Finding *finding = report(check, &file_name, declared, "%s is not a legal [File Name]: %s",
                                  QUOTED(declared), reason);
        set_ibischk(finding, ibischk);
        offer_repair(check, finding, declared, real);
    } else if (!str_equal(declared, real)) {
        report_other_name(check, declared, real);
    }
    size_t stem = declared.length - strlen(file_kind_name(check->ast->kind)) - 1;
    if (!reason && stem > version_limit(IBISCHK_STEM_VERSION, LIMIT_FILE_STEM))
        report_ibischk_refusal(check, declared, REFUSED_LONG_STEM);
}

static void check_file(Check *check) {
    if (check->ast->kind == FILE_AMI || check->document->source.foreign)
        return;
    check_tabs(check);
    check_line_lengths(check);
    check_end(check);
    check_file_name(check);
}

const RuleSet syntax_whole_file_rules = {
    RULES(&tab, &long_line, &truncated, &last_line, &file_name), .file = check_file};
