/* Compares two blocks by what they mean. */
#include "checker/model/likeness.h"

#include "grammar/base/text.h"

#include <string.h>

/* No choice of rows explains a gap of this share; it is a spike that one table lacks. */
static const double BEYOND_SAMPLING = 0.1;

Str block_identity(Arena *arena, const Block *block) {
    Text identity = {.arena = arena};
    text_add(&identity, keyword_label(block->keyword).text);
    if (block->table &&
        is_known(parameter_number(block, P_R_FIXTURE) + parameter_number(block, P_V_FIXTURE)))
        text_format(&identity, " into %s to %s", SI(parameter_number(block, P_R_FIXTURE), "ohm"),
                    SI(parameter_number(block, P_V_FIXTURE) + 0.0, "V"));
    else if (block->table && is_known(parameter_number(block, P_VDS)))
        text_format(&identity, " at %s", SI(parameter_number(block, P_VDS), "V"));
    else if (keywords[block->keyword].repeats && block_name(block).length)
        text_format(&identity, " %.*s", (int)block_name(block).length, block_name(block).start);
    return text_str(&identity);
}

Map children_by_identity(Arena *arena, const Block *block) {
    Map children = {0};
    for (const Block *child = block ? block->first_child : NULL; child; child = child->next) {
        Str identity = block_identity(arena, child);
        Str key = identity;
        for (int twin = 2; map_add(arena, &children, key, child) && twin <= 4; twin++)
            key = str_of(arena_format(arena, "%s (%d)", PLAIN(identity), twin));
    }
    return children;
}

/* Spreads the bits, so that sums of hashes do not cancel. */
static uint64_t mixed(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 29;
}

/* In single precision, 1000m and 1.0 are the same number. */
static uint64_t with_number(uint64_t hash, double number) {
    float rounded = fabs(number) < 1e38 ? (float)number + 0.0F : 1e38F;
    uint32_t bits = 0;
    memcpy(&bits, &rounded, sizeof bits);
    return mixed(hash, bits);
}

static uint64_t with_words(uint64_t hash, Str text) {
    for (Str word = str_next_word(&text); word.length; word = str_next_word(&text)) {
        int reserved = word.length <= 5 ? word_index("POWER GND NC", word) : -1;
        hash = reserved >= 0 ? mixed(hash, (uint64_t)reserved) : str_hash(mixed(hash, ' '), word);
    }
    return hash;
}

/* NA counts for nothing, like a column that is left out. */
static uint64_t row_digest(const Row *row, size_t count, size_t first_column) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const Field *field = &row->fields[i];
        uint64_t seed = mixed(HASH_SEED + row->parameter, first_column + i);
        if (is_known(field->number))
            sum += with_number(seed, field->number);
        else if (!str_is(field->text, "NA"))
            sum += with_words(seed, field->text);
    }
    return sum;
}

uint64_t row_meaning(const Row *row) {
    return mixed(row_digest(row, row->count, 0), 0);
}

static uint64_t rows_digest(const Block *block) {
    bool is_selector = block->keyword == KW_MODEL_SELECTOR;
    bool runs_on = keywords[block->keyword].body == BODY_MATRIX_ROW &&
                   !str_is(block_name(block->parent), "Sparse_matrix");
    uint64_t sum = 0;
    size_t column = 0;
    FOR_EACH_ROW (row, block) {
        uint64_t digest = row_digest(row, is_selector && row->count ? 1 : row->count, column);
        sum += runs_on ? digest : mixed(digest, 0);
        column += runs_on ? row->count : 0;
    }
    uint64_t path = 0;
    FOR_EACH (const Step, step, block->steps) {
        path = step->kind == STEP_PIN || step->kind == STEP_NODE ? str_hash(path, step->text)
                                                                 : mixed(path, step->kind);
        if (step->kind == STEP_SECTION)
            path = with_number(
                with_number(with_number(with_number(path, step->length), step->resistance),
                            step->inductance),
                step->capacitance);
    }
    return sum + path;
}

bool is_prose(KeywordId keyword) {
    return (keywords[keyword].in_header && keyword != KW_IBIS_VER) || keyword == KW_COMMENT_CHAR ||
           keyword == KW_DESCRIPTION || keywords[keyword].closes;
}

uint64_t block_digest(const Block *block) {
    uint64_t sum = rows_digest(block);
    for (const Block *child = block->first_child; child; child = child->next) {
        if (is_prose(child->keyword))
            continue;
        uint64_t argument = keywords[child->keyword].argument == ARGUMENT_HEADINGS
                                ? 0
                                : row_digest(&child->argument, child->argument.count, 0);
        sum += mixed(mixed(mixed(HASH_SEED, child->keyword), argument), block_digest(child));
    }
    return sum;
}

/* The largest gap at the rows of `sampled`. */
static CurveGap gap_at_rows(Curve sampled, Curve other, double from, double to) {
    CurveGap gap = {0};
    size_t near = 0;
    for (size_t i = 0; i < sampled.count && sampled.x[i] <= to; i++) {
        if (sampled.x[i] < from)
            continue;
        bool is_shared = i < other.count && other.x[i] == sampled.x[i];
        double there = is_shared ? other.y[i] : curve_walk(&other, sampled.x[i], &near);
        if (fabs(sampled.y[i] - there) > gap.share)
            gap = (CurveGap){fabs(sampled.y[i] - there), sampled.x[i], sampled.y[i], there};
    }
    double ends[] = {from, to};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        double here = curve_at(sampled, ends[i]);
        double there = curve_at(other, ends[i]);
        if (fabs(here - there) > gap.share &&
            (i ? to >= sampled.x[sampled.count - 1] : from <= sampled.x[0]))
            gap = (CurveGap){fabs(here - there), ends[i], here, there};
    }
    return gap;
}

static bool has_row_within(Curve curve, double from, double to) {
    for (size_t i = 0; i < curve.count && curve.x[i] <= to; i++)
        if (curve.x[i] > from && curve.x[i] < to)
            return true;
    return false;
}

/* The rows of a resampled table lie on the old curve, though the old rows may lie off the new one;
 * so the smaller of the two gaps counts. */
CurveGap curve_gap(Curve old, Curve new, double from, double to, double size) {
    if (!(from < to))
        return (CurveGap){0};
    CurveGap at_old = gap_at_rows(old, new, from, to);
    CurveGap at_new = gap_at_rows(new, old, from, to);
    at_new = (CurveGap){at_new.share, at_new.x, at_new.new, at_new.old};
    CurveGap larger = at_old.share > at_new.share ? at_old : at_new;
    CurveGap smaller = at_old.share > at_new.share ? at_new : at_old;
    bool both_tell = has_row_within(old, from, to) && has_row_within(new, from, to);
    CurveGap gap = both_tell && larger.share <= BEYOND_SAMPLING * size ? smaller : larger;
    gap.share /= size;
    return gap;
}
