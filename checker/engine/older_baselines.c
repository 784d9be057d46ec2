/* Interprets an older baseline's entries in the same way as the release that wrote them. */
#include "checker/engine/older_baselines.h"

#include "checker/engine/fold.h"
#include "checker/engine/scope.h"

/* Release 0.2 stored these findings without the findings that follow from them. */
static const char stored_alone[] = "syntax/scale-letter dc/endpoint-mismatch";

/* Release 0.1 allowed File_TS of [C Comp Model] to repeat, so the scope included its file name. */
static const char *with_touchstone_name(Check *check, const Finding *finding) {
    const Ast *ast = finding->ast;
    const Row *row =
        ast->kind == FILE_AMI || finding->rule->file_wide
            ? NULL
            : block_row_at(ast_block_at(ast, finding->text.start), finding->text.start);
    if (!row || row->parameter != P_C_COMP_FILE_TS || !row->count)
        return finding->scope;
    Str place = scope_describe(check->scratch, ast, finding->text);
    return arena_format(check->scratch, "%.*s / %s%s", (int)place.length, place.start,
                        PLAIN(row_word(row, 0)), finding->scope + place.length);
}

/* Releases 0.1 and 0.2 allowed [Begin EMD] to repeat, so the scope included the module's name. */
static const char *older_scope(Check *check, const Finding *finding) {
    static const char module_part[] = "[Begin EMD]";
    if (!str_starts_with(str_of(finding->scope), module_part))
        return with_touchstone_name(check, finding);
    const Block *module = block_enclosing(ast_block_at(finding->ast, finding->text.start), KW_EMD);
    if (!module || !block_name(module).length)
        return finding->scope;
    return arena_format(check->scratch, "%s %s%s", module_part, PLAIN(block_name(module)),
                        finding->scope + sizeof module_part - 1);
}

/* Releases 0.1 and 0.2 counted a run of rows once, and 0.3 counted each row. */
void take_older_fingerprints(Check *check) {
    Map counts = {0};
    FOR_EACH (Finding *const, each, check->result->findings) {
        Finding *finding = *each;
        finding->older_fingerprint = fingerprint_of(
            check->scratch, &counts, finding->former_rule ? finding->former_rule : finding->rule,
            older_scope(check, finding), finding->rank);
    }
}

void add_older_keys(Arena *arena, Map *keys, Str path, const Finding *finding) {
    set_add(arena, keys, fingerprint_key(arena, path, finding->fingerprint));
    set_add(arena, keys, fingerprint_key(arena, path, finding->older_fingerprint));
    FOR_EACH (const Finding *const, row, finding->next_rows)
        set_add(arena, keys, fingerprint_key(arena, path, (*row)->fingerprint));
}

static const BaselineEntry *entry_with(Arena *arena, const Item *item, uint64_t fingerprint) {
    const Baseline *baseline = item->checked->settings->baseline;
    if (!baseline || !baseline->has_older_entries || item->waiver)
        return NULL;
    return baseline_find(baseline,
                         fingerprint_key(arena, item->checked->baseline_path, fingerprint),
                         item->severity);
}

static const BaselineEntry *entry_of(Arena *arena, const Item *item) {
    const BaselineEntry *entry = entry_with(arena, item, item->finding->fingerprint);
    return entry ? entry : entry_with(arena, item, item->finding->older_fingerprint);
}

/* Whether the finding's size is its number of rows. */
static bool counts_rows(const Finding *finding) {
    return !finding->rule->size && !finding->rule->file_wide &&
           finding_size(finding) == 1 + (double)finding->next_rows.count;
}

/* The number of additional rows of one keyword that an entry of release 0.2 accepts. */
typedef struct {
    const BaselineEntry *entry;
    double rows;
} Allowance;

static Allowance *allowance_of(Arena *arena, Map *allowances, const Item *item) {
    const char *key = arena_format(arena, "%s %u %s", item->finding->rule->id,
                                   item->finding->keyword_line, item->checked->path);
    return GET_OR_NEW(arena, allowances, str_of(key), Allowance);
}

/* Each row needs either its own entry or one row of the allowance. */
static void accept_rows(Arena *arena, Item *item, const BaselineEntry *entry,
                        Allowance *allowance) {
    double uncovered = entry ? 0 : 1;
    FOR_EACH (const Finding *const, row, item->finding->next_rows)
        uncovered += entry_with(arena, item, (*row)->fingerprint) ? 0 : 1;
    if (uncovered == 0) {
        item->accepted_by = entry;
    } else if (uncovered <= allowance->rows && item->severity <= allowance->entry->severity) {
        item->accepted_by = allowance->entry;
        allowance->rows -= uncovered;
    }
}

/* Release 0.2 also stored ringing without the single rows that it consists of. */
static bool was_stored_alone(const Item *item) {
    Str rule = str_of(item->finding->rule->id);
    bool is_ringing =
        str_is_exactly(rule, "wave/stray-row") && is_known(finding_value(item->finding, "rows"));
    return item->accepted_by && item->accepted_by->is_older &&
           (is_ringing || is_listed_exactly(stored_alone, rule));
}

void accept_by_older_entries(Arena *arena, Items *items) {
    Map allowances = {0};
    FOR_EACH (const Item, item, *items) {
        const BaselineEntry *entry = entry_of(arena, item);
        if (entry && entry->size > 1 && counts_rows(item->finding)) {
            Allowance *allowance = allowance_of(arena, &allowances, item);
            *allowance = (Allowance){entry, allowance->rows + entry->size - 1};
        }
    }
    FOR_EACH (Item, item, *items) {
        const BaselineEntry *entry = entry_of(arena, item);
        if (!item_is_active(item) || item->growth > 0 || !(entry || allowances.entries.count))
            continue;
        if (entry && !is_known(entry->size))
            item->accepted_by = entry;
        else if (counts_rows(item->finding))
            accept_rows(arena, item, entry, allowance_of(arena, &allowances, item));
        else
            item_accept(item, entry);
    }
    cover_consequences(arena, items, was_stored_alone);
}
