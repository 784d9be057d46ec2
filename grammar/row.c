/* Checks each line of a block against the keyword table: subparameters, columns and matrix
 * entries. */
#include "grammar/model_type.h"
#include "grammar/parser_state.h"

#include <string.h>

static void keep(Parser *parser, Block *block, Row row) {
    *LIST_ADD(parser->arena, block->rows) = row;
    block->damaged |= row.damaged;
}

static void drop_first_field(Row *row) {
    row->fields++;
    row->count--;
}

void shape_range(Parser *parser, Row *row, const FieldSpec *spec, const char *what) {
    if (row->count != CORNER_COUNT) {
        parser_fault(parser, FAULT_COLUMN_COUNT, row->text,
                     "%s takes typ, min and max, but has %u value%s", what, row->count,
                     plural(row->count))
            ->help = "write NA for a min or max that is not known, and no blank before a unit";
        row->damaged = true;
        return;
    }
    FieldSpec corner_spec = *spec;
    FOR_EACH_CORNER (corner) {
        corner_spec.type = corner == TYP ? FIELD_NUMBER : FIELD_NUMBER_OR_NA;
        row->damaged |= !field_check(parser, &row->fields[corner], &corner_spec, what);
    }
}

static void report_slope_form(Parser *parser, Str whole, Str time, const char *what) {
    bool is_unit = time.length <= 2 && str_ends_with(time, "s");
    if (time.length && time.start > whole.start + 1 && !is_unit)
        parser_row_fault(parser, FAULT_PARAMETER_FORM, whole, "the time %s of %s is not a number",
                         QUOTED(time), what)
            ->help = is_failed_result(time) ? FAILED_RESULT_HELP : NULL;
    else
        parser_row_fault(parser, FAULT_PARAMETER_FORM, whole,
                         "%s takes a voltage and a time with a slash between them, not %s", what,
                         QUOTED(whole))
            ->help = "write the 20% to 80% swing and its duration, as in 1.2/0.4n, not their ratio";
}

/* Splits each "dV/dt" into its two numbers. */
static void shape_slopes(Parser *parser, Row *row, const char *what) {
    static const FieldSpec volts = {.type = FIELD_NUMBER, .unit = "V"};
    static const FieldSpec seconds = {.type = FIELD_NUMBER, .unit = "s"};
    if (row->count != CORNER_COUNT) {
        parser_fault(parser, FAULT_COLUMN_COUNT, row->text,
                     "%s takes typ, min and max, but has %u value%s", what, row->count,
                     plural(row->count))
            ->help = "each is written without blanks, as in 1.2/0.4n; min and max may be NA";
        row->damaged = true;
        return;
    }
    Field *halves = NEW_ARRAY(parser->arena, Field, 2 * (size_t)CORNER_COUNT);
    FOR_EACH_CORNER (corner) {
        Str whole = row_word(row, corner);
        Str time = whole;
        Field *pair = &halves[2 * (size_t)corner];
        pair[0] = (Field){str_next_part(&time, '/'), NAN};
        pair[1] = (Field){time, NAN};
        if (corner != TYP && str_is(whole, "NA"))
            continue;
        if (!pair[0].text.length || !time.length || is_letter(time.start[0])) {
            report_slope_form(parser, whole, time, what);
            row->damaged = true;
        } else {
            row->damaged |= !field_check(parser, &pair[0], &volts, what) ||
                            !field_check(parser, &pair[1], &seconds, what);
        }
    }
    row->fields = halves;
    row->count = 2 * CORNER_COUNT;
}

static void check_model_type(Parser *parser, Block *model, Row *row) {
    Str name = row_word(row, 0);
    const ModelType *type = model_type_named(name);
    if (!type) {
        Fault *fault =
            parser_fault(parser, FAULT_BAD_CHOICE, name, "%s is not a Model_type", QUOTED(name));
        const ModelType *similar = model_type_resembling(name);
        parser_suggest(parser, fault, similar ? str_of(similar->name) : NO_STR);
        fault->keyword = KW_MODEL;
        row->damaged = true;
        return;
    }
    if (!block_parameter(model, P_MODEL_TYPE))
        model->model_type = type;
    parser_check_case(parser, name, str_of(type->name));
    if (!version_allows(parser->ast->version, type->since)) {
        parser_too_new(parser, name, arena_format(parser->arena, "Model_type %s", type->name),
                       type->since);
    }
}

static const char *form_of(Parser *parser, const Parameter *parameter) {
    const char *name = parameter->name.start;
    if (parameter->shape == SHAPE_EQUALS)
        return arena_format(parser->arena, "'%s = number'", name);
    if (parameter->shape == SHAPE_RANGE || parameter->shape == SHAPE_SLOPES)
        return arena_format(parser->arena, "'%s typ min max', without '='", name);
    size_t fewest = parameter->shape == SHAPE_FIELD ? 1 : parameter->fewest;
    if (parameter->shape == SHAPE_FIELD || parameter->most == fewest)
        return arena_format(parser->arena, "'%s' and %zu value%s, without '='", name, fewest,
                            plural(fewest));
    if (parameter->most)
        return arena_format(parser->arena, "'%s' and %zu to %zu values", name, fewest,
                            parameter->most);
    return arena_format(parser->arena, "'%s' and one or more values", name);
}

