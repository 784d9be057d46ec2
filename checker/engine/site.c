/* Works out a finding's site from its place. */
#include "checker/engine/site.h"

#include "checker/engine/finding_record.h"
#include "checker/engine/scope.h"
#include "grammar/ami.h"

#include <stdlib.h>

static void add_part(Text *site, const char *part) {
    text_join(site, ", ", str_of(part));
}

/* Items with the same name, such as two waveforms with one fixture, are numbered in file order. */
typedef struct {
    Map counts;  /* by name */
    Map numbers; /* by address */
} Numbering;

static Numbering *numbering_of(Check *check, const char *kind, const void *owner, bool *is_new) {
    return check_remember(check, arena_format(check->scratch, "numbers of %s %p", kind, owner),
                          sizeof(Numbering), is_new);
}

static void give_number(Arena *arena, Numbering *numbering, const void *thing, Str name) {
    size_t number = ++*GET_OR_NEW(arena, &numbering->counts, name, size_t);
    if (number > 1)
        *GET_OR_NEW(arena, &numbering->numbers, arena_str(arena, address_key(&thing)), size_t) =
            number;
}

/* The first item with a name gets no number, so adding a second item does not change its site. */
static void add_number(Text *site, const Numbering *numbering, const void *thing,
                       const char *label) {
    const size_t *number = map_get(&numbering->numbers, address_key(&thing));
    if (number)
        add_part(site, arena_format(site->arena, "%s no. %zu", label, *number));
}

static void add_blocks(Check *check, Text *site, const Block *block) {
    if (!block->parent)
        return;
    add_blocks(check, site, block->parent);
    bool is_new = false;
    Numbering *numbering = numbering_of(check, "blocks", block->parent, &is_new);
    for (const Block *each = block->parent->first_child; is_new && each; each = each->next)
        give_number(check->arena, numbering, each, scope_of_block(check->arena, each));
    add_number(site, numbering, block,
               block->keyword ? keyword_label(block->keyword).text : "keyword");
}

/* A number is named by its value, so that its spelling does not matter. */
static const char *row_starting(Arena *arena, Str line) {
    Str word = str_next_word(&line);
    return is_known(number_of(word)) ? arena_format(arena, "row %.6g", number_of(word) + 0.0)
                                     : arena_format(arena, "row %s", PLAIN(word));
}

/* The first and last row keep their sites when a table is extracted again with other steps. */
static void add_table_row(Text *site, const Ast *ast, const Table *table, Str line) {
    size_t offset = (size_t)(line.start - ast->source->text.start);
    if (table->count && offset == table->offsets[0])
        add_part(site, "first row");
    else if (table->count && offset == table->offsets[table->count - 1])
        add_part(site, "last row");
    else
        add_part(site, row_starting(site->arena, line));
}

static int compare_with_field(const void *at, const void *field) {
    Str text = ((const Field *)field)->text;
    return ((const char *)at >= str_end(text)) - ((const char *)at < text.start);
}

/* Returns the index of the field that contains `at`, or the row's count if there is none. */
static size_t field_index(const Row *row, const char *at) {
    const Field *field =
        row->count ? bsearch(at, row->fields, row->count, sizeof(Field), compare_with_field) : NULL;
    return field ? (size_t)(field - row->fields) : row->count;
}

/* Most rules report only the worst corner of a value, so for them the corners are one site. */
static void add_corner(Text *site, const Finding *finding, size_t corner) {
    if (finding->rule->each_corner && !finding->corner && corner < CORNER_COUNT)
        add_part(site, corner_name((Corner)corner));
}

