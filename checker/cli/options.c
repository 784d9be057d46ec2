/* The table of options, its parser and --help. */
#include "checker/cli/options.h"

#include "checker/os/path.h"
#include "checker/report/formats.h"
#include "checker/report/rule_help.h"
#include "grammar/base/suggest.h"

#include <string.h>

enum { MAX_JOBS = 256 };
enum { MIN_RATE = 50000 }; /* a lower value is probably in Mb/s with the 'M' left out */

const Option options[OPTION_COUNT] = {
    [OPTION_FORMAT] =
        {"format", 0, "FORMAT", format_names, WHOLE_RUN,
         "text (default), gcc, json, sarif, junit, github,\ngitlab, html, csv or ibischk"},
    [OPTION_OUTPUT] = {"output", 'o', "FILE", NULL, COMMAND_LINE_ONLY, "write the report to FILE"},
    [OPTION_QUIET] = {"quiet", 'q', NULL, NULL, COMMAND_LINE_ONLY,
                      "print the findings, and no summary or hints"},
    [OPTION_STATISTICS] = {"statistics", 0, NULL, NULL, COMMAND_LINE_ONLY,
                           "also count the findings of each rule"},
    [OPTION_NO_SUPPRESSED] = {"no-suppressed", 0, NULL, NULL, COMMAND_LINE_ONLY,
                              "leave waived and baselined findings out of\nSARIF and JSON"},
    [OPTION_SHOW] = {"show", 0, "SEVERITY", "note warning error", EACH_FILE,
                     "least severity listed: note, warning or error"},
    [OPTION_FAIL_ON] = {"fail-on", 0, "SEVERITY", "note warning error never", EACH_FILE,
                        "least severity that fails the run, or never;\nthe default is error"},
    [OPTION_SELECT] = {"select", 0, "RULES", NULL, EACH_FILE,
                       "report only these rules or families"},
    [OPTION_IGNORE] = {"ignore", 0, "RULES", NULL, EACH_FILE, "do not report these"},
    [OPTION_SEVERITY] = {"severity", 0, "RULE=SEVERITY", NULL, EACH_FILE,
                         "give a rule or family another severity"},
    [OPTION_QUALITY] = {"quality", 0, "LEVEL", "0 1 2 3 4", EACH_FILE,
                        "also require this IBIS Quality level, 1 to 4"},
    [OPTION_DESCRIBE] =
        {"describe", 0, NULL, NULL, COMMAND_LINE_ONLY,
         "also list the components, and each model's\nimpedance, edges and highest bit rate"},
    [OPTION_PIN] = {"pin", 0, "NAME", NULL, COMMAND_LINE_ONLY,
                    "describe this pin or signal, and report only\nwhat can affect it; a glob, and "
                    "repeatable"},
    [OPTION_MODEL] =
        {"model", 0, "GLOB", NULL, COMMAND_LINE_ONLY,
         "report only these models, or with --pin only\nthese of its models; repeatable"},
    [OPTION_RATE] = {"rate", 0, "RATE", NULL, COMMAND_LINE_ONLY,
                     "warn of waveforms that are too long for this\nbit rate, such as 3200M"},
    [OPTION_AGAINST] = {"against", 0, "OLD", NULL, COMMAND_LINE_ONLY,
                        "also compare with an earlier release: a file,\na folder or a zip"},
    [OPTION_CORRELATE] =
        {"correlate", 0, "RUNS", NULL, EACH_FILE,
         "also compare models with the SPICE or\noscilloscope waveforms that the table RUNS lists"},
    [OPTION_PIN_LIST] = {"pin-list", 0, "[PART=]FILE", NULL, EACH_FILE,
                         "also compare [Pin] with the pin list FILE; of\nthe component PART, or "
                         "the one that fits best"},
    [OPTION_LIMITS] = {"limits", 0, "FILE", NULL, EACH_FILE,
                       "also check the data sheet's limits in FILE"},
    [OPTION_ANSWERS] = {"answers", 0, "FILE", NULL, EACH_FILE,
                        "take people's answers to the quality checks"},
    [OPTION_WRITE_ANSWERS] =
        {"write-answers", 0, "FILE", NULL, COMMAND_LINE_ONLY,
         "add the quality checks that are left for a\nperson to the table FILE"},
    [OPTION_BASELINE] = {"baseline", 0, "FILE", NULL, EACH_FILE,
                         "report only findings that are not in FILE"},
    [OPTION_NO_BASELINE] = {"no-baseline", 0, NULL, NULL, COMMAND_LINE_ONLY,
                            "use no baseline, even if one is configured"},
    [OPTION_WRITE_BASELINE] = {"write-baseline", 0, "FILE", NULL, COMMAND_LINE_ONLY,
                               "accept today's findings into FILE"},
    [OPTION_FIX] = {"fix", 0, NULL, NULL, COMMAND_LINE_ONLY, "make the safe, mechanical repairs"},
    [OPTION_DIFF] = {"diff", 0, NULL, NULL, COMMAND_LINE_ONLY,
                     "show those repairs as a patch instead"},
    [OPTION_CONFIG] = {"config", 0, "FILE", NULL, COMMAND_LINE_ONLY,
                       "use FILE instead of the nearest .ibislintrc"},
    [OPTION_NO_CONFIG] = {"no-config", 0, NULL, NULL, COMMAND_LINE_ONLY,
                          "use no configuration file"},
    [OPTION_EXCLUDE] = {"exclude", 0, "GLOB", NULL, EACH_FILE,
                        "skip matching files, even if they are named"},
    [OPTION_GITIGNORE] = {"gitignore", 0, NULL, NULL, COMMAND_LINE_ONLY,
                          "in folders, skip what git ignores"},
    [OPTION_STAGED] = {"staged", 0, NULL, NULL, COMMAND_LINE_ONLY,
                       "check the models that the changes staged in git\ncan affect"},
    [OPTION_STDIN_NAME] = {"stdin-name", 0, "NAME", NULL, COMMAND_LINE_ONLY,
                           "treat standard input as the file NAME"},
    [OPTION_JOBS] = {"jobs", 'j', "N", NULL, WHOLE_RUN,
                     "check N files at once; default: one per core"},
    [OPTION_COLOR] = {"color", 0, "WHEN", "auto always never", WHOLE_RUN,
                      "auto (default; honours NO_COLOR), always or never"},
    [OPTION_EXPLAIN] = {"explain", 0, "RULE", NULL, COMMAND_LINE_ONLY,
                        "explain a rule, family, message number\nor quality check"},
    [OPTION_LIST_RULES] = {"list-rules", 0, NULL, NULL, COMMAND_LINE_ONLY, "list all rules"},
    [OPTION_VERSION] = {"version", 'V', NULL, NULL, COMMAND_LINE_ONLY, "show the version"},
    [OPTION_HELP] = {"help", 'h', NULL, NULL, COMMAND_LINE_ONLY, "show this help"},
};

