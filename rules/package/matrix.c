/* Checks the resistance, inductance and capacitance matrices of a package model. Only the upper
 * triangle is written, so each entry off the diagonal counts for two rows. */
#include "checker/engine/check.h"
#include "checker/physics/passivity.h"

RULE(shape, 9320, "package/matrix-shape", ERROR,
     "A matrix does not have the rows or columns that its pins require",
     "There is one [Row] for each pin, in the order of [Pin Numbers] (section 7.3). A full row "
     "runs from the diagonal to the last pin, and a banded row has [Bandwidth] more values than "
     "the diagonal, wrapped around or not. A sparse row names pins from its own onward, each once.",
     .ibischk = "E3100 E3116 E3717", .effect = EFFECT_REFUSAL);
RULE(not_dominant, 9321, "package/not-dominant", ERROR,
     "A pin's mutual capacitances add up to more than its total",
     "In a Maxwell matrix, each diagonal entry is the sum of the pin's mutual capacitances and its "
     "capacitance to ground (BUG168). Here the capacitance to ground would be negative (section "
     "7.3). A rounding error of up to 0.001% is allowed.",
     .ibischk = "E3721", .size = "mutual_f/diagonal_f", .effect = EFFECT_RESULTS);
RULE(coupling, 9322, "package/coupling", WARNING,
     "A mutual inductance or resistance is larger than a pin's own",
     "If a mutual inductance is above the geometric mean of the two self inductances, the coupling "
     "coefficient is above 1, and the model generates energy. A value above the smaller self "
     "inductance is reported too, because it is not plausible. The same holds for resistances "
     "(section 7.3).",
     .ibischk = "W3720", .size = "coupling",
     .help = "extract the matrix again, and check that its rows follow the order of [Pin Numbers]",
     .effect = EFFECT_RESULTS);
RULE(sign, 9323, "package/matrix-sign", ERROR, "A matrix entry has the wrong sign",
     "No diagonal entry is negative, and the mutual terms of a Maxwell capacitance matrix are not "
     "positive (section 7.3).",
     .effect = EFFECT_RESULTS);
RULE(active, 9324, "package/not-passive", WARNING,
     "An inductance or resistance matrix is not that of real conductors",
     "If it is not positive semi-definite, some set of currents gains energy, and a simulation "
     "grows without bound. IBIS also asks for a diagonally dominant inverse (section 7.3); it is a "
     "note if the inverse is not. Matrices of up to 300 pins are checked.",
     .effect = EFFECT_RESULTS);

enum { MAX_INVERTED_PINS = 300 };    /* inversion takes cubic time */
static const double ROUNDING = 1e-5; /* BUG168 describes errors in the sixth digit */

typedef struct {
    size_t row, column;
    const Field *field;
} Entry;

typedef struct {
    const Block *block;
    StrList pins;
    Map position_of;          /* pin name -> its element of `pins` */
    const Block *list;        /* [Pin Numbers] */
    bool fits_declared_count; /* it has as many rows as [Number Of Pins] says */
    size_t bandwidth;
    bool wraps, wrap_is_known;
    LIST(Entry) entries;
} Matrix;

/* One pin too many or too few in [Pin Numbers] misaligns every row of every matrix, so these
 * findings are folded together. */
static Finding *fold_as_misaligned(Finding *finding, const Matrix *matrix) {
    if (matrix->fits_declared_count)
        depends_on(finding, (Datum){matrix->list, DATUM_LIST_LENGTH, NO_STR});
    return shares(finding, (Datum){matrix->block, DATUM_MATRIX_SHAPE, NO_STR});
}

