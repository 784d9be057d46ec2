/* Joins the findings of neighbouring rows. */
#include "checker/engine/repeated_rows.h"

#include "checker/engine/finding_record.h"

static bool is_shared(const DatumUse *use) {
    return use->is_dependency && use->is_invalidated;
}

/* Whether the rule has declared the two findings to be one mistake. */
static bool share_a_datum(const Finding *a, const Finding *b) {
    FOR_EACH (const DatumUse, one, a->datum_uses)
        FOR_EACH (const DatumUse, other, b->datum_uses)
            if (is_shared(one) && is_shared(other) && str_equal(one->key, other->key))
                return true;
    return false;
}

/* Whether there are only comments and empty lines between the lines of the two findings. */
static bool are_neighbours(const Finding *upper, const Finding *lower) {
    Str rest = str_between(upper->text.start, lower->text.start);
    str_next_part(&rest, '\n');
    while (str_has(rest, '\n')) {
        Str line = str_trim(str_next_part(&rest, '\n'));
        if (line.length && line.start[0] != ast_comment_char_at(upper->ast, line.start))
            return false;
    }
    return true;
}

static const Finding *last_of(const Finding *run) {
    return run->next_rows.count ? run->next_rows.items[run->next_rows.count - 1] : run;
}

static bool continues(const Finding *run, const Finding *finding) {
    const Finding *last = last_of(run);
    return last->ast == finding->ast && last->keyword_line == finding->keyword_line &&
           last->severity == finding->severity && share_a_datum(last, finding) &&
           are_neighbours(last, finding);
}

/* A rule with a size measures each of its findings separately, so they are not joined. */
static bool can_be_joined(const Finding *finding) {
    if (finding->rule->size || finding->ast->kind == FILE_AMI)
        return false;
    const Block *block = ast_block_at(finding->ast, finding->text.start);
    return block->table && finding->place.start.line > finding->keyword_line &&
           !block_row_at(block, finding->text.start);
}

static void describe_run(Check *check, Finding *run) {
    size_t rows = 0;
    unsigned line = run->place.start.line;
    FOR_EACH (const Finding *const, next, run->next_rows) {
        rows += (*next)->place.start.line != line;
        line = (*next)->place.start.line;
        FOR_EACH (const DatumUse, use, (*next)->datum_uses)
            *LIST_ADD(run->arena, run->datum_uses) = *use;
    }
    add_value(run, "count", 1 + (double)run->next_rows.count);
    if (rows > 1)
        add_detail(run, "the next %zu rows have the same fault", rows);
    else
        add_detail(run, rows ? "the next row has the same fault"
                             : "this row has the fault more than once");
    if (rows > 1)
        add_related(check, run, last_of(run)->text, "the last of these rows");
}

void join_runs(Check *check) {
    Map open_runs = {0}; /* the latest finding of each rule */
    size_t kept = 0;
    FOR_EACH (Finding *const, each, check->result->findings) {
        Finding *finding = *each;
        Finding **run = can_be_joined(finding) ? GET_OR_NEW(check->scratch, &open_runs,
                                                            str_of(finding->rule->id), Finding *)
                                               : NULL;
        if (run && *run && continues(*run, finding)) {
            *LIST_ADD(finding->arena, (*run)->next_rows) = finding;
            continue;
        }
        if (run)
            *run = finding;
        check->result->findings.items[kept++] = finding;
    }
    check->result->findings.count = kept;
    FOR_EACH (Finding *const, finding, check->result->findings)
        if ((*finding)->next_rows.count)
            describe_run(check, *finding);
}
