/* Checks [Driver Schedule]. Each delay counts from an edge of the top-level stimulus. Rise_on and
 * Fall_off put a stage in its high state, Rise_off and Fall_on in its low state. A stage with only
 * a [Pullup] is therefore off when low, and one with only a [Pulldown] is off when high. */
#include "rules/pin/list.h"

RULE(bad_stage, 9280, "schedule/stage", ERROR, "A scheduled model cannot be a stage",
     "A scheduled model must be a driver, and must not have its own [Driver Schedule] (BIRD88). So "
     "a model cannot schedule itself (section 6.1).",
     .ibischk = "E4208 E4213", .effect = EFFECT_REFUSAL);
RULE(bad_delays, 9281, "schedule/delays", ERROR, "The delays of a row are not a legal combination",
     "No delay may be negative, and a stage must return to its first state after one cycle "
     "(BIRD88; section 6.1). A row gives both on delays, both off delays, both delays of one edge, "
     "or all four. With all four, the on delay must come first on one edge and last on the other.",
     .ibischk = "E4504 E4506", .effect = EFFECT_REFUSAL);
RULE(single_stage, 9282, "schedule/single-stage", WARNING, "A schedule has only one stage",
     "The stages replace the model's own driver, so one stage is only a delay. Other rows may have "
     "been lost.",
     .ibischk = "W4206", .effect = EFFECT_FORM);
RULE(contention, 9283, "schedule/stages-fight", WARNING,
     "A pull-up stage and a pull-down stage are on together",
     "Current then flows from rail to rail. Usually a stage's delays are in the wrong columns. "
     "Only stages that pull in one direction are checked, because the push-pull stages of a "
     "pre-emphasis driver oppose each other by design.",
     .effect = EFFECT_RESULTS);
RULE(gap, 9284, "schedule/gap", NOTE, "At some time no stage is on",
     "The output then floats. This can be intended, if the last delay is longer than one bit.",
     .effect = EFFECT_RESULTS);

typedef struct {
    const Row *row;
    const Model *model;
    double to_high[2], to_low[2]; /* delay after the rising and falling edge; NaN means never */
} ScheduledStage;

static const char *why_illegal(const Row *row) {
    double rise = row_number(row, RISE_OFF) - row_number(row, RISE_ON);
    double fall = row_number(row, FALL_OFF) - row_number(row, FALL_ON);
    size_t given = 0;
    for (size_t column = RISE_ON; column <= FALL_OFF; column++)
        given += is_known(row_number(row, column));
    if (given != 2 && given != 4)
        return "a row has two or four delays, and NA for the others";
    if (rise == 0 || fall == 0)
        return "the on and off delays of one edge cannot be equal";
    if (given == 4)
        return (rise > 0) == (fall > 0)
                   ? "with four delays, the on delay comes first on one edge and last on the other"
                   : NULL;
    bool is_crossed = is_known(row_number(row, RISE_ON) + row_number(row, FALL_OFF)) ||
                      is_known(row_number(row, RISE_OFF) + row_number(row, FALL_ON));
    return is_crossed
               ? "both of these delays switch the stage the same way, so it never switches back"
               : NULL;
}

static bool check_delays(Check *check, const Row *row) {
    size_t given = 0;
    for (size_t column = RISE_ON; column <= FALL_OFF; column++) {
        given += is_known(row_number(row, column));
        if (row_number(row, column) < 0) {
            set_ibischk(report(check, &bad_delays, row_word(row, column), "%s is negative",
                               keywords[KW_DRIVER_SCHEDULE].columns[column].name),
                        "E4506");
            return false;
        }
    }
    const char *reason = why_illegal(row);
    if (reason)
        set_ibischk(report(check, &bad_delays,
                           str_between(row_word(row, RISE_ON).start, str_end(row->text)), "%s",
                           reason),
                    given < 2 ? "E4504" : NULL);
    return !reason;
}

static const Model *check_stage(Check *check, const Model *top, Str name) {
    const Model *stage = find_model(check, name);
    if (stage == top)
        set_ibischk(report(check, &bad_stage, name, "the model %s schedules itself", QUOTED(name)),
                    "E4213");
    else if (stage && block_child(stage->block, KW_DRIVER_SCHEDULE))
        set_ibischk(report(check, &bad_stage, name, "the stage %s has its own [Driver Schedule]",
                           QUOTED(name)),
                    "E4208");
    else if (stage && stage->type && !model_is(stage, TYPE_DRIVES))
        report(check, &bad_stage, name, "the stage %s is of type %s, which cannot drive",
               QUOTED(name), stage->type->name);
    else
        return stage;
    return NULL;
}

/* Returns the stage's state at `time` after an edge: 1 for high, 0 for low, or -1 if it has not
 * switched since that edge. */
