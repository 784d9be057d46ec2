/* Temporarily replaces numbers and tables in a model's blocks, and restores them. */
#include "checker/physics/change.h"

ModelChange *change_new(Arena *arena, const Model *model) {
    ModelChange *change = NEW(arena, ModelChange);
    *change = (ModelChange){arena, .model = *model};
    change->model.waveforms.items =
        arena_copy(arena, model->waveforms.items, model->waveforms.count, sizeof(Waveform));
    return change;
}

void change_number(ModelChange *change, const Field *field, double number) {
    *LIST_ADD(change->arena, change->numbers) = (NumberChange){(Field *)field, number};
}

static Table *copy_of(ModelChange *change, const Block *block) {
    FOR_EACH (const TableChange, each, change->tables)
        if (each->block == block)
            return each->table;
    Arena *arena = change->arena;
    Table *table = arena_copy(arena, block->table, 1, sizeof(Table));
    table->x = arena_copy(arena, table->x, table->count, sizeof(double));
    FOR_EACH_CORNER (corner)
        table->y[corner] = arena_copy(arena, table->y[corner], table->count, sizeof(double));
    *LIST_ADD(arena, change->tables) = (TableChange){(Block *)block, table};
    return table;
}

double *change_column(ModelChange *change, const Block *block, size_t column) {
    Table *table = copy_of(change, block);
    return (double *)(column ? table->y[column - 1] : table->x);
}

void change_axis(ModelChange *change, const Block *block, const double *x, size_t count) {
    Arena *arena = change->arena;
    Table *table = copy_of(change, block);
    Table before = *table;
    uint32_t *offsets = NEW_ARRAY(arena, uint32_t, count);
    for (size_t row = 0; row < count; row++)
        offsets[row] = before.offsets[row < before.count ? row : before.count - 1];
    *table = (Table){count, arena_copy(arena, x, count, sizeof *x), .offsets = offsets};
    FOR_EACH_CORNER (corner) {
        Curve curve = curve_of_table(arena, &before, corner);
        curve.slope_below = curve.slope_above = 0;
        bool has_column = table_has_corner(&before, corner);
        double *y = NEW_ARRAY(arena, double, count);
        for (size_t row = 0; row < count; row++)
            y[row] = has_column ? curve_at(curve, x[row]) : NAN;
        table->y[corner] = y;
    }
}

void change_add(ModelChange *change, const Block *block, Corner corner, Curve curve,
                double factor) {
    double *y = change_column(change, block, 1 + corner);
    for (size_t row = 0; row < block->table->count; row++)
        y[row] += factor * curve_at(curve, block->table->x[row]);
}

void change_scale(ModelChange *change, const Block *block, size_t column, double factor) {
    double *values = change_column(change, block, column);
    for (size_t row = 0; row < block->table->count; row++)
        values[row] *= factor;
}

bool change_affects(const ModelChange *change, Corner corner) {
    FOR_EACH (const TableChange, each, change->tables) {
        const Table *old = each->block->table;
        Corner used = table_has_corner(old, corner) ? corner : TYP;
        size_t size = old->count * sizeof(double);
        if (old->count != each->table->count || memcmp(old->x, each->table->x, size) != 0 ||
            memcmp(old->y[used], each->table->y[used], size) != 0)
            return true;
    }
    return change->numbers.count || !change->tables.count;
}

static void set_flags(Table *table) {
    table->rises = true;
    for (size_t row = 1; row < table->count; row++)
        table->rises &= table->x[row] > table->x[row - 1];
    FOR_EACH_CORNER (corner) {
        table->is_curve[corner] = table->rises;
        for (size_t row = 0; row < table->count; row++)
            table->is_curve[corner] &= is_known(table->y[corner][row]);
    }
}

void change_undo(ModelChange *change) {
    FOR_EACH (NumberChange, each, change->numbers) {
        double kept = each->field->number;
        each->field->number = each->number;
        each->number = kept;
    }
    FOR_EACH (TableChange, each, change->tables) {
        Table *kept = each->block->table;
        each->block->table = each->table;
        each->table = kept;
    }
}

const Model *change_apply(ModelChange *change) {
    FOR_EACH (TableChange, each, change->tables)
        set_flags(each->table);
    change_undo(change); /* applying and undoing are the same swap of old and new values */
    if (change->numbers.count && !change->model.is_submodel) {
        Model fresh;
        model_read(&fresh, change->arena, change->model.block);
        memcpy(change->model.rails, fresh.rails, sizeof fresh.rails);
        change->model.waveforms = fresh.waveforms;
    }
    return &change->model;
}
