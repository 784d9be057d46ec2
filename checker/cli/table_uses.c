/* Finds rows of the given tables that no file uses, so that none is silently ignored. */
#include "checker/cli/table_uses.h"

#include "checker/cli/inputs.h"
#include "checker/cli/tables.h"
#include "checker/report/quoting.h"

/* A run, a limit or a whole pin list that no checked file has used. */
typedef struct {
    const GivenTable *table;
    const void *row;
    bool is_for_other_file;
} UnusedRow;

typedef LIST(UnusedRow) UnusedRows;

static void add_if_unused(Arena *arena, UnusedRows *unused, const Map *used,
                          const GivenTable *table, const void *row) {
    if (!map_get(used, address_key(&row)))
        *LIST_ADD(arena, *unused) = (UnusedRow){table, row, false};
}

static UnusedRows unused_rows(Arena *arena, const Map *used, const GivenTable *table) {
    UnusedRows unused = {0};
    if (table->id == OPTION_CORRELATE)
        FOR_EACH (const CorrelationRun, run, ((const RunTable *)table->content)->runs)
            add_if_unused(arena, &unused, used, table, run);
    if (table->id == OPTION_LIMITS)
        FOR_EACH (const Limit, limit, ((const Limits *)table->content)->rows)
            add_if_unused(arena, &unused, used, table, limit);
    if (table->id == OPTION_PIN_LIST)
        add_if_unused(arena, &unused, used, table, table->content);
    return unused;
}

static bool is_for_document(Arena *arena, const UnusedRow *unused, const Document *document) {
    const GivenTable *table = unused->table;
    if (table->id == OPTION_CORRELATE)
        return document_model(document, ((const CorrelationRun *)unused->row)->model) != NULL;
    for (size_t i = 0; table->id == OPTION_LIMITS && i < document->models.count; i++)
        if (limit_is_for(arena, unused->row, document->models.items[i].name))
            return true;
    for (size_t i = 0; table->id == OPTION_PIN_LIST && i < document->components.count; i++)
        if (!table->component.length ||
            str_alike(table->component, document->components.items[i].name))
            return true;
    return false;
}

typedef struct {
    Configurer *configurer;
    UnusedRows rows; /* all of one table */
    const char *path;
    Arena scratch;
} OtherFile;

static void match_rows_in_file(void *context) {
    OtherFile *other = context;
    Configurer *configurer = other->configurer;
    Layers layers = configurer_layers(configurer, str_of(other->path), false);
    GivenTables tables = tables_named(configurer, &layers);
    FOR_EACH (GivenTable *const, table, tables) {
        if (*table != other->rows.items[0].table)
            continue;
        const Document *document =
            document_load(&other->scratch, &configurer->mounts, NULL, other->path, FILE_IBS);
        FOR_EACH (UnusedRow, row, other->rows)
            row->is_for_other_file |= is_for_document(&other->scratch, row, document);
    }
}

static bool has_unmatched_row(UnusedRows rows) {
    FOR_EACH (const UnusedRow, row, rows)
        if (!row->is_for_other_file)
            return true;
    return false;
}

/* A table in a configuration may apply to files that this run does not check. Errors in those files
 * are ignored here. */
static void match_rows_in_other_files(Configurer *configurer, const Map *checked, Str folder,
                                      UnusedRows rows) {
    Inputs inputs = inputs_below(configurer, arena_string(configurer->arena, folder));
    FOR_EACH (const Input, input, inputs.files) {
        if (!input->located || input->kind != FILE_IBS ||
            map_get(checked, str_of(input->located)) || !has_unmatched_row(rows))
            continue;
        Escape escape;
        OtherFile other = {configurer, rows, input->located, .scratch = {.escape = &escape}};
        bool is_read = arena_guard(configurer->arena, &escape, match_rows_in_file, &other);
        arena_free(&other.scratch);
        if (!is_read && str_is_exactly(str_of(escape.reason), "out of memory"))
            escape_raise(configurer->arena->escape, "%s", escape.reason);
    }
}

static void remark_row(Text *remarks, const UnusedRow *unused) {
    const GivenTable *table = unused->table;
    const CorrelationRun *run = unused->row;
    const Limit *limit = unused->row;
    if (table->id == OPTION_CORRELATE)
        add_remark(remarks,
                   "%s: this run is not compared, because no checked file has a [Model] %s",
                   run->where, QUOTED(run->model));
    else if (table->id == OPTION_LIMITS)
        add_remark(remarks,
                   "%s: this limit is not checked, because no checked file has a [Model] %s with a "
                   "value for %s",
                   limit->where, QUOTED(limit->model), limit->name);
    else
        add_remark(remarks,
                   "%s is not compared, because no checked file has a [Component] %s with pins",
                   table->shown, table->component.length ? QUOTED(table->component) : "at all");
}

static void note_tables(Configurer *configurer, Map *tables, const Layers *layers) {
    GivenTables read = tables_read(configurer, layers);
    FOR_EACH (GivenTable *const, table, read)
        map_add(configurer->arena, tables, address_key(table), *table);
}

bool remark_unused_rows(Configurer *configurer, const Outcome *outcome, Text *remarks) {
    Arena *arena = configurer->arena;
    Map tables = {0};
    Map used = {0};
    Map checked = {0};
    Layers command_line = {0};
    *LIST_ADD(arena, command_line) =
        (Layer){&configurer->line->given, configurer->working_folder, true};
    /* A hook uses the same command line for every commit, even if none of these models changed. */
    bool is_hook = given_value(&configurer->line->given, OPTION_STAGED);
    if (!is_hook)
        note_tables(configurer, &tables, &command_line);
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const FileResult *result = result_of(file->checked);
        Conditions conditions = file->checked->conditions;
        if (!conditions.has_runs && !conditions.has_pin_list && !conditions.has_limits)
            continue;
        Layers layers = configurer_layers(configurer, str_of(file->checked->file->path), false);
        note_tables(configurer, &tables, &layers);
        set_add(arena, &checked, str_of(file->checked->file->path));
        for (size_t i = 0; result && i < result->used_rows.count; i++)
            set_add(arena, &used, address_key(&result->used_rows.items[i]));
    }
    bool has_unused = false;
    FOR_EACH (const MapEntry, entry, tables.entries) {
        const GivenTable *table = entry->value;
        UnusedRows rows = unused_rows(arena, &used, table);
        Str folder = is_hook && !table->folder.length ? configurer->working_folder : table->folder;
        if (folder.length && rows.count)
            match_rows_in_other_files(configurer, &checked, folder, rows);
        FOR_EACH (const UnusedRow, row, rows)
            if (!row->is_for_other_file)
                remark_row(remarks, row);
        has_unused |= has_unmatched_row(rows);
    }
    return has_unused;
}
