/* Walks a document and hands each part to the rule sets that want it. */
#include "checker/engine/check.h"
#include "grammar/base/sha256.h"

#include "checker/engine/older_baselines.h"
#include "checker/engine/repeated_rows.h"
#include "checker/engine/site.h"
#include "checker/engine/waivers.h"

#include <stdlib.h>
#include <string.h>

LibraryFile *check_open(Check *check, Reference reference, FileKind kind, bool adopt) {
    LibraryFile *file = library_file(check->file->library, check->scratch, reference.path, kind);
    /* This thread is in the middle of its own file, and must not wait for it. */
    if (file != check->file)
        library_parse(file);
    FOR_EACH (const Link, link, check->file->links)
        adopt &= link->file != file;
    if ((adopt || !file->parsed) && file != check->file) {
        Link link = {file, arena_string(&check->file->kept, str_of(reference.relative))};
        *LIST_ADD(&check->file->kept, check->file->links) = link;
    }
    return file;
}

typedef LIST(const RuleSet *) RuleSets;

static void visit_block(Check *check, RuleSets sets, const Block *block) {
    /* A matrix has thousands of rows, which its own rules look at together. */
    if (block->orphaned || block->keyword == KW_ROW)
        return;
    FOR_EACH (const RuleSet *const, set, sets)
        (*set)->block(check, block);
    arena_reuse(check->scratch);
}

static void visit_components(Check *check, RuleSets sets) {
    FOR_EACH (const Component, component, check->document->components) {
        FOR_EACH (const RuleSet *const, set, sets) {
            if ((*set)->component)
                (*set)->component(check, component);
            arena_reuse(check->scratch);
        }
    }
}

/* The model's findings are at index `first` or later. */
static void explain_model(Check *check, const Circuit *circuit, size_t first) {
    FindingList own = {0};
    for (size_t i = first; i < check->result->findings.count; i++) {
        Finding *finding = check->result->findings.items[i];
        if (finding->severity > NOTE && finding->ast == check->ast &&
            block_enclosing(ast_block_at(check->ast, finding->text.start),
                            circuit->model->block->keyword) == circuit->model->block)
            *LIST_ADD(check->scratch, own) = finding;
    }
    const Catalogue *catalogue = check->plan->catalogue;
    for (size_t i = 0; own.count && i < catalogue->set_count; i++)
        if (catalogue->sets[i]->explain)
            catalogue->sets[i]->explain(check, circuit, own);
}

static void visit_model(Check *check, RuleSets sets, const Model *model, size_t *findings_seen) {
    Circuit circuit;
    circuit_build(&circuit, check->scratch, model);
    check->earlier_circuit = NULL;
    FOR_EACH (const RuleSet *const, set, sets)
        (*set)->model(check, model, &circuit);
    FileResult *result = check->result;
    explain_model(check, &circuit, *findings_seen);
    *findings_seen = result->findings.count;
    if (check->plan->draw_model)
        check->plan->draw_model(check, &circuit);
    if (result->description && !model->is_submodel)
        describe_model(result->description, &check->file->kept, check->scratch, &circuit);
    arena_reuse(check->scratch);
}

/* A model is visited straight after its blocks, while its tables are in the processor's cache. */
static void visit_blocks_and_models(Check *check, RuleSets sets) {
    RuleSets for_blocks = {0};
    RuleSets for_models = {0};
    FOR_EACH (const RuleSet *const, set, sets) {
        if ((*set)->block)
            *LIST_ADD(check->arena, for_blocks) = *set;
        if ((*set)->model)
            *LIST_ADD(check->arena, for_models) = *set;
    }
    const Model *models = check->document->models.items;
    size_t count = check->document->models.count;
    size_t next = 0;
    size_t passed = 0;
    size_t findings_seen = check->result->findings.count;
    FOR_EACH (Block *const, block, check->ast->blocks) {
        if (next + 1 < count && *block == models[next + 1].block)
            visit_model(check, for_models, &models[next++], &findings_seen);
        source_pass(check->ast->source, &passed, (*block)->heading.start);
        visit_block(check, for_blocks, *block);
    }
    while (next < count)
        visit_model(check, for_models, &models[next++], &findings_seen);
}

