/* Reads R, L and C from the sections and matrices of a package model or board. */
#include "checker/model/parasitics.h"

const KeywordId parasitic_matrices[PARASITICS] = {KW_RESISTANCE_MATRIX, KW_INDUCTANCE_MATRIX,
                                                  KW_CAPACITANCE_MATRIX};

/* A section's values are per unit of length, or totals if its length is zero (section 7). */
double step_parasitic(const Step *step, size_t kind) {
    const double values[PARASITICS] = {step->resistance, step->inductance, step->capacitance};
    if (step->kind != STEP_SECTION || !is_known(values[kind]))
        return 0;
    return values[kind] * (step->length > 0 ? step->length : 1);
}

const Field *diagonal_entry(const Block *row) {
    if (row->damaged)
        return NULL;
    FOR_EACH_ROW (line, row) {
        if (!str_is(block_name(row->parent), "Sparse_matrix"))
            return &line->fields[0];
        if (str_equal(row_word(line, 0), block_name(row)))
            return &line->fields[1];
    }
    return NULL;
}