const char *given_value(const GivenList *list, OptionId id) {
    const char *value = NULL;
    FOR_EACH (const Given, given, *list)
        value = given->id == id ? given->value : value;
    return value;
}

Str next_listed(Str *rest) {
    return str_trim(str_next_part(rest, ','));
}

static const char *did_you_mean(Arena *arena, const char *dashes, Str suggestion) {
    return suggestion.length
               ? arena_format(arena, "; did you mean '%s%s'?", dashes, PLAIN(suggestion))
               : "";
}

OptionId option_named(Arena *arena, Str name, const char *where, const char *dashes) {
    Suggestion suggestion = suggestion_for(name);
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (str_is_exactly(name, options[id].name))
            return id;
        suggestion_offer(&suggestion, str_of(options[id].name));
    }
    escape_raise(arena->escape, "%sunknown %s '%s%s'%s", where, dashes[0] ? "option" : "key",
                 dashes, PLAIN(name), did_you_mean(arena, dashes, suggestion.best));
}

static void check_choice(Arena *arena, const Option *option, const char *choices, Str value,
                         const char *where) {
    if (!is_listed_exactly(choices, value))
        escape_raise(arena->escape, "%s%s cannot be %s; it must be %s%s", where, option->name,
                     QUOTED(value), CHOICES(choices),
                     did_you_mean(arena, "", suggest_among(value, choices)));
}

