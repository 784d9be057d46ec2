#include "checker/engine/consequence.h"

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

/* A finding that can be a cause itself follows only from an earlier one, so there is no circle. */
static bool may_follow(const Finding *finding, const Finding *cause) {
    return cause && (cause->serial < finding->serial || !finding->discredits);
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

void link_consequences(FileResult *result, Arena *scratch) {
    Map by_model = {0};
    Map by_line = {0};
    FOR_EACH (Finding *const, finding, result->findings)
        if ((*finding)->discredits)
            note_doubts(scratch, *finding, &by_model, &by_line);
    FOR_EACH (Finding *const, finding, result->findings)
        if (!(*finding)->cause && (*finding)->rests_on)
            (*finding)->cause = cause_of(scratch, *finding, &by_model, &by_line);
}
