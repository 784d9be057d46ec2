/* Finds the tables that apply to a file, and reads them. */
#include "checker/cli/tables.h"

#include "checker/os/path.h"

static bool names_table(OptionId id) {
    return id == OPTION_CORRELATE || id == OPTION_PIN_LIST || id == OPTION_LIMITS ||
           id == OPTION_ANSWERS;
}

static bool exists(Configurer *configurer, const char *path) {
    return index_inspect(&configurer->mounts.index, path).type != PATH_MISSING;
}

static GivenTable *table_of(Configurer *configurer, const Layer *layer, const Given *given) {
    Arena *arena = configurer->arena;
    Str file = str_of(given->value);
    Str component = NO_STR;
    if (given->id == OPTION_PIN_LIST && str_has(file, '=') &&
        !exists(configurer, path_plain(arena, layer->folder, file)))
        component = str_trim(str_next_part(&file, '='));
    const char *path = path_plain(arena, layer->folder, str_trim(file));
    Str key = str_of(arena_format(arena, "%d %s %s", given->id, PLAIN(component), path));
    GivenTable *table = GET_OR_NEW(arena, &configurer->tables, key, GivenTable);
    if (!table->path)
        *table = (GivenTable){given->id, path,
                              path_relative(arena, str_of(path), configurer->working_folder),
                              component, .folder = NO_STR};
    table->folder = layer->is_command_line ? table->folder : layer->folder;
    return table;
}

GivenTables tables_named(Configurer *configurer, const Layers *layers) {
    GivenTables tables = {0};
    FOR_EACH (const Layer, layer, *layers) {
        FOR_EACH (const Given, given, *layer->given) {
            GivenTable *table = names_table(given->id) ? table_of(configurer, layer, given) : NULL;
            FOR_EACH (GivenTable *const, earlier, tables)
                table = *earlier == table ? NULL : table;
            if (table)
                *LIST_ADD(configurer->arena, tables) = table;
        }
    }
    return tables;
}

/* The configuration may name an answers file that the first --write-answers has yet to create. */
static bool is_yet_to_be_written(Configurer *configurer, const GivenTable *table) {
    const char *written = given_value(&configurer->line->given, OPTION_WRITE_ANSWERS);
    return written && !exists(configurer, table->path) &&
           str_is_exactly(
               str_of(path_plain(configurer->arena, configurer->working_folder, str_of(written))),
               table->path);
}

static const void *read_content(Configurer *configurer, const GivenTable *table) {
    Arena *arena = configurer->arena;
    TableFile file = {arena, &configurer->mounts, table->path, table->shown};
    if (table->id == OPTION_CORRELATE)
        return run_table_read(arena, file.mounts, file.path, file.shown);
    if (table->id == OPTION_LIMITS)
        return limits_read(&file);
    if (table->id == OPTION_ANSWERS)
        return is_yet_to_be_written(configurer, table) ? NEW(arena, Answers) : answers_read(&file);
    PinListUse use = {pin_list_read(&file), table->component};
    return arena_copy(arena, &use, 1, sizeof use);
}

GivenTables tables_read(Configurer *configurer, const Layers *layers) {
    GivenTables tables = tables_named(configurer, layers);
    FOR_EACH (GivenTable *const, table, tables)
        if (!(*table)->content)
            (*table)->content = read_content(configurer, *table);
    return tables;
}

StrList table_files(Arena *arena, const GivenTable *table) {
    StrList files = {0};
    *LIST_ADD(arena, files) = str_of(table->path);
    const RunTable *runs = table->id == OPTION_CORRELATE ? table->content : NULL;
    for (size_t i = 0; runs && i < runs->runs.count; i++)
        *LIST_ADD(arena, files) = str_of(runs->runs.items[i].path);
    return files;
}

Conditions plan_tables(Configurer *configurer, CheckPlan *plan, const LibraryFile *file) {
    Arena *arena = configurer->arena;
    Layers layers = configurer_layers(configurer, str_of(file->path), false);
    GivenTables tables =
        file->kind == FILE_IBS ? tables_read(configurer, &layers) : (GivenTables){0};
    if (!tables.count)
        return (Conditions){0};
    RunTables *runs = NEW(arena, RunTables);
    DataSheets *sheets = NEW(arena, DataSheets);
    FOR_EACH (GivenTable *const, table, tables) {
        const void *content = (*table)->content;
        if ((*table)->id == OPTION_CORRELATE)
            *LIST_ADD(arena, *runs) = content;
        else if ((*table)->id == OPTION_PIN_LIST)
            *LIST_ADD(arena, sheets->pin_lists) = content;
        else if ((*table)->id == OPTION_LIMITS)
            *LIST_ADD(arena, sheets->limits) = content;
        else
            sheets->answers = content;
    }
    Str path = arena_str(arena, str_of(file->path));
    map_add(arena, &plan->run_tables, path, runs);
    map_add(arena, &plan->data_sheets, path, sheets);
    return (Conditions){.has_runs = runs->count > 0,
                        .has_pin_list = sheets->pin_lists.count > 0,
                        .has_limits = sheets->limits.count > 0,
                        .has_answers = sheets->answers != NULL};
}
