/* Finds the cause that a finding follows from. */
#include "checker/engine/consequence.h"

#include "checker/engine/check.h"

/* The earliest finding that discredits each part of one model. */
typedef struct {
    const Finding *of[PART_KINDS];
} Doubts;

static unsigned parts_of_parameter(ParameterId parameter) {
    Str name = parameters[parameter].name;
    if (str_starts_with(name, "C_comp"))
        return PART_C_COMP;
    if (str_starts_with(name, "Vin") || str_starts_with(name, "Vth"))
        return PART_THRESHOLDS;
    bool is_of_test_load = str_starts_with(name, "Vmeas") || str_starts_with(name, "Vref") ||
                           str_starts_with(name, "Rref");
    return is_of_test_load ? PART_TEST_LOAD : 0;
}

unsigned parts_given_by(KeywordId keyword, ParameterId parameter) {
    switch (keyword) {
    case KW_VOLTAGE_RANGE:
    case KW_PULLUP_REFERENCE:
    case KW_PULLDOWN_REFERENCE:
    case KW_POWER_CLAMP_REFERENCE:
    case KW_GND_CLAMP_REFERENCE:
        return PART_SUPPLY;
    case KW_PULLUP:
    case KW_PULLDOWN:
        return PART_DRIVER;
    case KW_GND_CLAMP:
    case KW_POWER_CLAMP:
        return PART_CLAMPS;
    case KW_RISING_WAVEFORM:
    case KW_FALLING_WAVEFORM:
        return parameter ? PART_FIXTURES : PART_WAVE_LEVELS;
    case KW_RAMP:
        return PART_RAMP;
    default:
        return parts_of_parameter(parameter);
    }
}

static Str line_key(Arena *arena, Place place) {
    return str_of(arena_format(arena, "%u %s", place.start.line, place.file->path));
}

static void note_doubts(Arena *arena, const Finding *finding, Map *by_model, Map *by_line) {
    if (finding->discredits & PART_LINE) {
        map_add(arena, by_line, line_key(arena, finding->place), finding);
        FOR_EACH (const Related, related, finding->related)
            map_add(arena, by_line, line_key(arena, related->place), finding);
    }
    if (!finding->model)
        return;
    Doubts *doubts = GET_OR_NEW(arena, by_model, str_of(finding->model), Doubts);
    for (unsigned part = 0; part < PART_KINDS; part++)
        if (finding->discredits & ~(unsigned)PART_LINE & 1U << part && !doubts->of[part])
            doubts->of[part] = finding;
}

static bool leads_to(const Finding *from, const Finding *goal) {
    while (from && from != goal)
        from = from->cause;
    return from != NULL;
}

/* A finding that can be a cause itself follows only from an earlier one, and never in a circle. */
static bool may_follow(const Finding *finding, const Finding *cause) {
    return cause && !leads_to(cause, finding) &&
           (cause->serial < finding->serial || !finding->discredits);
}

static const Finding *cause_of(Arena *arena, const Finding *finding, const Map *by_model,
                               const Map *by_line) {
    unsigned parts = finding->rests_on;
    const Finding *cause =
        parts & PART_LINE ? map_get(by_line, line_key(arena, finding->place)) : NULL;
    const Doubts *doubts = finding->model ? map_get(by_model, str_of(finding->model)) : NULL;
    for (unsigned part = 0; doubts && part < PART_KINDS && !may_follow(finding, cause); part++)
        cause = parts & 1U << part ? doubts->of[part] : NULL;
    return may_follow(finding, cause) ? cause : NULL;
}

typedef struct {
    Finding *head;
    bool holds;
    size_t others;
} Knot;

static void follow_head(Finding *finding, Knot *knot) {
    enum { MOST_LISTED = 3 };
    Finding *head = knot->head;
    finding->cause = head;
    head->is_cause = true;
    if (++knot->others <= MOST_LISTED) {
        Related related = {finding->place, arena_format(head->arena, "also: %s", finding->message)};
        *LIST_ADD(head->arena, head->related) = related;
    }
}

