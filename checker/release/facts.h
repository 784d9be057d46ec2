/* A file as a map from key to value, whatever its layout, order and spelling of numbers. A fact's
 * key is its kind and name, with those of the facts above it. */
#pragma once

#include "checker/model/document.h"

typedef enum {
    FACT_NAMED,           /* something that projects refer to by its name, such as a pin */
    FACT_KEYWORD,         /* any other keyword */
    FACT_CIRCUIT_KEYWORD, /* one that changes the buffer merely by being there */
    FACT_TYPE,
    FACT_WORDS,
    FACT_REMARK,    /* words that no simulation depends on */
    FACT_FILE_NAME, /* of an executable or a parameter file, which often holds the version */
    FACT_CONTENT,   /* a hash of what is not measured, such as couplings */
    FACT_NUMBER,
    FACT_PART_NUMBER, /* compared if both releases have it; otherwise other facts say what changed
                       */
    FACT_FIGURE,      /* of --describe; it follows from the other facts */
    FACT_CURVE,
    FACT_CHOICES, /* the values that an AMI parameter offers */
    FACT_UNREAD,  /* a hash of text that could not be read */
    FACT_KINDS,
} FactKind;

enum { CLUE_COUNT = 2 };

typedef struct Fact Fact;
struct Fact {
    FactKind kind;
    KeywordId group; /* a model and a component may have one name */
    Corner corner;
    Str name;
    const char *noun; /* messages call it "NOUN NAME of OWNER"; the first and last may be absent */
    Str owner;
    Str at;   /* where it is written */
    Str home; /* where one of its named facts is reported as gone */

    Str text, meaning; /* words as they are written, and as they are compared */
    double number;
    double floor; /* the least size that a change is a share of; for a curve, the supply */
    const char *unit;
    const void *source; /* the Model, the Block of a curve, or the AmiNode of a parameter */
    bool is_implied;    /* the file leaves it to its default */
    bool is_derived;    /* it is worked out from tables, and so has some noise */
    bool is_unread;     /* the value is not known; a FACT_UNREAD stands for it */

    bool may_be_renamed;
    Str clues[CLUE_COUNT]; /* besides its content, what it is known by under another name */
    Str part_of;           /* it comes and goes with the named fact that has this name */

    Fact *parent, *first_child, *last_child, *next;
    Fact *match; /* in the other release */
};

/* The facts of a file, below one that stands for the file. */
Fact *facts_of(Arena *arena, const Document *document);

/* A hash of the value of a fact and of all below it, in any order. */
uint64_t fact_digest(const Fact *fact);

/* Where a finding is placed that concerns the whole file. */
Str file_heading(const Document *document);

/* For the files that flatten. `fact` is copied. */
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

/* What an AMI parameter no longer offers, as the end of a sentence; null if nothing is lost. */
const char *lost_choices(Arena *arena, const AmiNode *old, const AmiNode *new);