static void check_selectors(Arena *arena, const Catalogue *catalogue, OptionId id, Str list,
                            const char *where) {
    while (list.length) {
        Str entry = next_listed(&list);
        Str selector = id == OPTION_SEVERITY ? str_trim(str_next_part(&entry, '=')) : entry;
        if (id == OPTION_EXPLAIN && quality_check_named(arena, selector))
            continue;
        if (id == OPTION_EXPLAIN && is_message_number(selector)) {
            if (!help_knows_number(catalogue, selector))
                escape_raise(arena->escape,
                             "no known rule corresponds to the message %s; see --list-rules",
                             QUOTED(selector));
        } else if (!catalogue_knows(catalogue, selector)) {
            const char *hint = did_you_mean(arena, "", catalogue_suggest(catalogue, selector));
            escape_raise(arena->escape, "%s%s is not a rule or a family of rules%s", where,
                         QUOTED(selector), hint[0] ? hint : "; see --list-rules");
        }
        if (id == OPTION_SEVERITY)
            check_choice(arena, &options[id], options[OPTION_SHOW].choices, str_trim(entry), where);
    }
}

/* "1600 Mb/s", "1600MT/s" and "1600mbps" all become 1600M. In these units 'm' is never milli. */
static const char *plain_rate(Arena *arena, Str written) {
    Text plain = {.arena = arena};
    Str rest = str_next_part(&written, '/');
    while (rest.length)
        text_add_str(&plain, str_next_word(&rest));
    Str letters = number_suffix(text_str(&plain));
    const char *scale = letters.length > 1 ? strchr("kKmMgG", letters.start[0]) : NULL;
    if (!scale || (written.length && !str_starts_with(str_trim(written), "s")))
        return written.length && letters.length > 1 ? "" : text_string(&plain);
    bool is_frequency = str_is(str_skip(letters, 1), "Hz");
    plain.length -= letters.length;
    text_add_char(&plain, (char)(lower_case(*scale) == 'k'   ? 'k'
                                 : lower_case(*scale) == 'm' ? 'M'
                                                             : 'G'));
    text_add(&plain, is_frequency ? "Hz" : "");
    return text_string(&plain);
}

Given option_check(Arena *arena, const Catalogue *catalogue, OptionId id, Str value,
                   const char *where) {
    const Option *option = &options[id];
    Given given = {id, arena_string(arena, value)};
    if (id == OPTION_RATE)
        given.value = plain_rate(arena, value);
    double number = number_of(str_of(given.value));
    if (option->value && !value.length)
        escape_raise(arena->escape, "%s%s needs a value (%s)", where, option->name, option->value);
    if (option->choices)
        check_choice(arena, option, option->choices, value, where);
    if (id == OPTION_SELECT || id == OPTION_IGNORE || id == OPTION_SEVERITY || id == OPTION_EXPLAIN)
        check_selectors(arena, catalogue, id, value, where);
    if (id == OPTION_RATE && !(number >= MIN_RATE))
        escape_raise(arena->escape,
                     "%srate cannot be %s; it is in bits per second, such as 3200M or 3.2G", where,
                     QUOTED(value));
    if (id == OPTION_JOBS &&
        !(number >= 1 && number <= MAX_JOBS && is_whole(number) && !number_suffix(value).length))
        escape_raise(arena->escape, "%sjobs cannot be %s; it is a number from 1 to %d", where,
                     QUOTED(value), MAX_JOBS);
    return given;
}

static bool take_ibischk_flag(CommandLine *line, Str word) {
    FileKind kind = FILE_PKG;
    while (kind < FILE_KINDS && !str_is_exactly(word, file_kind_name(kind)))
        kind++;
    if (kind < FILE_KINDS)
        line->forced_kind = kind;
    else if (str_is_exactly(word, "caution"))
        line->cautions = true;
    else if (str_is_exactly(word, "numbered"))
        line->numbered = true;
    else
        return false;
    line->has_ibischk_flags = true;
    return true;
}

/* "-output x" would otherwise be -o with the value "utput". */
static void refuse_single_dash(Arena *arena, Str argument) {
    enum { MIN_LETTERS = 3 };
    Str rest = str_skip(argument, 1);
    const char *name = arena_string(arena, str_next_part(&rest, '='));
    for (OptionId id = 0; strlen(name) >= MIN_LETTERS && id < OPTION_COUNT; id++)
        if (str_starts_with(str_of(options[id].name), name))
            escape_raise(arena->escape, "unknown option '-%s'; did you mean '--%s'?", name,
                         options[id].name);
}

/* Splits "--name=value" or "-jN". `attached` stays null if the argument contains no value. */
static OptionId split_option(Arena *arena, Str argument, const char **attached) {
    if (str_starts_with(argument, "--")) {
        Str rest = str_skip(argument, 2);
        bool has_value = str_has(rest, '=');
        Str name = str_next_part(&rest, '=');
        *attached = has_value ? rest.start : NULL;
        return option_named(arena, name, "", "--");
    }
    refuse_single_dash(arena, argument);
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (options[id].letter == argument.start[1]) {
            *attached = argument.length > 2 ? argument.start + 2 : NULL;
            return id;
        }
    }
    escape_raise(arena->escape, "unknown option %s; see --help", QUOTED(argument));
}