static bool has_its_form(const Parameter *parameter, const Row *row, bool has_equals) {
    switch (parameter->shape) {
    case SHAPE_EQUALS:
        return has_equals && row->count == 1;
    case SHAPE_FIELD:
        return !has_equals && row->count == 1;
    case SHAPE_NAMES:
        return !has_equals && row->count >= parameter->fewest &&
               (!parameter->most || row->count <= parameter->most);
    default:
        return !has_equals;
    }
}

static void shape_parameter(Parser *parser, Block *owner, Row row, ParameterId id) {
    const Parameter *parameter = &parameters[id];
    const char *name = parameter->name.start;
    int version = parser->ast->version;
    if (!version_allows(version, parameter->since) &&
        version_allows(version, keywords[owner->keyword].since))
        parser_too_new(parser, row_word(&row, 0), name, parameter->since);
    size_t earlier_faults = parser->ast->faults.count;
    if (!parameter->any_case)
        parser_check_case(parser, row_word(&row, 0), parameter->name);
    row.parameter = (uint16_t)id;
    drop_first_field(&row);
    bool has_equals = str_is_exactly(row_word(&row, 0), "=");
    if (has_equals)
        drop_first_field(&row);

    if (parameter->allows_trailing_text && !has_equals && row.count > parameter->most) {
        parser_fault(parser, FAULT_PARAMETER_FORM, row.text, "%s is written %s", name,
                     form_of(parser, parameter))
            ->tolerated = true;
        row.count = (uint16_t)parameter->most;
    }
    if (!has_its_form(parameter, &row, has_equals)) {
        Fault *fault = parser_fault(parser, FAULT_PARAMETER_FORM, row.text, "%s is written %s",
                                    name, form_of(parser, parameter));
        fault->keyword = owner->keyword;
        row.damaged = true;
    } else if (parameter->shape == SHAPE_RANGE) {
        shape_range(parser, &row, &parameter->value, name);
    } else if (parameter->shape == SHAPE_SLOPES) {
        shape_slopes(parser, &row, name);
    } else if (id == P_MODEL_TYPE) {
        check_model_type(parser, owner, &row);
    } else if (parameter->shape != SHAPE_NAMES) {
        row.damaged = !field_check(parser, &row.fields[0], &parameter->value, name);
    }
    for (size_t i = earlier_faults; i < parser->ast->faults.count; i++)
        parser->ast->faults.items[i].parameter = id;
    *LIST_ADD(parser->arena, owner->rows) = row;
}

static void report_stray(Parser *parser, const Block *block, Row row) {
    if (is_root(block->keyword))
        parser_row_fault(parser, FAULT_STRAY_TEXT, row.text,
                         "only comments may come before the first keyword");
    else
        parser_row_fault(parser, FAULT_STRAY_TEXT, row.text, "unexpected text after [%s]",
                         keyword_name(block->keyword))
            ->help = "a remark needs the comment character in front of it";
}

static void report_unknown_parameter(Parser *parser, Block *block, Row row) {
    Str name = row_word(&row, 0);
    KeywordId unbracketed = keyword_named(name);
    ParameterId meant = parameter_resembling(name, block->keyword);
    Fault *fault = (meant ? parser_fault : parser_row_fault)(
        parser, FAULT_UNKNOWN_PARAMETER, name, "[%s] has no subparameter %s",
        keyword_name(block->keyword), QUOTED(name));
    fault->keyword = block->keyword;
    if (unbracketed && keyword_belongs_in(unbracketed, block->keyword)) {
        fault->help = arena_format(parser->arena, "did you mean the keyword [%s]?",
                                   keyword_name(unbracketed));
        block->cut_off = true;
    } else if (meant) {
        parser_suggest(parser, fault, parameters[meant].name);
        /* Record the row as the intended subparameter, so that this is not also reported
         * missing. */
        row.parameter = (uint16_t)meant;
        row.damaged = true;
        *LIST_ADD(parser->arena, block->rows) = row;
    }
}