static bool read_sparse_row(Check *check, Matrix *matrix, const Block *block, size_t row,
                            size_t *last_row_of) {
    if (!block->rows.count) {
        report(check, &shape, block_name(block), "the row of pin %s has no value",
               QUOTED(block_name(block)));
        return false;
    }
    size_t before = matrix->entries.count;
    FOR_EACH_ROW (line, block) {
        Str name = row_word(line, 0);
        const Str *pin = map_get(&matrix->position_of, name);
        size_t column = pin ? (size_t)(pin - matrix->pins.items) : 0;
        if (!pin) {
            Finding *finding =
                report(check, &shape, name, "pin %s is not in [Pin Numbers]", QUOTED(name));
            suggest_from(check, finding, name, &matrix->position_of);
            set_ibischk(fold_as_misaligned(finding, matrix), "E3100");
            continue;
        }
        if (column < row || last_row_of[column] == row + 1) {
            report(
                check, &shape, name,
                column < row
                    ? "pin %s comes before this row's pin, and only the upper triangle is written"
                    : "pin %s appears twice in this row",
                QUOTED(name));
            continue;
        }
        last_row_of[column] = row + 1;
        *LIST_ADD(check->scratch, matrix->entries) = (Entry){row, column, &line->fields[1]};
    }
    return matrix->entries.count - before == block->rows.count;
}

static bool read_dense_row(Check *check, Matrix *matrix, const Block *block, size_t row) {
    size_t size = matrix->pins.count;
    size_t count = 0;
    FOR_EACH_ROW (line, block)
        for (size_t i = 0; i < line->count; i++, count++)
            *LIST_ADD(check->scratch, matrix->entries) =
                (Entry){row, (row + count) % size, &line->fields[i]};
    size_t band = matrix->bandwidth + 1;
    /* No keyword declares wrap-around. Infer it from the first row whose band passes the last
     * pin. */
    if (size - row < band && !matrix->wrap_is_known) {
        matrix->wraps = count == band && 2 * matrix->bandwidth < size &&
                        !str_is(block_name(matrix->block), "Full_matrix");
        matrix->wrap_is_known = true;
    }
    size_t expected = matrix->wraps || band < size - row ? band : size - row;
    if (count != expected)
        set_ibischk(
            fold_as_misaligned(report(check, &shape, block_name(block),
                                      "the row of pin %s has %zu value%s, not %zu",
                                      QUOTED(block_name(block)), count, plural(count), expected),
                               matrix),
            count < expected ? "E3116" : NULL);
    return count == expected;
}

static bool read_bandwidth(Check *check, Matrix *matrix) {
    const Block *declared = block_child(matrix->block, KW_BANDWIDTH);
    bool is_banded = str_is(block_name(matrix->block), "Banded_matrix");
    double bandwidth =
        declared ? row_number(&declared->argument, 0) : (double)(matrix->pins.count - 1);
    if (is_banded && !declared)
        report(check, &shape, matrix->block->heading, "a Banded_matrix needs [Bandwidth]");
    else if (declared && !is_banded)
        report(check, &shape, declared->heading, "[Bandwidth] is only for a Banded_matrix");
    else if (declared && bandwidth >= (double)matrix->pins.count)
        report(check, &shape, block_name(declared), "the bandwidth must be less than the %zu pins",
               matrix->pins.count);
    else if (is_known(bandwidth))
        matrix->bandwidth = (size_t)bandwidth;
    return matrix->bandwidth != SIZE_MAX;
}

static bool read_rows(Check *check, Matrix *matrix) {
    size_t *last_row_of = NEW_ARRAY(check->scratch, size_t, matrix->pins.count);
    size_t row = 0;
    bool is_whole = true;
    FOR_EACH_CHILD (block, matrix->block, KW_ROW) {
        if (block->argument.damaged)
            return false;
        if (row == matrix->pins.count || !str_equal(block_name(block), matrix->pins.items[row])) {
            Finding *finding = report(
                check, &shape, block_name(block),
                "the row of %s appears where [Pin Numbers] has %s", QUOTED(block_name(block)),
                row < matrix->pins.count ? QUOTED(matrix->pins.items[row]) : "no more pins");
            add_help(finding, "write one [Row] for each pin, in the order of [Pin Numbers]");
            fold_as_misaligned(finding, matrix);
            shares(finding, (Datum){matrix->list, DATUM_ORDER, block_name(block)});
            return false;
        }
        if (block->damaged)
            is_whole = false;
        else if (str_is(block_name(matrix->block), "Sparse_matrix"))
            is_whole &= read_sparse_row(check, matrix, block, row, last_row_of);
        else
            is_whole &= read_dense_row(check, matrix, block, row);
        row++;
    }
    if (row < matrix->pins.count)
        set_ibischk(fold_as_misaligned(report(check, &shape, matrix->block->heading,
                                              "[%s] has %zu row%s for %zu pins",
                                              keyword_name(matrix->block->keyword), row,
                                              plural(row), matrix->pins.count),
                                       matrix),
                    "E3717");
    return is_whole && row == matrix->pins.count;
}