static void add_column(Text *site, const Finding *finding, const Block *block, const Row *row) {
    size_t index = field_index(row, finding->text.start);
    ParameterShape shape = row->parameter ? parameters[row->parameter].shape : SHAPE_NAMES;
    if (index == row->count)
        return;
    if (shape == SHAPE_SLOPES) {
        add_part(site, index % 2 == RAMP_DV ? "dV" : "dt");
        add_corner(site, finding, index / 2);
    } else if (shape == SHAPE_RANGE) {
        add_corner(site, finding, index);
    } else if (keywords[block->keyword].body == BODY_WORDS || row->parameter == P_PORTS) {
        add_part(site, PLAIN(row_word(row, index)));
    } else if (index > 0) {
        add_part(site, arena_format(site->arena, "field %zu", index + 1));
    }
}

static void add_row(Check *check, Text *site, const Block *block, const Row *row) {
    Str name = scope_of_row(check->scratch, row);
    if (!name.length) {
        add_part(site, row_starting(check->scratch, row->text));
        return;
    }
    bool is_new = false;
    Numbering *numbering = numbering_of(check, "rows", block, &is_new);
    FOR_EACH_ROW (each, is_new ? block : NULL)
        give_number(check->arena, numbering, each, scope_of_row(check->arena, each));
    add_number(site, numbering, row, "row");
}

/* A section of a path has no name, so it is counted from its pin. */
static void add_step(Text *site, const Block *block, const char *at) {
    const Step *pin = block_pin_before(block, at);
    const Step *end = block->steps.items + block->steps.count;
    size_t sections = 0;
    for (const Step *step = pin; step && step < end && step->text.start <= at; step++)
        sections += step->kind == STEP_SECTION;
    if (sections)
        add_part(site,
                 arena_format(site->arena, "section %zu after pin %s", sections, PLAIN(pin->text)));
}

static void add_place(Check *check, Text *site, const Finding *finding) {
    const Ast *ast = finding->ast;
    const char *at = finding->text.start;
    const Block *block = ast_block_at(ast, at);
    add_blocks(check, site, block);
    const Row *row = block_row_at(block, at);
    if (row) {
        add_row(check, site, block, row);
        add_column(site, finding, block, row);
    } else if (keywords[block->keyword].argument == ARGUMENT_RANGE &&
               field_index(&block->argument, at) < block->argument.count) {
        add_corner(site, finding, field_index(&block->argument, at));
    } else if (block->steps.count) {
        add_step(site, block, at);
    } else if (finding->place.start.line > finding->keyword_line && block->parent) {
        Str rest = str_between(at - (finding->place.start.column - 1), str_end(ast->source->text));
        Str line = str_trim(str_next_part(&rest, '\n'));
        if (!block->table)
            add_part(site, row_starting(check->scratch, line));
        else if (!finding->rule->once_per_table)
            add_table_row(site, ast, block->table, line);
    }
}

/* In an .ami file the scope ends with a leaf such as List, which may hold many values. */
static void add_ami_value(Text *site, const Finding *finding) {
    const AmiNode *branch = ami_branch_at(finding->ast, finding->text.start);
    if (branch && finding->text.start > str_end(ami_name(branch)))
        add_part(site, PLAIN(str_trim(finding->text)));
}

void take_sites(Check *check) {
    Map counts = {0};
    FOR_EACH (Finding *const, each, check->result->findings) {
        Finding *finding = *each;
        Text site = {.arena = check->scratch};
        if (!finding->rule->file_wide && finding->ast->kind == FILE_AMI)
            add_ami_value(&site, finding);
        else if (!finding->rule->file_wide)
            add_place(check, &site, finding);
        if (finding->rule->each_corner && finding->corner)
            add_part(&site, finding->corner);
        if (finding->site[0])
            add_part(&site, finding->site);
        const char *key = arena_format(check->scratch, "%p %s %s\t%s", (const void *)finding->ast,
                                       finding->rule->id, finding->scope, text_string(&site));
        size_t number = ++*GET_OR_NEW(check->scratch, &counts, str_of(key), size_t);
        if (number > 1)
            add_part(&site, arena_format(check->scratch, "finding no. %zu", number));
        finding->site = arena_string(finding->arena, str_trim(text_str(&site)));
    }
}
