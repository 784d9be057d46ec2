/* Follows and checks references from one file to another. */
#include "rules/reference.h"
#include "checker/os/path.h"
#include "checker/readers/attachment.h"
#include "checker/readers/touchstone.h"
#include "grammar/base/limits.h"
#include "grammar/base/suggest.h"
#include "rules/ibischk.h"
#include "rules/syntax/whole_file.h"

#include <string.h>

RULE(
    illegal_path, 9070, "reference/illegal-path", ERROR,
    "A path is absolute, leaves the folder, or has a backslash",
    "A referenced file lies in the folder of the file that names it or, from IBIS 7.0, below it. "
    "The separator is '/', './' and '../' are forbidden, and the name has only letters, digits and "
    "a few signs (section 3.2). A path that leaves the folder, also through a link, is not opened.",
    .effect = EFFECT_REFUSAL);
RULE(
    missing_file, 9071, "reference/missing-file", ERROR, "A referenced file does not exist",
    "The path is relative to the file that it is written in (section 3.2). For a file that ibischk "
    "does not look for, it is a warning.",
    .ibischk = "E1905 E4679 E5204 E5502", .effect = EFFECT_REFUSAL,
    .advice = "A file that the model names is not there, so that part of it will not load. Ship "
              "the whole kit, and check the zip that you ship. Match the name's letter case, which "
              "counts on Linux. Remove the Executable lines of platforms that you do not supply.");
RULE(letter_case, 9072, "reference/letter-case", ERROR,
     "A referenced file's name differs in letter case",
     "The kit works on Windows and fails on Linux, which is a warning. It is an error if the "
     "extension of an IBIS file is not written in lower case (section 3.2). The file is used for "
     "the rest of the check.",
     .effect = EFFECT_REFUSAL);
RULE(wrong_kind, 9073, "reference/wrong-kind", ERROR, "A referenced file is of the wrong kind",
     "Its extension is not the one that the keyword requires, or it is not the Touchstone data "
     "that it should be (section 3.2).",
     .effect = EFFECT_REFUSAL);
RULE(missing_part, 9074, "reference/missing-definition", ERROR,
     "A referenced file does not define the name",
     "The file exists, but has no such component, board, module or subcircuit (section 8.2).",
     .ibischk = "E6079", .effect = EFFECT_REFUSAL);
RULE(cycle, 9075, "reference/cycle", ERROR, "Files refer to each other in a circle",
     "A board or module must not contain itself, and a netlist must not include itself, because "
     "the nesting would never end (section 8.2).",
     .effect = EFFECT_REFUSAL);
RULE(placeholder, 9077, "reference/placeholder", ERROR,
     "A referenced file is empty, or a Git LFS pointer",
     "The real file was never built or fetched. It is an error for a netlist, a Touchstone file or "
     "a parameter tree, which must be read, and otherwise a warning.",
     .effect = EFFECT_REFUSAL);
RULE(port_extension, 9076, "reference/touchstone-extension", WARNING,
     "A Touchstone file's extension disagrees with its data",
     "Many tools take the number of ports from the .sNp extension, and then misread every value.",
     .effect = EFFECT_RESULTS);
RULE(touchstone, 9078, "reference/touchstone", WARNING,
     "A Touchstone file is malformed or cut short",
     "Its option line, its keywords, its numbers, the count of its values and the order of its "
     "frequencies are checked against the Touchstone 2.1 specification, for files of versions 1 "
     "and 2. The first fault of each of these five kinds is given, with its line in that file. The "
     "values themselves are not checked.",
     .help = "export the file again from the tool that made it", .effect = EFFECT_REFUSAL);

static void report_illegal(Check *check, Str written, ReferenceStatus status) {
    static const char *const reasons[] = {
        [REFERENCE_ABSOLUTE] = "is absolute",
        [REFERENCE_BACKSLASH] = "has a backslash",
        [REFERENCE_DOTS] = "has './' or '../'",
        [REFERENCE_LINKED_AWAY] = "is a link that leads out of the folder",
    };
    add_help(report(check, &illegal_path, written, "the path %s %s, so it is not opened",
                    QUOTED(written), reasons[status]),
             "keep the file in or below this file's folder, and name it from there with '/'");
}

/* Reports a file that is empty or a Git LFS pointer, and returns whether it did. This is not used
 * for IBIS files, which get file/not-ibis when they are checked. */
static bool report_placeholder(Check *check, Str written, const char *path, Wanted wanted) {
    static const char pointer[] = "version https://git-lfs";
    Str head =
        attachment_read(check->file->library->mounts, check->scratch, path, sizeof pointer - 1);
    if (head.length && !str_starts_with(head, pointer))
        return false;
    Finding *finding = report(check, &placeholder, written, "the %s %s is %s", wanted.what,
                              QUOTED(written), head.length ? "a Git LFS pointer" : "empty");
    add_help(finding, head.length ? "run 'git lfs pull', or check out with LFS turned on"
                                  : "put the real file in its place");
    set_severity(finding, wanted.may_be_placeholder || wanted.may_lack_circuit ? WARNING : ERROR);
    return true;
}

