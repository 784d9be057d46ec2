/* Tries the number that a finding would suggest with "did you mean". */
#include "checker/engine/finding_record.h"
#include "rules/cause/cause.h"
#include "rules/shared/dependencies.h"

/* The other corners of a number often have the same wrong scale factor. */
static ModelChange *with_fields(Diagnosis *diagnosis, const Row *row, double factor,
                                bool with_others) {
    const char *at = diagnosis->finding->text.start;
    size_t stride = row->parameter && parameters[row->parameter].shape == SHAPE_SLOPES ? 2 : 1;
    size_t own = 0;
    while (own < row->count && row->fields[own].text.start != at)
        own++;
    ModelChange *change = new_change(diagnosis);
    for (size_t i = own % stride; own < row->count && i < row->count; i += stride) {
        double number = row->fields[i].number;
        if (i == own ||
            (with_others && is_known(number) && !is_far_apart(number, row->fields[own].number)))
            change_number(change, &row->fields[i], factor * number);
    }
    return change;
}

static ModelChange *with_columns(Diagnosis *diagnosis, double factor, bool with_others) {
    const Table *table = diagnosis->block->table;
    const Finding *finding = diagnosis->finding;
    size_t offset = (size_t)(finding->text.start - finding->ast->source->text.start);
    size_t row = 0;
    while (row + 1 < table->count && table->offsets[row + 1] <= offset)
        row++;
    size_t own = 0;
    while (own < CORNER_COUNT &&
           table_cell(finding->ast, table, row, own).start != finding->text.start)
        own++;
    ModelChange *change = new_change(diagnosis);
    if (finding->guess.is_of_one_row) {
        change_column(change, diagnosis->block, own)[row] = finding->guess.meant;
        return change;
    }
    for (size_t column = 0; column <= CORNER_COUNT; column++)
        if (column == own || (with_others && own && column))
            change_scale(change, diagnosis->block, column, factor);
    return change;
}

void try_guess(Diagnosis *diagnosis) {
    Finding *finding = diagnosis->finding;
    const Block *block = diagnosis->block;
    const Row *row = block_row_at(block, finding->text.start);
    bool is_in_table = !row && block->table && block->table->count;
    double factor = finding->guess.meant / number_of(finding->text);
    row = row ? row : &block->argument;
    finding->guess.is_given = false;
    for (int with_others = 1; with_others >= 0 && !finding->guess.is_given; with_others--) {
        ModelChange *change = is_in_table ? with_columns(diagnosis, factor, with_others)
                                          : with_fields(diagnosis, row, factor, with_others);
        /* Kelvin differs from Celsius by an offset, not by a factor. */
        FOR_EACH (NumberChange, each, change->numbers)
            if (block->keyword == KW_TEMPERATURE_RANGE)
                each->number = finding->guess.meant;
        finding->guess.is_given = change_helps(diagnosis, change, only_current_finding(diagnosis));
        if (finding->guess.is_given && !finding->guess.is_of_one_row)
            add_impact(diagnosis, change);
    }
}
