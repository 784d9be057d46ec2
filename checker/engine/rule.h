/* The declaration of a rule. Each rule is declared once, beside its check. The help texts and the
 * manual's tables are generated from these declarations. */
#pragma once

#include "checker/model/document.h"
#include "checker/physics/circuit.h"

typedef enum { NOTE, WARNING, ERROR, NEVER } Severity;

const char *severity_name(Severity severity);
bool severity_named(Str name, Severity *severity);

/* What --fix can do about a finding. */
enum {
    REPAIR_ENCODING = 1 << 0,
    REPAIR_CHARACTERS = 1 << 1,
    REPAIR_CTRL_Z = 1 << 2,
    REPAIR_TABS = 1 << 3,
    REPAIR_FILE_NAME = 1 << 4,
    REPAIR_SPELLING = 1 << 5,
};

/* What a finding means to someone who simulates with the file, the worst first. */
typedef enum {
    NO_EFFECT_GIVEN,
    EFFECT_RESULTS,
    EFFECT_REFUSAL,
    EFFECT_TIMING,
    EFFECT_FORM,
    EFFECTS
} Effect;

typedef struct {
    const char *key, *title, *heading, *meaning;
} EffectWords;

extern const EffectWords effect_words[EFFECTS];

typedef struct {
    int number; /* our own number, for -numbered; like the id, it never changes */
    const char *id;
    Severity severity; /* the highest that it gives */
    const char *summary;
    const char *explanation;
    Effect effect;
    const char *advice;  /* for a common finding: its effect on a simulation, and how to fix it */
    const char *help;    /* how to fix it; the default for findings without add_help() */
    const char *ibischk; /* the corresponding ibischk messages: "W1503 E1503" */
    const char *quality; /* the IBIS Quality checks that it decides: "5.4.4" */
    const char *size;    /* the value that measures a fault: "a", a ratio "a/b" or a gap "a-b" */
    unsigned repairs;
    bool file_wide;      /* reported once for a file, so the fingerprint has no place */
    bool once_per_table; /* the row that a finding points to is only an example, and not its site */
    bool each_corner;    /* each corner of a value gets its own finding, and so is a site */
    bool needs_referrer; /* reported only when another file refers to this one */
    bool needs_earlier;  /* the rule runs only under --against */
    bool needs_rate;     /* the rule runs only under --rate */
    bool needs_runs;     /* the rule runs only under --correlate */
    bool needs_pin_list, needs_limits, needs_answers; /* it runs only under these options */
    bool needs_golden; /* the rule runs only if the file or --correlate gives golden waveforms */
    bool quality_only; /* the rule runs only under --quality */
} Rule;

/* The options and inputs that are available to the rules for one file. */
typedef struct {
    bool has_quality, has_earlier, has_rate, has_runs, has_golden;
    bool has_pin_list, has_limits, has_answers;
    bool has_referrer; /* another file refers to it; always true for an .ibs file */
} Conditions;

/* Returns whether the rule runs for a file. No other code should decide this. */
bool rule_runs(const Rule *rule, Conditions conditions);

/* Returns the option that the rule needs and these conditions lack, or null. */
const char *rule_lacking_option(const Rule *rule, Conditions conditions);

#define RULE(name, our_number, rule_id, highest, ...)                                              \
    static const Rule name = {                                                                     \
        .number = (our_number), .id = (rule_id), .severity = (highest), .summary = __VA_ARGS__}

typedef struct Check Check;
typedef struct Finding Finding;
typedef LIST(Finding *) FindingList;

/* The rules of one source file, and the parts of a document that they want to see. The order in
 * which the sets run changes nothing. */
typedef struct {
    const Rule *const *rules; /* ends with null */
    void (*file)(Check *check);
    void (*block)(Check *check, const Block *block); /* each block that is not orphaned */
    void (*component)(Check *check, const Component *component);
    void (*model)(Check *check, const Model *model, const Circuit *circuit); /* submodels too */
    /* Called for a model with errors or warnings, after all sets have checked it. */
    void (*explain)(Check *check, const Circuit *circuit, FindingList findings);
    void (*end)(Check *check); /* after all parts of the file */
    bool quality_only;
    bool is_electrical; /* it reads only a model's numbers, so it can run again; see trial.h */
} RuleSet;

#define RULES(...) ((const Rule *const[]){__VA_ARGS__, NULL})
#define NO_RULES                                                                                   \
    ((const Rule *const[]){NULL}) /* for a set that reports the rules of another file */

typedef struct {
    const RuleSet *const *sets;
    size_t set_count;
    LIST(const Rule *) rules; /* sorted by id */
} Catalogue;

void catalogue_build(Catalogue *catalogue, Arena *arena, const RuleSet *const *sets, size_t count);

Str rule_family(const Rule *rule);

/* A selector is a rule's id or its family. */
bool rule_is_selected_by(const Rule *rule, Str selector); /* false for a null rule */
bool catalogue_knows(const Catalogue *catalogue, Str selector);
Str catalogue_suggest(const Catalogue *catalogue, Str selector);
