/* The IBIS definition of each keyword and subparameter. The data is in keywords.def and
 * parameters.def; the lexer, the shape checks and the syntax rules all access it through this
 * header. */
#pragma once

#include "grammar/version.h"

typedef enum {
    KW_NONE, /* also used for an unknown keyword */
#define KEYWORD(id, ...) KW_##id,
#include "grammar/keywords.def"
#undef KEYWORD
    KEYWORD_COUNT,
    KW_ANY_FILE, /* as a parent: the top level of any kind of file */
} KeywordId;

typedef enum {
    P_NONE,
#define PARAMETER(id, ...) P_##id,
#include "grammar/parameters.def"
#undef PARAMETER
    PARAMETER_COUNT,
} ParameterId;

typedef enum {
    FIELD_WORD,
    FIELD_REST, /* the rest of the line, blanks included */
    FIELD_PIN,
    FIELD_NAME, /* the name of a model or signal */
    FIELD_CHOICE,
    FIELD_NUMBER,
    FIELD_NUMBER_OR_NA,
    FIELD_COUNT,
} FieldType;

typedef enum { ANY_SIGN, NOT_NEGATIVE, POSITIVE } Sign;

typedef struct {
    const char *name;
    FieldType type;
    size_t limit; /* in characters; 0 for none */
    const char *unit;
    Sign sign;
    const char *choices;
    int since;
    bool any_case;        /* letter case is ignored in the choices */
    bool limit_is_strict; /* exceeding `limit` is an error even for a number */
    bool sign_is_strict;  /* a wrong sign is an error, not a warning */
    bool exact_heading;   /* ibischk requires the exact letter case in this column's heading */
} FieldSpec;

typedef enum {
    ARGUMENT_NONE,
    ARGUMENT_TEXT,   /* anything, or nothing */
    ARGUMENT_PHRASE, /* a name that may hold blanks */
    ARGUMENT_FIELD,
    ARGUMENT_RANGE, /* typ, min, max */
    ARGUMENT_HEADINGS,
    ARGUMENT_VERSION,
} ArgumentShape;

typedef enum {
    BODY_NONE,
    BODY_PROSE,
    BODY_PARAMETERS,
    BODY_ROWS,
    BODY_WORDS,
    BODY_TABLE,     /* subparameters, then rows of four numbers */
    BODY_TERMINALS, /* subparameters, then numbered terminal lines */
    BODY_MATRIX_ROW,
    BODY_PACKAGE_PINS,
    BODY_BOARD_PATH,
    BODY_STATES,
} BodyShape;

enum { MAX_PARENTS = 6, MAX_COLUMNS = 6 };

typedef struct {
    Str spelling;
    int since;
    KeywordId parents[MAX_PARENTS];
    size_t required_in; /* the keyword is required in this many of its parents, from the first */
    bool repeats;
    bool named;  /* its argument is a name that distinguishes it from its siblings */
    bool closes; /* it ends its parent block, as [End ...] keywords do */
    bool in_header;
    bool allows_trailing_text; /* ibischk accepts extra words on the keyword's line */
    unsigned headings;         /* if not 0, the fixed number of column headings */
    ArgumentShape argument;
    FieldSpec value; /* describes the argument, or a table's typ, min and max */
    BodyShape body;
    unsigned widths; /* bit N is set if a row may have N fields */
    FieldSpec columns[MAX_COLUMNS];
    size_t fewest_rows;
    const char *axis_unit; /* the unit of a table's first column */
    LimitKind most_rows;
} Keyword;

typedef enum {
    SHAPE_FIELD,  /* Name value */
    SHAPE_EQUALS, /* Name = number */
    SHAPE_RANGE,  /* Name typ min max */
    SHAPE_SLOPES, /* Name dV/dt dV/dt dV/dt */
    SHAPE_NAMES,  /* Name word... */
} ParameterShape;

typedef struct {
    Str name;
    int since;
    KeywordId parents[MAX_PARENTS];
    bool required;
    bool any_case;             /* letter case is ignored in the name */
    bool allows_trailing_text; /* ibischk accepts extra words at the end, so only warn */
    bool repeats;
    ParameterShape shape;
    FieldSpec value;
    size_t fewest, most; /* word count for SHAPE_NAMES; `most` is 0 if there is no limit */
} Parameter;

extern const Keyword keywords[KEYWORD_COUNT];
extern const Parameter parameters[PARAMETER_COUNT];

static inline const char *keyword_name(KeywordId id) {
    return keywords[id].spelling.start;
}

static inline const char *parameter_name(ParameterId id) {
    return parameters[id].name.start;
}

static inline bool is_root(KeywordId id) {
    return id >= KW_IBS_FILE && id <= KW_EMS_FILE;
}

Label keyword_label(KeywordId id); /* the keyword with its brackets */
KeywordId keyword_named(Str spelling);
bool keyword_belongs_in(KeywordId id, KeywordId parent);
bool keyword_required_in(KeywordId id, KeywordId parent);

bool parameter_belongs_in(ParameterId id, KeywordId parent);
ParameterId parameter_named(Str name, KeywordId parent);
ParameterId parameter_resembling(Str name, KeywordId parent);
