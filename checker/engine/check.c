/* Walks a document and hands each part to the rule sets that want it. */
#include "checker/engine/check.h"

#include "checker/engine/narrow.h"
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

static void visit_model(Check *check, RuleSets sets, const Model *model) {
    Circuit circuit;
    circuit_build(&circuit, check->scratch, model);
    check->earlier_circuit = NULL;
    FOR_EACH (const RuleSet *const, set, sets)
        (*set)->model(check, model, &circuit);
    FileResult *result = check->result;
    bool is_chosen = !result->chosen || map_get(&result->chosen->models, model->name);
    if (is_chosen && check->plan->draw_model)
        check->plan->draw_model(check, &circuit);
    if (is_chosen && result->description && !model->is_submodel)
        describe_model(result->description, &check->file->kept, check->scratch, check->document,
                       &circuit);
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
    FOR_EACH (Block *const, block, check->ast->blocks) {
        if (next + 1 < count && *block == models[next + 1].block)
            visit_model(check, for_models, &models[next++]);
        source_pass(check->ast->source, &passed, (*block)->heading.start);
        visit_block(check, for_blocks, *block);
    }
    while (next < count)
        visit_model(check, for_models, &models[next++]);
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

/* A block that is reached along two ways yields the same finding twice. */
static bool is_duplicate(Finding *const *findings, size_t count, const Finding *finding) {
    enum { MOST_LOOKED_BACK = 16 };
    for (size_t back = 1; back <= count && back <= MOST_LOOKED_BACK; back++) {
        const Finding *earlier = findings[count - back];
        if (earlier->place.file != finding->place.file ||
            earlier->place.start.line != finding->place.start.line)
            return false;
        if (earlier->rule == finding->rule &&
            earlier->place.start.column == finding->place.start.column &&
            strcmp(earlier->message, finding->message) == 0)
            return true;
    }
    return false;
}

/* The hash of rule and scope, and of a count for those that share both. */
static uint64_t fingerprint_of(const Rule *rule, const char *scope, Arena *arena, Map *counts) {
    const char *identity = arena_format(arena, "%s\t%s", rule->id, scope);
    size_t earlier = (*GET_OR_NEW(arena, counts, str_of(identity), size_t))++;
    if (earlier)
        identity = arena_format(arena, "%s\t%zu", identity, earlier);
    return str_hash(HASH_SEED, str_of(identity));
}

static void take_fingerprints(Finding *finding, Arena *arena, Map *counts) {
    finding->fingerprint = fingerprint_of(finding->rule, finding->scope, arena, counts);
    finding->former_fingerprint = finding->fingerprint;
    if (finding->former_rule || finding->former_scope)
        finding->former_fingerprint = fingerprint_of(
            finding->former_rule ? finding->former_rule : finding->rule,
            finding->former_scope ? finding->former_scope : finding->scope, arena, counts);
}

static void put_in_order(Check *check) {
    Finding **findings = check->result->findings.items;
    size_t count = check->result->findings.count;
    if (count)
        qsort(findings, count, sizeof(Finding *), by_place);
    if (check->file->links.count)
        qsort(check->file->links.items, check->file->links.count, sizeof(Link), by_path);
    Map counts = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_duplicate(findings, kept, findings[i]))
            continue;
        take_fingerprints(findings[i], check->scratch, &counts);
        findings[kept++] = findings[i];
    }
    check->result->findings.count = kept;
}

void check_document(const CheckPlan *plan, LibraryFile *file, const Document *document) {
    Check check = {
        .plan = plan,
        .document = document,
        .ast = &document->ast,
        .file = file,
        .result = NEW(&file->kept, FileResult),
        .arena = &file->work,
        .scratch = &file->scratch,
        .resolver = {.arena = &file->work, .mounts = file->library->mounts, .seeker = file},
    };
    check.result->version = document->ast.version_declared ? document->ast.version : 0;
    if (plan->pins.count && document->components.count)
        check.result->chosen = pins_choose(&file->kept, document, &plan->pins);
    if (plan->describes)
        check.result->description = NEW(&file->kept, Description);
    RuleSets sets = {0};
    for (size_t i = 0; i < plan->catalogue->set_count; i++)
        if (plan->quality || !plan->catalogue->sets[i]->quality_only)
            *LIST_ADD(check.arena, sets) = plan->catalogue->sets[i];
    FOR_EACH (const RuleSet *const, set, sets)
        if ((*set)->file)
            (*set)->file(&check);
    visit_blocks_and_models(&check, sets);
    visit_components(&check, sets);
    FOR_EACH (const RuleSet *const, set, sets)
        if ((*set)->end)
            (*set)->end(&check);
    put_in_order(&check);
    waivers_index(&file->kept, check.result);
    if (check.result->chosen)
        narrow_to_pins(file, document, check.result);
    if (plan->describes)
        describe_document(check.result->description, &file->kept, document, check.result->chosen,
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
