/* Checks the bytes of a file: its kind, its encoding, and characters that IBIS forbids. */
#include "checker/engine/check.h"
#include "checker/engine/finding_extras.h"

RULE(not_ibis, 9001, "file/not-ibis", ERROR, "The file is not IBIS text",
     "It is empty, an archive, a document, a saved web page, a Git LFS pointer, or text with no "
     "keyword (section 3.2). Usually a download or checkout went wrong.",
     .ibischk = "E0050", .file_wide = true, .effect = EFFECT_REFUSAL);
RULE(encoding, 9002, "file/encoding", ERROR,
     "The file has a byte-order mark, or is UTF-16 or UTF-32",
     "IBIS files are 7-bit ASCII (BIRD53; section 3.2). The rest of the file is checked as if it "
     "were ASCII.",
     .ibischk = "E1917", .repairs = REPAIR_ENCODING, .file_wide = true, .effect = EFFECT_REFUSAL);
RULE(character, 9003, "file/character", ERROR, "A character is not printable ASCII",
     "IBIS allows only printable ASCII, tabs and line ends, even in comments (section 3.2). Each "
     "kind of character is reported once, at its first place, and is then read as the ASCII that "
     "it resembles. Ctrl-Z as the very last byte, which ibischk accepts, is a note.",
     .ibischk = "E1917", .repairs = REPAIR_CHARACTERS | REPAIR_CTRL_Z, .file_wide = true,
     .effect = EFFECT_REFUSAL);
RULE(line_ending, 9004, "file/line-ending", ERROR, "A line ends in a carriage return alone",
     "A line ends in LF or CR LF (section 3.2). To most tools a file with bare carriage returns is "
     "one long line.",
     .file_wide = true, .effect = EFFECT_REFUSAL);

static Str place_of_oddity(const Check *check, OddityKind kind) {
    const Source *source = &check->document->source;
    Str rest = str_skip(source->text, source->tallies[kind].first.offset);
    return (Str){rest.start, rest.length > 0};
}

static void check_encoding(Check *check) {
    const Source *source = &check->document->source;
    Str start = {source->text.start, 0};
    Finding *finding = NULL;
    if (source->encoding != ENCODING_UTF8)
        finding =
            report(check, &encoding, start, "the file is saved as UTF-%d, but IBIS is plain ASCII",
                   source->encoding >= ENCODING_UTF32_LE ? 32 : 16);
    else if (source->has_byte_order_mark)
        finding = report(check, &encoding, start,
                         "the file starts with a UTF-8 byte-order mark, but IBIS is plain ASCII");
    if (finding)
        add_help(finding, "save it as ASCII, or run ibislint --fix");
}

static void report_characters(Check *check, OddityKind kind) {
    static const char *const subjects[] = {[ODD_SPACE] = "space",
                                           [ODD_DASH] = "dash",
                                           [ODD_CHARACTER] = "other",
                                           [ODD_CONTROL] = "control"};
    const OddityTally *tally = &check->document->source.tallies[kind];
    Character first = tally->first.character;
    const Lookalike *lookalike = source_lookalike(&check->document->source, first);
    const char *name = lookalike ? lookalike->name : "character";
    Str at = place_of_oddity(check, kind);
    Finding *finding;
    if (kind == ODD_CONTROL)
        finding = report(check, &character, at, "control character 0x%02X is not allowed in IBIS",
                         (unsigned)first.code);
    else if (first.is_legacy)
        finding = report(
            check, &character, at, "byte 0x%02X (%s of a legacy code page%s) is not ASCII",
            (unsigned char)first.bytes.start[0], name, lookalike ? " such as Windows-1252" : "");
    else
        finding =
            report(check, &character, at, "%s U+%04X is not ASCII", name, (unsigned)first.code);
    if (tally->count > 1)
        add_detail(finding, "the file has %zu such characters; this is the first", tally->count);
    if (lookalike && lookalike->spelling[0])
        add_help(finding, "write '%s' instead; in comments and notes, ibislint --fix does so",
                 lookalike->spelling);
    set_repairs(finding, kind == ODD_CONTROL ? 0 : REPAIR_CHARACTERS);
    add_value(finding, "count", (double)tally->count);
    set_subject(finding, str_of(subjects[kind]));
}

static void check_file(Check *check) {
    const Source *source = &check->document->source;
    if (source->foreign) {
        Finding *finding = report(check, &not_ibis, (Str){source->text.start, 0},
                                  "this is not an IBIS file: it is %s", source->foreign);
        if (str_ends_with(str_of(source->foreign), "archive"))
            add_help(finding, "unpack it first");
        return;
    }
    check_encoding(check);
    for (OddityKind kind = ODD_SPACE; kind <= ODD_CONTROL; kind++)
        if (source->tallies[kind].count)
            report_characters(check, kind);
    if (source->tallies[ODD_FINAL_CTRL_Z].count) {
        Finding *finding = report(check, &character, place_of_oddity(check, ODD_FINAL_CTRL_Z),
                                  "the file ends in Ctrl-Z, the end-of-file mark of DOS");
        add_help(finding, "remove it, or run ibislint --fix");
        set_repairs(finding, REPAIR_CTRL_Z);
        if (!source->goes_on_after_ctrl_z) {
            set_severity(finding, NOTE);
            set_ibischk(finding, NULL);
        }
        set_subject(finding, str_of("Ctrl-Z"));
    }
    if (source->tallies[ODD_LINE_END].count)
        add_help(report(check, &line_ending, place_of_oddity(check, ODD_LINE_END),
                        "a carriage return (CR) without a line feed ends this line"),
                 "save the file with LF or CR LF line ends");
}

const RuleSet file_rules = {RULES(&not_ibis, &encoding, &character, &line_ending),
                            .file = check_file};