static void tighten_knots(FileResult *result, Arena *scratch) {
    Map knots = {0};
    FOR_EACH (Finding *const, each, result->findings) {
        Finding *finding = *each;
        if (!finding->knot)
            continue;
        Knot *knot = GET_OR_NEW(scratch, &knots, str_of(finding->knot), Knot);
        knot->holds |= !finding->is_loose_end;
        if (!knot->head || finding->severity > knot->head->severity)
            knot->head = finding;
    }
    FOR_EACH (Finding *const, each, result->findings) {
        Knot *knot = (*each)->knot ? map_get(&knots, str_of((*each)->knot)) : NULL;
        if (knot && knot->holds && knot->head != *each && !(*each)->cause)
            follow_head(*each, knot);
    }
    FOR_EACH (const MapEntry, entry, knots.entries) {
        Knot *knot = entry->value;
        if (knot->others > knot->head->related.count)
            add_detail(knot->head, "%zu more findings have the same cause", knot->others);
    }
}

/* The findings that may each still explain one of some rule, in one component or model. */
typedef struct {
    LIST(Finding *) causes;
    size_t used;
} Explainers;

static Str scoped_key(Arena *arena, Str id, const Finding *finding) {
    return str_of(arena_format(arena, "%s %s %s", PLAIN(id),
                               finding->component ? finding->component : "",
                               finding->model ? finding->model : ""));
}

static size_t *faults_beside(Arena *arena, Map *counts, const Finding *finding) {
    return GET_OR_NEW(arena, counts, scoped_key(arena, NO_STR, finding), size_t);
}

/* One for one, and only where there are few faults, so that one slip cannot hide another. */
static void pair_with_explainers(FileResult *result, Arena *scratch) {
    enum { MOST_FROM_ONE_SLIP = 5 };
    Map waiting = {0};
    Map counts = {0};
    FOR_EACH (Finding *const, each, result->findings)
        if (!(*each)->cause && (*each)->severity > NOTE)
            ++*faults_beside(scratch, &counts, *each);
    FOR_EACH (Finding *const, each, result->findings) {
        const char *explains = (*each)->cause ? NULL : (*each)->rule->explains;
        if (explains && *faults_beside(scratch, &counts, *each) > MOST_FROM_ONE_SLIP)
            continue;
        for (Str ids = str_of(explains ? explains : ""); ids.length;) {
            Str key = scoped_key(scratch, str_next_part(&ids, ' '), *each);
            Explainers *explainers = GET_OR_NEW(scratch, &waiting, key, Explainers);
            *LIST_ADD(scratch, explainers->causes) = *each;
        }
    }
    for (size_t i = 0; waiting.entries.count && i < result->findings.count; i++) {
        Finding *finding = result->findings.items[i];
        Explainers *explainers =
            map_get(&waiting, scoped_key(scratch, str_of(finding->rule->id), finding));
        if (finding->cause || !explainers || explainers->used == explainers->causes.count)
            continue;
        Finding *cause = explainers->causes.items[explainers->used];
        if (cause->severity >= finding->severity && !leads_to(cause, finding)) {
            explainers->used++;
            follow_head(finding, &(Knot){.head = cause});
        }
    }
}

void link_consequences(FileResult *result, Arena *scratch) {
    tighten_knots(result, scratch);
    pair_with_explainers(result, scratch);
    Map by_model = {0};
    Map by_line = {0};
    FOR_EACH (Finding *const, finding, result->findings)
        if ((*finding)->discredits)
            note_doubts(scratch, *finding, &by_model, &by_line);
    FOR_EACH (Finding *const, finding, result->findings)
        if (!(*finding)->cause && (*finding)->rests_on)
            (*finding)->cause = cause_of(scratch, *finding, &by_model, &by_line);
}