static void shape_parameter_line(Parser *parser, Block *block, Row row) {
    BodyShape body = keywords[block->keyword].body;
    Str name = row_word(&row, 0);
    ParameterId id = parameter_named(name, block->keyword);
    if (id && parser->table_rows.count)
        parser_fault(parser, FAULT_STRAY_TEXT, row.text, "%s must come before the rows of [%s]",
                     parameter_name(id), keyword_name(block->keyword));
    if (id) {
        shape_parameter(parser, block, row, id);
        return;
    }
    /* A subparameter of an enclosing block is added to that block. A rule reports its position. */
    for (Block *owner = block->parent; owner; owner = owner->parent) {
        id = parameter_named(name, owner->keyword);
        if (id && owner->keyword != KW_RISING_WAVEFORM && owner->keyword != KW_FALLING_WAVEFORM) {
            shape_parameter(parser, owner, row, id);
            return;
        }
    }
    if (body == BODY_TERMINALS && is_digit(name.start[0]))
        keep(parser, block, row);
    else if (body == BODY_NONE || !is_letter(name.start[0]))
        report_stray(parser, block, row);
    else
        report_unknown_parameter(parser, block, row);
    /* The line may have been meant as a terminal or as any subparameter. */
    block->damaged |= body == BODY_TERMINALS && !is_digit(name.start[0]);
}

static const char *widths_text(Parser *parser, unsigned widths) {
    Text text = {.arena = parser->arena};
    for (unsigned width = 1; width <= MAX_COLUMNS; width++)
        if (widths >> width & 1U)
            text_format(&text, "%s%u", text.length ? " " : "", width);
    return arena_format(parser->arena, "%s", CHOICES(text_string(&text)));
}

/* A last column that takes the rest of the line becomes one field. */
static void join_rest(const Keyword *keyword, Row *row) {
    for (uint32_t column = 0; column < MAX_COLUMNS && column < row->count; column++) {
        if (keyword->columns[column].type == FIELD_REST) {
            row->fields[column].text =
                str_between(row->fields[column].text.start, str_end(row->text));
            row->count = column + 1;
        }
    }
}

static void put_in_order(const Parser *parser, Row *row) {
    Field written[MAX_COLUMNS];
    memcpy(written, row->fields, row->count * sizeof(Field));
    for (size_t position = 0; position < row->count; position++)
        row->fields[parser->column_order[position]] = written[position];
}

static void shape_columns(Parser *parser, Block *block, Row row) {
    const Keyword *keyword = &keywords[block->keyword];
    bool repeats_headings = keyword->argument == ARGUMENT_HEADINGS && !block->argument.count &&
                            (str_is(row_word(&row, 0), keyword->columns[1].name) ||
                             str_is(row_word(&row, 1), keyword->columns[1].name));
    if (repeats_headings)
        return; /* already reported as missing from the keyword's line */
    join_rest(keyword, &row);
    if (row.count > MAX_COLUMNS || !(keyword->widths >> row.count & 1U)) {
        parser_row_fault(parser, FAULT_COLUMN_COUNT, row.text,
                         "this row of [%s] has %u field%s, not %s", keyword_name(block->keyword),
                         row.count, plural(row.count), widths_text(parser, keyword->widths));
        row.damaged = true;
        keep(parser, block, row);
        return;
    }
    if (parser->heading_count && row.count > parser->heading_count + 1) {
        parser_fault(parser, FAULT_HEADINGS, row.text,
                     "this row has %u columns, but the headings of [%s] name only %zu", row.count,
                     keyword_name(block->keyword), parser->heading_count + 1)
            ->help = arena_format(parser->arena, "add the headings from %s on",
                                  keyword->columns[parser->heading_count + 1].name);
        parser->heading_count = 0;
    }
    put_in_order(parser, &row);
    for (size_t column = 0; column < row.count; column++)
        row.damaged |= !field_check(parser, &row.fields[column], &keyword->columns[column],
                                    keyword->columns[column].name);
    keep(parser, block, row);
}

static void shape_matrix_line(Parser *parser, Block *block, Row row) {
    const Block *matrix = block->parent;
    if (!matrix || matrix->argument.damaged)
        return;
    FieldSpec spec = {.type = FIELD_NUMBER, .unit = keywords[matrix->keyword].value.unit};
    bool is_sparse = str_is(block_name(matrix), "Sparse_matrix");
    if (is_sparse && row.count != 2) {
        parser_row_fault(parser, FAULT_COLUMN_COUNT, row.text,
                         "a line of a sparse matrix has a pin and a value, but this has %u field%s",
                         row.count, plural(row.count));
        row.damaged = true;
    }
    for (size_t i = is_sparse; i < row.count && !row.damaged; i++)
        row.damaged = !field_check(parser, &row.fields[i], &spec, "[Row]");
    keep(parser, block, row);
}

void shape_row(Parser *parser, Block *block, Row row) {
    parser->row_serial++;
    switch (keywords[block->keyword].body) {
    case BODY_ROWS:
        shape_columns(parser, block, row);
        break;
    case BODY_WORDS:
        keep(parser, block, row);
        break;
    case BODY_MATRIX_ROW:
        shape_matrix_line(parser, block, row);
        break;
    default:
        shape_parameter_line(parser, block, row);
    }
}
