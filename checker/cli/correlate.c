/* Hands the tables of runs to the files, and makes sure that no run is passed over. */
#include "checker/cli/correlate.h"

#include "checker/cli/inputs.h"
#include "checker/report/quoting.h"

bool plan_runs(Configurer *configurer, Map *by_path, const LibraryFile *file) {
    RunTables tables =
        file->kind == FILE_IBS ? configurer_run_tables(configurer, file->path) : (RunTables){0};
    if (tables.count)
        map_add(configurer->arena, by_path, arena_str(configurer->arena, str_of(file->path)),
                arena_copy(configurer->arena, &tables, 1, sizeof tables));
    return tables.count > 0;
}

/* A table that this run of the program has to account for. */
typedef struct {
    const RunTable *table;
    Str folder; /* of the configuration that names it; empty if the command line does */
    Map models; /* that some file of the table is known to have */
} TableUse;

static void note_uses(Configurer *configurer, Map *uses, const Layers *layers) {
    FOR_EACH (const Layer, layer, *layers) {
        FOR_EACH (const Given, given, *layer->given) {
            if (given->id != OPTION_CORRELATE)
                continue;
            Str path = str_of(configurer_path(configurer, layer, given->value));
            TableUse *use = GET_OR_NEW(configurer->arena, uses, path, TableUse);
            use->table = configurer_run_table(configurer, path.start);
            use->folder = layer->is_command_line ? NO_STR : layer->folder;
        }
    }
}

static const CorrelationRun *first_unused(const TableUse *use) {
    FOR_EACH (const CorrelationRun, run, use->table->runs)
        if (!map_get(&use->models, run->model))
            return run;
    return NULL;
}

typedef struct {
    Configurer *configurer;
    TableUse *use;
    const char *path;
    Arena scratch;
} OtherFile;

static void look_into(void *context) {
    OtherFile *other = context;
    Configurer *configurer = other->configurer;
    RunTables tables = configurer_run_tables(configurer, other->path);
    FOR_EACH (const RunTable *const, table, tables) {
        if (*table != other->use->table)
            continue;
        const Document *document =
            document_load(&other->scratch, &configurer->mounts, NULL, other->path, FILE_IBS);
        FOR_EACH (const CorrelationRun, run, (*table)->runs)
            if (document_model(document, run->model))
                set_add(configurer->arena, &other->use->models, run->model);
    }
}

/* A configured table may serve files that were not named. A fault in one of those is not ours. */
static void look_into_other_files(Configurer *configurer, const Outcome *outcome, TableUse *use) {
    Inputs inputs = inputs_below(configurer, arena_string(configurer->arena, use->folder));
    FOR_EACH (const Input, input, inputs.files) {
        const Subject *subject =
            input->located ? map_get(&outcome->subject_of, str_of(input->located)) : NULL;
        if (!input->located || input->kind != FILE_IBS ||
            (subject && subject->conditions.has_runs) || !first_unused(use))
            continue;
        Escape escape;
        OtherFile other = {configurer, use, input->located, .scratch = {.escape = &escape}};
        bool is_read = arena_guard(configurer->arena, &escape, look_into, &other);
        arena_free(&other.scratch);
        if (!is_read && str_is_exactly(str_of(escape.reason), "out of memory"))
            escape_raise(configurer->arena->escape, "%s", escape.reason);
    }
}

bool remark_unused_runs(Configurer *configurer, const Outcome *outcome, Text *remarks) {
    Arena *arena = configurer->arena;
    Map uses = {0};
    Layers command_line = {0};
    *LIST_ADD(arena, command_line) =
        (Layer){&configurer->line->given, configurer->working_folder, true};
    /* A hook has the same command line for every commit, also for one without these models. */
    bool is_hook = given_value(&configurer->line->given, OPTION_STAGED);
    if (!is_hook)
        note_uses(configurer, &uses, &command_line);
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const FileResult *result = subject_result(file->subject);
        if (!file->subject->conditions.has_runs)
            continue;
        Layers layers = configurer_layers(configurer, str_of(file->subject->file->path), false);
        note_uses(configurer, &uses, &layers);
        for (size_t i = 0; result && i < result->correlations.count; i++) {
            const CorrelationRun *run = result->correlations.items[i].run;
            TableUse *use = run ? map_get(&uses, str_of(run->table)) : NULL;
            if (use)
                set_add(arena, &use->models, run->model);
        }
    }
    bool has_unused = false;
    FOR_EACH (const MapEntry, entry, uses.entries) {
        TableUse *use = entry->value;
        use->folder = is_hook && !use->folder.length ? configurer->working_folder : use->folder;
        if (use->folder.length && first_unused(use))
            look_into_other_files(configurer, outcome, use);
        FOR_EACH (const CorrelationRun, run, use->table->runs) {
            if (map_get(&use->models, run->model))
                continue;
            add_remark(remarks,
                       "%s: this run is not compared, because no checked file has a [Model] %s",
                       run->where, QUOTED(run->model));
            has_unused = true;
        }
    }
    return has_unused;
}