static char *with_slashes(Arena *arena, const char *path) {
    char *copy = arena_string(arena, str_of(path));
    for (char *c = copy; os_is_windows && *c; c++)
        *c = (char)(*c == '\\' ? '/' : *c);
    return copy;
}

/* pre-commit passes a file name such as -a.ibs without "--" before it. */
static bool is_option(Str argument) {
    return argument.length >= 2 && argument.start[0] == '-' &&
           !(file_kind_of(argument) < FILE_KINDS && os_inspect(argument.start).type == PATH_FILE);
}

static void refuse_together(Arena *arena, const GivenList *given, OptionId one, OptionId other) {
    if (given_value(given, one) && given_value(given, other))
        escape_raise(arena->escape, "--%s and --%s exclude each other", options[one].name,
                     options[other].name);
}

void command_line_parse(CommandLine *line, Arena *arena, const Catalogue *catalogue, int count,
                        char **arguments) {
    *line = (CommandLine){.forced_kind = FILE_KINDS};
    line->as_ibischk =
        count > 0 &&
        str_starts_with(path_name(str_of(with_slashes(arena, arguments[0]))), "ibischk");
    bool only_paths = false;
    for (int i = 1; i < count; i++) {
        Str argument = str_of(with_slashes(arena, arguments[i]));
        if (only_paths || !is_option(argument)) {
            *LIST_ADD(arena, line->paths) = argument;
        } else if (str_is_exactly(argument, "--")) {
            only_paths = true;
        } else if (!take_ibischk_flag(line, str_skip(argument, 1))) {
            const char *value = NULL;
            OptionId id = split_option(arena, argument, &value);
            if (value && !options[id].value)
                escape_raise(arena->escape, "--%s takes no value", options[id].name);
            if (!value)
                value =
                    options[id].value && i + 1 < count ? with_slashes(arena, arguments[++i]) : "";
            Given given = option_check(arena, catalogue, id, str_of(value), "");
            *LIST_ADD(arena, line->given) = given;
        }
    }
    refuse_together(arena, &line->given, OPTION_PIN, OPTION_WRITE_BASELINE);
    refuse_together(arena, &line->given, OPTION_MODEL, OPTION_WRITE_BASELINE);
    refuse_together(arena, &line->given, OPTION_DIFF, OPTION_WRITE_ANSWERS);
    refuse_together(arena, &line->given, OPTION_FIX, OPTION_DIFF);
    refuse_together(arena, &line->given, OPTION_DIFF, OPTION_WRITE_BASELINE);
    refuse_together(arena, &line->given, OPTION_BASELINE, OPTION_NO_BASELINE);
    refuse_together(arena, &line->given, OPTION_CONFIG, OPTION_NO_CONFIG);
}

void options_help(Text *out) {
    enum { HELP_COLUMN = 29 };
    text_add(out,
             "Usage: ibislint [OPTION]... PATH...\n"
             "Check IBIS files (.ibs .pkg .ebd .ami .ims .emd .ems) for syntax and consistency.\n"
             "A PATH is a file, a folder to search, a zip, or - for standard input.\n\n");
    for (const Option *option = options; option < options + OPTION_COUNT; option++) {
        size_t line_start = out->length;
        text_add(out, "  ");
        if (option->letter)
            text_format(out, "-%c, ", option->letter);
        text_format(out, "--%s %s", option->name, option->value ? option->value : "");
        for (Str rest = str_of(option->help); rest.length; line_start = out->length) {
            text_repeat(out, ' ', HELP_COLUMN - (out->length - line_start));
            text_add_str(out, str_next_part(&rest, '\n'));
            text_add_char(out, '\n');
        }
    }
    text_add(out, "\nRULES are rule ids or families with commas between: syntax/tab,order\n"
                  "The flags of ibischk (-caution -numbered -pkg -ebd -ami -ims -emd -ems) are\n"
                  "accepted, and imply --format ibischk.\n\n"
                  "Exit status: 0 passed; 1 findings at or above --fail-on; 2 bad usage, or a\n"
                  "file that could not be checked or written.\n");
}