static bool has_miscased_extension(Str name) {
    if (file_kind_of(name) == FILE_KINDS)
        return false;
    const char *extension = file_kind_name(file_kind_of(name));
    return !str_is_exactly(str_skip(name, name.length - strlen(extension)), extension);
}

static Str extension_of(Str name) {
    while (str_has(name, '.'))
        str_next_part(&name, '.');
    return name;
}

/* A file with an unrelated extension is not a good suggestion, even if its stem is similar. */
static bool has_similar_extension(Str written, Str other) {
    Suggestion suggestion = suggestion_for(extension_of(written));
    return suggestion_offer(&suggestion, extension_of(other));
}

Reference follow_path(Check *check, Str written, Wanted wanted) {
    Reference reference =
        resolver_find(&check->resolver, check->file->path, written, wanted.may_be_folder);
    if (reference.status == REFERENCE_MISSING || reference.status == REFERENCE_NOT_A_FILE) {
        Finding *finding = report(
            check, &missing_file, written, "the %s %s %s", wanted.what, QUOTED(written),
            reference.status == REFERENCE_MISSING ? "does not exist" : "is not a regular file");
        set_ibischk(finding, wanted.ibischk);
        set_severity(finding, wanted.is_optional ? WARNING : ERROR);
        add_help(finding, "put the file there, or correct its name; if the kit does not need it, "
                          "remove the reference to it");
        if (has_similar_extension(written, reference.similar))
            suggest(finding, reference.similar);
    } else if (reference.status != REFERENCE_FOUND) {
        report_illegal(check, written, reference.status);
    } else if (reference.case_differs) {
        Finding *finding = report(check, &letter_case, written,
                                  "%s is named %s on disk, which differs in letter case",
                                  QUOTED(written), QUOTED(str_of(reference.relative)));
        add_help(finding, "make the two agree, or the kit fails on Linux");
        set_severity(finding, has_miscased_extension(written) ? ERROR : WARNING);
    } else if (!wanted.may_be_folder && file_kind_of(written) == FILE_KINDS &&
               report_placeholder(check, written, reference.path, wanted)) {
        reference.path = NULL;
    } else if (why_no_file_name(check, path_name(written)) && !wanted.may_have_any_name &&
               check->ast->kind != FILE_AMI) {
        report(check, &illegal_path, written, "IBIS does not allow the file name %s: %s",
               QUOTED(written), why_no_file_name(check, path_name(written)));
    } else if (str_has(written, '/') && check->ast->version < 70 && check->ast->kind != FILE_AMI) {
        report(check, &illegal_path, written,
               "a path into a subfolder needs IBIS 7.0, but this file declares %s",
               VERSION(check->ast->version));
    }
    return reference;
}

const LibraryFile *follow_file(Check *check, Str written, const char *kinds, Wanted wanted) {
    FileKind kind = file_kind_of(written);
    if (kind == FILE_KINDS || word_index(kinds, str_of(file_kind_name(kind))) < 0) {
        report(check, &wrong_kind, written, "the %s %s must have the extension %s", wanted.what,
               QUOTED(written), CHOICES(kinds));
        return NULL;
    }
    Reference reference = follow_path(check, written, wanted);
    const LibraryFile *file = reference.path ? check_open(check, reference, kind, true) : NULL;
    return file && file->parsed && file->outlines.complete ? file : NULL;
}

/* A search for `goal` among the boards or modules that another one contains. */
typedef struct {
    Check *check;
    const Block *goal;
    Map visited;
} Search;

static bool contains_goal(Search *search, const LibraryFile *file, Str name, size_t depth) {
    Check *check = search->check;
    const Block *assembly =
        file->document ? document_block(file->document, search->goal->keyword, name) : NULL;
    if (!assembly || assembly == search->goal)
        return assembly != NULL;
    if (!set_add(check->scratch, &search->visited,
                 str_of(arena_format(check->scratch, "%s %s", file->path, PLAIN(name)))))
        return false;
    if (depth == MAX_REFERENCE_CHAIN)
        escape_raise(check->arena->escape,
                     "boards or modules contain each other more than %d deep, which is the limit",
                     MAX_REFERENCE_CHAIN);
    const Block *parts =
        block_child(assembly, assembly->keyword == KW_BOARD ? KW_DESIGNATOR_MAP : KW_EMD_PARTS);
    FOR_EACH_ROW (row, parts) {
        if (file_kind_of(row_word(row, 1)) != file->kind)
            continue;
        Reference reference = resolver_find(&check->resolver, file->path, row_word(row, 1), false);
        if (!reference.path)
            continue;
        LibraryFile *inner =
            library_file(file->library, check->scratch, reference.path, file->kind);
        library_parse(inner);
        if (contains_goal(search, inner, row_word(row, 2), depth + 1))
            return true;
    }
    return false;
}