static int compare_numbers(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int by_path(const void *a, const void *b) {
    return strcmp(((const Link *)a)->path, ((const Link *)b)->path);
}

static int by_place(const void *a, const void *b) {
    const Finding *x = *(Finding *const *)a;
    const Finding *y = *(Finding *const *)b;
    int order =
        x->place.file == y->place.file ? 0 : strcmp(x->place.file->path, y->place.file->path);
    order = order ? order : compare_numbers(x->place.start.line, y->place.start.line);
    order = order ? order : compare_numbers(x->place.start.column, y->place.start.column);
    order = order ? order : x->rule->number - y->rule->number;
    return order ? order : compare_numbers(x->serial, y->serial);
}

/* A block that is reached in two ways gives the same finding twice. */
static bool is_duplicate(Finding *const *findings, size_t count, const Finding *finding) {
    enum { MAX_LOOKED_BACK = 16 };
    for (size_t back = 1; back <= count && back <= MAX_LOOKED_BACK; back++) {
        const Finding *earlier = findings[count - back];
        if (earlier->place.file != finding->place.file ||
            earlier->place.start.line != finding->place.start.line)
            return false;
        if (earlier->rule == finding->rule &&
            earlier->place.start.column == finding->place.start.column &&
            strcmp(earlier->message, finding->message) == 0 &&
            (!(finding->rule->needs_golden || finding->rule->needs_limits) ||
             strcmp(earlier->scope, finding->scope) == 0))
            return true;
    }
    return false;
}

static void show_guesses(Check *check) {
    FOR_EACH (Finding *const, each, check->result->findings) {
        Finding *finding = *each;
        if (!finding->guess.is_given)
            continue;
        finding->message = finding->guess.message ? finding->guess.message : finding->message;
        finding->help = finding->guess.help ? finding->guess.help : finding->help;
        add_value(finding, "meant", finding->guess.meant);
    }
}

static void put_in_order(Check *check) {
    Finding **findings = check->result->findings.items;
    size_t count = check->result->findings.count;
    if (count)
        qsort(findings, count, sizeof(Finding *), by_place);
    if (check->file->links.count)
        qsort(check->file->links.items, check->file->links.count, sizeof(Link), by_path);
    if (check->result->comparisons.count)
        qsort(check->result->comparisons.items, check->result->comparisons.count, sizeof(Str),
              str_compare);
    Map counts = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_duplicate(findings, kept, findings[i]))
            continue;
        findings[i]->fingerprint = fingerprint_of(check->scratch, &counts, findings[i]->rule,
                                                  findings[i]->scope, findings[i]->rank);
        findings[kept++] = findings[i];
    }
    check->result->findings.count = kept;
    join_runs(check);
    take_sites(check);
    take_older_fingerprints(check);
}

static void build_pin_graph(Check *check) {
    PinGraph *graph = pin_graph_build(&check->file->kept, check->scratch, check->document);
    FOR_EACH (Finding *const, each, check->result->findings) {
        Finding *finding = *each;
        if (finding->ast == check->ast && !finding->rule->file_wide)
            finding->node = pin_graph_node_at(graph, check->ast, finding->text.start);
    }
    check->file->pin_graph = graph;
}

/* The document holds only the decoded text, so the file is read again. Returns null for standard
 * input, which cannot be read twice. */
static const char *checksum_of(LibraryFile *file) {
    Content content;
    if (file->is_standard_input ||
        mounts_read(file->library->mounts, &file->scratch, file->path,
                    (ReadPlan){.most = MAX_FILE_BYTES, .padding = 1}, &content))
        return NULL;
    const char *checksum = sha256_of(&file->kept, (Str){content.bytes, content.size});
    arena_reuse(&file->scratch);
    return checksum;
}

void add_comparison(Check *check, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *sentence = arena_vformat(&check->file->kept, format, arguments);
    va_end(arguments);
    *LIST_ADD(&check->file->kept, check->result->comparisons) = str_of(sentence);
}

void note_row_used(Check *check, const void *row) {
    *LIST_ADD(&check->file->kept, check->result->used_rows) = row;
}

void decide_quality_check(Check *check, const char *number, const char *source) {
    FileResult *result = check->result;
    if (!result->decided_by)
        result->decided_by = NEW_ARRAY(&check->file->kept, const char *, QUALITY_CHECK_COUNT);
    result->decided_by[quality_check_numbered(number) - quality_checks] = source;
}

void check_document(const CheckPlan *plan, LibraryFile *file, const Document *document) {
    Check check = {
        .plan = plan,
        .document = document,
        .ast = &document->ast,
        .file = file,
        .result = NEW(&file->kept, FileResult),
        .data_sheets = map_get(&plan->data_sheets, str_of(file->path)),
        .arena = &file->work,
        .scratch = &file->scratch,
        .findings_arena = &file->kept,
        .resolver = {.arena = &file->work, .library = file->library, .referrer = file},
    };
    check.result->version = document->ast.version_declared ? document->ast.version : 0;
    check.result->header = header_of(&file->kept, document, file->path);
    if (plan->has_quality && plan->draw_model)
        check.result->header.checksum = checksum_of(file);
    check.result->answers = check.data_sheets ? check.data_sheets->answers : NULL;
    if (plan->describes)
        check.result->description = NEW(&file->kept, Description);
    RuleSets sets = {0};
    for (size_t i = 0; i < plan->catalogue->set_count; i++)
        if (plan->has_quality || !plan->catalogue->sets[i]->quality_only)
            *LIST_ADD(check.arena, sets) = plan->catalogue->sets[i];
    FOR_EACH (const RuleSet *const, set, sets)
        if ((*set)->file)
            (*set)->file(&check);
    visit_blocks_and_models(&check, sets);
    visit_components(&check, sets);
    FOR_EACH (const RuleSet *const, set, sets)
        if ((*set)->end)
            (*set)->end(&check);
    show_guesses(&check);
    put_in_order(&check);
    waivers_index(&file->kept, check.result);
    if (plan->needs_pin_graph)
        build_pin_graph(&check);
    if (plan->describes)
        describe_document(check.result->description, &file->kept, document,
                          &check.result->package_models);
    file->result = check.result;
}

void *check_remember(Check *check, const char *key, size_t size, bool *is_new) {
    void *memory = map_get(&check->memo, str_of(key));
    *is_new = !memory;
    if (!memory) {
        memory = arena_zeroed(check->arena, 1, size);
        map_add(check->arena, &check->memo, arena_str(check->arena, str_of(key)), memory);
    }
    return memory;
}
