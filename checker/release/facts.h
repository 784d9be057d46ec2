/* A file as a map from key to value, independent of layout, order and the spelling of numbers. A
 * fact's key is its kind and name, together with the kinds and names of its ancestors. */
#pragma once

#include "checker/model/document.h"

typedef enum {
    FACT_NAMED,           /* something that projects refer to by its name, such as a pin */
    FACT_KEYWORD,         /* any other keyword */
    FACT_CIRCUIT_KEYWORD, /* a keyword whose presence alone changes the buffer */
    FACT_TYPE,
    FACT_WORDS,
    FACT_REMARK,    /* words that no simulation depends on */
    FACT_FILE_NAME, /* of an executable or parameter file; often includes the version */
    FACT_CONTENT,   /* a hash of what is not measured, such as couplings */
    FACT_NUMBER,
    FACT_OPTIONAL_NUMBER, /* compared only if both releases have it; other facts show removal */
    FACT_FIGURE,          /* a figure of --describe, derived from the other facts */
    FACT_CURVE,
    FACT_CHOICES, /* the values that an AMI parameter offers */
    FACT_UNREAD,  /* a hash of text that could not be read */
    FACT_KINDS,
} FactKind;

enum { CLUE_COUNT = 2 };

typedef struct Fact Fact;
struct Fact {
    FactKind kind;
    KeywordId group; /* separates a model and a component that have the same name */
    Corner corner;
    Str name;
    const char *noun; /* messages say "NOUN NAME of OWNER"; noun and owner may be absent */
    Str owner;
    Str at;   /* where it is written */
    Str home; /* where the removal of a named child is reported */

    Str text, meaning; /* words as they are written, and as they are compared */
    double number;
    double floor; /* the minimum base for a relative change; for a curve, the supply */
    const char *unit;
    const void *source; /* the Model, the Block of a curve, or the AmiNode of a parameter */
    bool is_implied;    /* the file omits it, so it has its default value */
    bool is_derived;    /* it is computed from tables, so it has some numerical noise */
    bool is_unread;     /* the value is not known; a FACT_UNREAD reports that */

    bool may_be_renamed;
    Str clues[CLUE_COUNT]; /* values besides its content that identify it after a rename */
    Str part_of;           /* it is added and removed with the FACT_NAMED of this name */

    Fact *parent, *first_child, *last_child, *next;
    Fact *match; /* in the other release */
};

/* Returns the root fact, which represents the file and has all other facts below it. */
Fact *facts_of(Arena *arena, const Document *document);

/* Returns a hash of the values of a fact and its descendants. Their order does not matter. */
uint64_t fact_digest(const Fact *fact);

/* Returns the place for a finding that concerns the whole file. */
Str file_heading(const Document *document);

/* Helpers for the source files that flatten a document. `fact` is copied. */
Fact *add_fact(Arena *arena, Fact *parent, Fact fact);
Fact *add_named(Arena *arena, Fact *parent, KeywordId group, const char *noun, Str name);
Fact *add_words(Arena *arena, Fact *parent, FactKind kind, const char *name, Str owner, Str words);
Fact *add_row(Arena *arena, Fact *parent, const Block *block, const Row *row, size_t first_field);
void add_range(Arena *arena, Fact *parent, Fact fact, Range range);
void add_content(Arena *arena, Fact *parent, const Block *block, Str owner, uint64_t digest);
void add_block_facts(Arena *arena, Fact *parent, const Block *block, const Model *model);
uint64_t hash_number(uint64_t hash, double number);

void add_model_facts(Arena *arena, Fact *file, const Document *document);
void add_part_facts(Arena *arena, Fact *file, const Document *document);
void add_ami_facts(Arena *arena, Fact *file, const AmiNode *tree);

/* Returns what an AMI parameter no longer offers, as the end of a sentence. Returns null if nothing
 * is lost. */
const char *lost_choices(Arena *arena, const AmiNode *old, const AmiNode *new);