const Outline *follow_part(Check *check, const Row *row, const char *kinds) {
    Str name = row_word(row, 2);
    const LibraryFile *file = follow_file(
        check, row_word(row, 1), kinds,
        (Wanted){.what = "file", .ibischk = check->ast->kind == FILE_EBD ? "E1905" : NULL});
    const Outline *outline = file ? outline_named(&file->outlines, name, false) : NULL;
    if (file && !outline) {
        Finding *finding = report(check, &missing_part, name, "%s does not define %s",
                                  PLAIN(row_word(row, 1)), QUOTED(name));
        Suggestion suggestion = suggestion_for(name);
        if (may_suggest(check, file->outlines.all.count))
            FOR_EACH (const Outline, other, file->outlines.all)
                suggestion_offer(&suggestion, other->name);
        suggest(finding, suggestion.best);
        set_ibischk(finding, NULL);
    }
    Search search = {.check = check, .goal = ast_block_at(check->ast, name.start)->parent};
    if (outline && file->kind == check->file->kind && contains_goal(&search, file, name, 0))
        report(check, &cycle, name, "%s contains itself, by way of %s in %s",
               QUOTED(block_name(search.goal)), QUOTED(name), PLAIN(row_word(row, 1)));
    return outline;
}

static void *collect_pins(Arena *arena, const void *outline) {
    Map *pins = NEW(arena, Map);
    FOR_EACH (const Str, pin, ((const Outline *)outline)->pins)
        set_add(arena, pins, *pin);
    return pins;
}

const Map *outline_pins(Check *check, const Outline *outline) {
    return library_once(check->file->library, check->scratch, address_key(&outline), collect_pins,
                        outline);
}

const Subcircuit *follow_subcircuit(Check *check, Str file, Str name, Wanted wanted) {
    Reference reference = follow_path(check, file, wanted);
    if (!reference.path)
        return NULL;
    bool is_new = false;
    Netlist *netlist =
        check_remember(check, arena_format(check->scratch, "netlist %s", reference.path),
                       sizeof(Netlist), &is_new);
    if (is_new)
        netlist_read(netlist, &check->resolver, reference.path);
    if (is_new && netlist->problem)
        set_severity(report(check, netlist->has_cycle ? &cycle : &missing_file, file, "%s %s",
                            PLAIN(file), netlist->problem),
                     wanted.may_lack_circuit ? WARNING : ERROR);
    const Subcircuit *subcircuit = netlist_find(netlist, check->scratch, name);
    if (!subcircuit && (!netlist->problem || netlist->has_cycle)) {
        Finding *finding =
            report(check, &missing_part, name, "%s does not define the subcircuit %s", PLAIN(file),
                   QUOTED(name));
        Suggestion suggestion = suggestion_for(name);
        if (may_suggest(check, netlist->subcircuits.count))
            FOR_EACH (Subcircuit *const, other, netlist->subcircuits)
                suggestion_offer(&suggestion, (*other)->name);
        suggest(finding, suggestion.best);
        set_severity(finding, wanted.may_lack_circuit ? WARNING : ERROR);
        set_ibischk(
            finding,
            NUMBER_FOR(ast_block_at(check->ast, name.start)->keyword, [KW_INTERCONNECT_MODEL] =
                                                                          "E6079"));
    }
    return subcircuit;
}

static void report_touchstone_faults(Check *check, Str file, const Touchstone *read) {
    static const char *const subjects[TOUCHSTONE_ASPECTS] = {"options", "keywords", "numbers",
                                                             "counts", "frequencies"};
    for (TouchstoneAspect aspect = 0; aspect < TOUCHSTONE_ASPECTS; aspect++) {
        const TouchstoneFault *fault = &read->faults[aspect];
        if (!fault->message)
            continue;
        Finding *finding = report(check, &touchstone, file, "%s:%zu: %s", PLAIN(file), fault->line,
                                  fault->message);
        add_value(finding, "touchstone_line", (double)fault->line);
        set_subject(finding, str_of(subjects[aspect]));
    }
    if (read->has_cr_line_endings)
        report_ibischk_refusal(check, file, REFUSED_CARRIAGE_RETURNS);
}

size_t follow_touchstone(Check *check, Str file) {
    Reference reference = follow_path(check, file, (Wanted){.what = "Touchstone file"});
    if (!reference.path)
        return 0;
    bool is_new = false;
    size_t *ports =
        check_remember(check, arena_format(check->scratch, "touchstone %s", reference.path),
                       sizeof(size_t), &is_new);
    if (!is_new)
        return *ports;
    Touchstone read = touchstone_read(check->file->library->mounts, check->scratch, reference.path);
    *ports = read.ports;
    if (*ports)
        report_touchstone_faults(check, file, &read);
    size_t by_name = touchstone_ports_by_name(file);
    if (!*ports)
        report(check, &wrong_kind, file,
               "%s is not Touchstone data: its first frequency point fits no number of ports",
               QUOTED(file));
    else if (by_name && by_name != *ports)
        report(check, &port_extension, file,
               "the extension of %s says %zu ports, but its data has %zu", QUOTED(file), by_name,
               *ports);
    return *ports;
}

const RuleSet reference_rules = {.rules = RULES(&illegal_path, &missing_file, &letter_case,
                                                &wrong_kind, &missing_part, &cycle, &placeholder,
                                                &port_extension, &touchstone)};