static int state_by(const ScheduledStage *stage, size_t edge, double time) {
    bool went_high = stage->to_high[edge] <= time;
    bool went_low = stage->to_low[edge] <= time;
    if (went_high && went_low)
        return stage->to_high[edge] > stage->to_low[edge];
    return went_high || went_low ? went_high : -1;
}

static bool is_high(const ScheduledStage *stage, size_t edge, double time) {
    int state = state_by(stage, edge, time);
    state = state < 0 ? state_by(stage, 1 - edge, INFINITY) : state;
    return (state < 0 ? state_by(stage, edge, INFINITY) : state) == 1;
}

typedef struct {
    const ScheduledStage *up, *down; /* a pull-up-only and a pull-down-only stage that are on */
    bool is_driven;
} Moment;

static Moment moment_at(const ScheduledStage *stages, size_t count, size_t edge, double time) {
    Moment moment = {0};
    for (const ScheduledStage *stage = stages; stage < stages + count; stage++) {
        bool high = is_high(stage, edge, time);
        bool is_on = model_is(stage->model, high ? TYPE_PULLS_UP : TYPE_PULLS_DOWN);
        moment.is_driven |= is_on;
        if (is_on && !model_is(stage->model, high ? TYPE_PULLS_DOWN : TYPE_PULLS_UP))
            *(high ? &moment.up : &moment.down) = stage;
    }
    return moment;
}

static double next_switch(const ScheduledStage *stages, size_t count, size_t edge, double after) {
    double next = INFINITY;
    for (const ScheduledStage *stage = stages; stage < stages + count; stage++) {
        next = stage->to_high[edge] > after ? fmin(next, stage->to_high[edge]) : next;
        next = stage->to_low[edge] > after ? fmin(next, stage->to_low[edge]) : next;
    }
    return next;
}

static const char *describe_time(Check *check, size_t edge, double from, double to) {
    return arena_format(check->scratch, "from %s %s%s after the %s edge", SI(from, "s"),
                        isfinite(to) ? "to " : "on", isfinite(to) ? SI(to, "s") : "",
                        edge ? "falling" : "rising");
}

static void check_timeline(Check *check, const Model *top, const Block *schedule,
                           const ScheduledStage *stages, size_t count) {
    const char *first_gap = NULL;
    for (size_t edge = 0; edge < 2; edge++) {
        for (double time = 0; isfinite(time);) {
            double next = next_switch(stages, count, edge, time);
            Moment moment = moment_at(stages, count, edge, time);
            if (moment.up && moment.down) {
                const ScheduledStage *later = moment.up > moment.down ? moment.up : moment.down;
                Finding *finding = report(
                    check, &contention, later->row->text, "%s pulls up while %s pulls down, %s",
                    QUOTED(moment.up->model->name), QUOTED(moment.down->model->name),
                    describe_time(check, edge, time, next));
                add_related(check, finding,
                            (later == moment.up ? moment.down : moment.up)->row->text,
                            "the other stage");
                add_help(finding, "a pull-up stage is on after Rise_on or Fall_off; a pull-down "
                                  "stage after Fall_on or Rise_off");
                shares(finding, (Datum){later->row, DATUM_DELAYS, NO_STR});
            }
            if (!moment.is_driven && !first_gap &&
                model_is(top, edge ? TYPE_PULLS_DOWN : TYPE_PULLS_UP))
                first_gap = describe_time(check, edge, time, next);
            time = next;
        }
    }
    if (first_gap)
        report(check, &gap, schedule->heading, "no stage is on %s", first_gap);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    const Block *schedule = block_child(model->block, KW_DRIVER_SCHEDULE);
    if (!block_row_count(schedule))
        return;
    /* Real schedules have only a few stages. The search for contention takes quadratic time. */
    ScheduledStage stages[MAX_STAGES];
    size_t count = 0;
    FOR_EACH_ROW (row, schedule) {
        const Model *stage = check_stage(check, model, row_word(row, 0));
        if (!row->damaged && check_delays(check, row) && stage && stage->type && count < MAX_STAGES)
            stages[count++] =
                (ScheduledStage){row,
                                 stage,
                                 {row_number(row, RISE_ON), row_number(row, FALL_OFF)},
                                 {row_number(row, RISE_OFF), row_number(row, FALL_ON)}};
    }
    if (schedule->rows.count == 1 && !schedule->cut_off)
        report(check, &single_stage, schedule->heading, "this schedule has only one stage");
    else if (count == schedule->rows.count && !schedule->cut_off)
        check_timeline(check, model, schedule, stages, count);
}

const RuleSet schedule_rules = {RULES(&bad_stage, &bad_delays, &single_stage, &contention, &gap),
                                .model = check_model};