/* A negative diagonal or excessive coupling invalidates this datum. package/not-passive depends on
 * it, so it is folded under those findings. */
static Datum datum_energy(const Matrix *matrix) {
    return (Datum){matrix->block, DATUM_MATRIX_ENERGY, NO_STR};
}

static void check_signs(Check *check, const Matrix *matrix) {
    const char *unit = keywords[matrix->block->keyword].value.unit;
    FOR_EACH (const Entry, entry, matrix->entries) {
        double value = entry->field->number;
        bool is_diagonal = entry->row == entry->column;
        if (is_diagonal ? value < 0
                        : matrix->block->keyword == KW_CAPACITANCE_MATRIX && value > 0) {
            Finding *finding = report(
                check, &sign, entry->field->text, "the %s term of pin %s is %s, but cannot be %s",
                is_diagonal ? "diagonal" : "mutual", QUOTED(matrix->pins.items[entry->row]),
                SI(value, unit), is_diagonal ? "negative" : "positive");
            shares(finding,
                   (Datum){matrix->block, is_diagonal ? DATUM_DIAGONAL : DATUM_MUTUAL, NO_STR});
            if (is_diagonal)
                invalidates(invalidates(finding, datum_at(entry->field->text)),
                            datum_energy(matrix));
        }
    }
}

static void check_dominance(Check *check, const Matrix *matrix, const Field *const *diagonal) {
    double *mutual = NEW_ARRAY(check->scratch, double, matrix->pins.count);
    FOR_EACH (const Entry, entry, matrix->entries) {
        if (entry->row != entry->column) {
            mutual[entry->row] += fabs(entry->field->number);
            mutual[entry->column] += fabs(entry->field->number);
        }
    }
    for (size_t pin = 0; pin < matrix->pins.count; pin++) {
        double total = diagonal[pin] ? diagonal[pin]->number : 0;
        if (!(mutual[pin] > (1 + ROUNDING) * total))
            continue;
        Finding *finding = report(
            check, &not_dominant, diagonal[pin] ? diagonal[pin]->text : matrix->block->heading,
            "the mutual capacitances of pin %s add up to %s, more than its total of %s",
            QUOTED(matrix->pins.items[pin]), SI_APART(mutual[pin], total, "F"),
            SI_APART(total, mutual[pin], "F"));
        add_help(
            finding,
            "the diagonal must include all mutual terms, also those in the rows of earlier pins");
        if (diagonal[pin])
            depends_on(finding, datum_at(diagonal[pin]->text));
        add_value(finding, "diagonal_f", total);
        add_value(finding, "mutual_f", mutual[pin]);
    }
}

