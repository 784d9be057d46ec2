/* The options, from one table that serves the command line, configuration files and --help. */
#pragma once

#include "checker/engine/rule.h"

typedef enum {
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_QUIET,
    OPTION_STATISTICS,
    OPTION_NO_SUPPRESSED,
    OPTION_SHOW,
    OPTION_FAIL_ON,
    OPTION_SELECT,
    OPTION_IGNORE,
    OPTION_SEVERITY,
    OPTION_QUALITY,
    OPTION_DESCRIBE,
    OPTION_PIN,
    OPTION_MODEL,
    OPTION_RATE,
    OPTION_AGAINST,
    OPTION_CORRELATE,
    OPTION_PIN_LIST,
    OPTION_LIMITS,
    OPTION_ANSWERS,
    OPTION_WRITE_ANSWERS,
    OPTION_BASELINE,
    OPTION_NO_BASELINE,
    OPTION_WRITE_BASELINE,
    OPTION_FIX,
    OPTION_DIFF,
    OPTION_CONFIG,
    OPTION_NO_CONFIG,
    OPTION_EXCLUDE,
    OPTION_GITIGNORE,
    OPTION_STAGED,
    OPTION_STDIN_NAME,
    OPTION_JOBS,
    OPTION_COLOR,
    OPTION_EXPLAIN,
    OPTION_LIST_RULES,
    OPTION_VERSION,
    OPTION_HELP,
    OPTION_COUNT,
} OptionId;

typedef enum {
    COMMAND_LINE_ONLY, /* for example, a configuration file must not be able to cause writes */
    WHOLE_RUN,         /* also allowed in a configuration file, before any section */
    EACH_FILE,
} Reach;

typedef struct {
    const char *name;
    char letter;
    const char *value; /* its name in --help; null for a flag */
    const char *choices;
    Reach reach;
    const char *help;
} Option;

extern const Option options[OPTION_COUNT];

/* An option as it was given. Its value has been checked. */
typedef struct {
    OptionId id;
    const char *value;
} Given;

typedef LIST(Given) GivenList;

/* Returns the last value of an option, or null if it was not given. A flag's value is empty. */
const char *given_value(const GivenList *list, OptionId id);

/* Both raise the arena's escape on invalid input. `where` starts the message: "" or "file:3: ". */
OptionId option_named(Arena *arena, Str name, const char *where, const char *dashes);
Given option_check(Arena *arena, const Catalogue *catalogue, OptionId id, Str value,
                   const char *where);

/* Takes the next entry of a list that is separated by commas. */
Str next_listed(Str *rest);

typedef struct {
    GivenList given;
    StrList paths;
    bool as_ibischk; /* started under a name that begins with "ibischk" */
    bool has_ibischk_flags, numbered, cautions;
    FileKind forced_kind; /* FILE_KINDS unless a flag such as -pkg is given */
} CommandLine;

void command_line_parse(CommandLine *line, Arena *arena, const Catalogue *catalogue, int count,
                        char **arguments);

void options_help(Text *out);