static void check_coupling(Check *check, const Matrix *matrix, const Field *const *diagonal) {
    bool is_inductance = matrix->block->keyword == KW_INDUCTANCE_MATRIX;
    const char *quantity = is_inductance ? "inductance" : "resistance";
    const char *unit = is_inductance ? "H" : "ohm";
    FOR_EACH (const Entry, entry, matrix->entries) {
        double mutual = fabs(entry->field->number);
        double one = diagonal[entry->row] ? diagonal[entry->row]->number : 0;
        double other = diagonal[entry->column] ? diagonal[entry->column]->number : 0;
        if (entry->row == entry->column || !(mutual > fmin(one, other)))
            continue;
        Finding *finding = report(
            check, &coupling, entry->field->text,
            "the mutual %s of pins %s and %s is %s, more than a self %s of %s", quantity,
            QUOTED(matrix->pins.items[entry->row]), QUOTED(matrix->pins.items[entry->column]),
            SI_APART(mutual, fmin(one, other), unit), quantity,
            SI_APART(fmin(one, other), mutual, unit));
        if (one * other > 0)
            add_detail(finding, "the coupling coefficient is %.3g", mutual / sqrt(one * other));
        size_t weaker = one < other ? entry->row : entry->column;
        if (diagonal[weaker])
            depends_on(finding, datum_at(diagonal[weaker]->text));
        shares(finding, (Datum){matrix->block, DATUM_SELF_INDUCTANCE, matrix->pins.items[weaker]});
        invalidates(finding, datum_energy(matrix));
        add_value(finding, "coupling", mutual / sqrt(one * other));
    }
}

static void check_passivity(Check *check, const Matrix *matrix, const Field *const *diagonal) {
    size_t size = matrix->pins.count;
    if (size > MAX_INVERTED_PINS || matrix->entries.count <= size)
        return;
    SquareMatrix square = {size, NEW_ARRAY(check->scratch, double, size *size)};
    FOR_EACH (const Entry, entry, matrix->entries)
        square.at[entry->row * size + entry->column] =
            square.at[entry->column * size + entry->row] = entry->field->number;
    Passivity passivity = passivity_of(check->scratch, square);
    bool generates = passivity.non_passive_row < size;
    size_t row = generates ? passivity.non_passive_row : passivity.non_dominant_row;
    if (row == size)
        return;
    Finding *finding =
        report(check, &active, diagonal[row] ? diagonal[row]->text : matrix->block->heading,
               generates ? "[%s] is not passive: with pin %s, its couplings generate energy"
                         : "the inverse of [%s] is not diagonally dominant at pin %s",
               keyword_name(matrix->block->keyword), QUOTED(matrix->pins.items[row]));
    set_severity(depends_on(finding, datum_energy(matrix)), generates ? WARNING : NOTE);
}

static void check_block(Check *check, const Block *block) {
    if (!keyword_belongs_in(KW_ROW, block->keyword) || !block_is_whole(block))
        return;
    const Block *list = block_child(block->parent->parent, KW_PIN_NUMBERS);
    Matrix matrix = {.block = block, .list = list, .bandwidth = SIZE_MAX};
    double rows = 0;
    FOR_EACH_CHILD (row, block, KW_ROW)
        rows++;
    const Block *declared = block_child(block->parent->parent, KW_NUMBER_OF_PINS);
    matrix.fits_declared_count = declared && rows == row_number(&declared->argument, 0);
    for (size_t i = 0; block_is_whole(list) && i < list->steps.count; i++)
        if (list->steps.items[i].kind == STEP_PIN)
            *LIST_ADD(check->scratch, matrix.pins) = list->steps.items[i].text;
    FOR_EACH (const Str, pin, matrix.pins)
        if (map_add(check->scratch, &matrix.position_of, *pin, pin))
            return;
    if (!matrix.pins.count || !read_bandwidth(check, &matrix) || !read_rows(check, &matrix))
        return;
    check_signs(check, &matrix);
    const Field **diagonal = NEW_ARRAY(check->scratch, const Field *, matrix.pins.count);
    FOR_EACH (const Entry, entry, matrix.entries)
        if (entry->row == entry->column)
            diagonal[entry->row] = entry->field;
    if (block->keyword == KW_CAPACITANCE_MATRIX) {
        check_dominance(check, &matrix, diagonal);
    } else {
        check_coupling(check, &matrix, diagonal);
        check_passivity(check, &matrix, diagonal);
    }
}

const RuleSet package_matrix_rules = {RULES(&shape, &not_dominant, &coupling, &sign, &active),
                                      .block = check_block};
