/* Chooses the curves and marks of each plot. */
#include "checker/report/html/figures.h"

#include "checker/engine/finding_record.h"
#include "checker/model/library.h"
#include "checker/physics/likeness.h"
#include "checker/physics/switching.h"
#include "checker/report/html/plot.h"
#include "checker/simulation/transient.h"

/* Far beyond the rails, clamp currents would flatten the part of a curve that matters. */
static const double SHOWN_BEYOND_RAILS = 0.1;
static const double SHOWN_EXCESS = 4;
static const double DRAWING_STEP = 0.005; /* of a waveform's swing */

typedef LIST(const Finding *) Findings;

typedef struct {
    Arena *kept, *scratch;
    ModelFigures *figures;
    Findings marked; /* this model's findings that have something to draw */
} Painter;

/* One plot. It shows a table, or Ku or Kd for the edge of the waveform `block`, or the combined
 * curves of a state if `block` is null. */
typedef struct {
    const Block *block;
    bool of_coefficients;
    IvTable table;
    State state;
    const char *title;
    Curve curves[CORNER_COUNT];
    Curve earlier[CORNER_COUNT]; /* under --against */
    Plot plot;
} Drawing;

static bool is_on(const Drawing *drawing, const Mark *mark) {
    if (drawing->of_coefficients || mark->on_coefficients)
        return drawing->of_coefficients && mark->on_coefficients && mark->block == drawing->block &&
               mark->table == drawing->table;
    return drawing->block ? mark->block == drawing->block
                          : mark->on_state && mark->state == drawing->state;
}

static double load_current(const Mark *mark, double voltage) {
    return (mark->load.voltage.at[mark->corner] - voltage) / mark->load.resistance;
}

static void make_room(Drawing *drawing, const Mark *mark) {
    Axis *voltage = drawing->block ? &drawing->plot.y : &drawing->plot.x;
    if (mark->kind != MARK_LEVELS) {
        axis_include(&drawing->plot.x, mark->from);
        axis_include(&drawing->plot.x, mark->kind == MARK_INTERVAL ? mark->to : NAN);
        return;
    }
    axis_include(voltage, mark->faulty.voltage);
    axis_include(voltage, mark->compared.voltage);
    if (!drawing->block)
        axis_include(&drawing->plot.y, load_current(mark, mark->faulty.voltage));
}

typedef struct {
    Text svg, legend;
} Marks;

static void draw_level(Marks *out, const Drawing *drawing, const Mark *mark, Level level,
                       const char *style) {
    if (!is_known(level.voltage))
        return;
    const Plot *plot = &drawing->plot;
    if (drawing->block)
        plot_dot(&out->svg, plot, level.end == START ? plot->x.low : plot->x.high, level.voltage,
                 style);
    else
        plot_dot(&out->svg, plot, level.voltage, load_current(mark, level.voltage), style);
    plot_key(&out->legend, style,
             arena_format(out->legend.arena, "%s: %s", level.name,
                          SI(to_millivolt(level.voltage), "V")));
}

static void draw_point(Marks *out, const Drawing *drawing, const Mark *mark) {
    const Plot *plot = &drawing->plot;
    Arena *arena = out->legend.arena;
    double y = drawing->of_coefficients ? mark->coefficient
                                        : curve_at(drawing->curves[mark->corner], mark->from);
    plot_dot(&out->svg, plot, mark->from, y, "dot");
    plot_key(&out->legend, "dot",
             arena_format(arena, "%s at %s",
                          drawing->of_coefficients ? arena_format(arena, "%.2g", y)
                                                   : SI(y, plot->y.unit),
                          SI(mark->from, plot->x.unit)));
    if (drawing->of_coefficients) {
        plot_level(&out->svg, plot, y < 0 ? 0 : 1);
        plot_key(&out->legend, "load", y < 0 ? "fully off" : "fully on");
    }
}

static void draw_mark(Marks *out, const Drawing *drawing, const Mark *mark) {
    const Plot *plot = &drawing->plot;
    Arena *arena = out->legend.arena;
    if (mark->kind == MARK_INTERVAL) {
        plot_band(&out->svg, plot, mark->from, mark->to);
        plot_key(&out->legend, "band",
                 arena_format(arena, "from %s to %s", SI(mark->from, plot->x.unit),
                              SI(mark->to, plot->x.unit)));
        return;
    }
    if (mark->kind == MARK_POINT) {
        draw_point(out, drawing, mark);
        return;
    }
    draw_level(out, drawing, mark, mark->faulty, "dot");
    draw_level(out, drawing, mark, mark->compared, "ring");
    if (!drawing->block) {
        double source = mark->load.voltage.at[mark->corner];
        plot_load_line(&out->svg, plot, mark->load.resistance, source);
        plot_key(&out->legend, "load",
                 arena_format(arena, "load line of %s to %s", SI(mark->load.resistance, "ohm"),
                              SI(source, "V")));
    }
}

static void add_figure(Painter *painter, Drawing *drawing) {
    FOR_EACH (const Finding *const, finding, painter->marked)
        if (is_on(drawing, &(*finding)->mark))
            make_room(drawing, &(*finding)->mark);
    FOR_EACH_CORNER (corner) {
        plot_include_curve(&drawing->plot, drawing->curves[corner]);
        plot_include_curve(&drawing->plot, drawing->earlier[corner]);
    }
    Text svg = {.arena = painter->scratch};
    plot_begin(&svg, &drawing->plot, drawing->title);
    FOR_EACH_CORNER (corner)
        plot_curve(&svg, &drawing->plot, drawing->earlier[corner], "old");
    FOR_EACH_CORNER (corner)
        plot_curve(&svg, &drawing->plot, drawing->curves[corner], corner_name(corner));
    Figure figure = {.title = arena_string(painter->kept, str_of(drawing->title)),
                     .svg = arena_str(painter->kept, text_str(&svg))};
    FOR_EACH (const Finding *const, finding, painter->marked) {
        if (!is_on(drawing, &(*finding)->mark))
            continue;
        Marks marks = {{.arena = painter->scratch}, {.arena = painter->scratch}};
        draw_mark(&marks, drawing, &(*finding)->mark);
        Overlay overlay = {*finding, arena_str(painter->kept, text_str(&marks.svg)),
                           arena_str(painter->kept, text_str(&marks.legend))};
        *LIST_ADD(painter->kept, figure.overlays) = overlay;
    }
    *LIST_ADD(painter->kept, painter->figures->figures) = figure;
}

static const char *title_of(Arena *arena, const Block *block) {
    const Block *owner = block->keyword == KW_COMPOSITE_CURRENT ? block->parent : block;
    Text title = {.arena = arena};
    if (block->parent->keyword == KW_ON || block->parent->keyword == KW_OFF || owner != block)
        text_format(&title, "[%s] ", keyword_name(block->parent->keyword));
    text_format(&title, "[%s]", keyword_name(block->keyword));
    if (is_known(parameter_number(owner, P_R_FIXTURE) + parameter_number(owner, P_V_FIXTURE)))
        text_format(&title, ", %s to %s", SI(parameter_number(owner, P_R_FIXTURE), "ohm"),
                    SI(parameter_number(owner, P_V_FIXTURE), "V"));
    if (is_known(parameter_number(owner, P_VDS)))
        text_format(&title, ", Vds = %s", SI(parameter_number(owner, P_VDS), "V"));
    return text_string(&title);
}

static void draw_tables(Painter *painter, const Block *block, const Block *earlier) {
    const Keyword *keyword = &keywords[block->keyword];
    if (block->table && block->table->count >= 2) {
        Drawing drawing = {.block = block, .title = title_of(painter->scratch, block)};
        drawing.plot.x = (Axis){keyword->axis_unit[0] == 's' ? "time" : "table voltage",
                                keyword->axis_unit, NAN, NAN};
        drawing.plot.y = (Axis){keyword->value.unit[0] == 'A' ? "current" : "voltage",
                                keyword->value.unit, NAN, NAN};
        FOR_EACH_CORNER (corner)
            if (table_has_corner(block->table, corner))
                drawing.curves[corner] = curve_of_table(painter->scratch, block->table, corner);
        FOR_EACH_CORNER (corner)
            if (earlier && earlier->table && table_has_corner(earlier->table, corner))
                drawing.earlier[corner] = curve_of_table(painter->scratch, earlier->table, corner);
        for (size_t row = 0; row < block->table->count; row++)
            axis_include(&drawing.plot.x, block->table->x[row]);
        add_figure(painter, &drawing);
    }
    Map before = children_by_identity(painter->scratch, earlier);
    for (const Block *child = block->first_child; child; child = child->next)
        draw_tables(painter, child,
                    earlier ? map_get(&before, block_identity(painter->scratch, child)) : NULL);
}

static void draw_state(Painter *painter, const Circuit *circuit, const Circuit *earlier,
                       State state) {
    Drawing drawing = {
        .state = state,
        .title = arena_format(painter->scratch, "Combined curve, %s state", state_name(state))};
    drawing.plot = (Plot){{"pin voltage", "V", NAN, NAN}, {"current into the pin", "A", NAN, NAN}};
    bool is_marked = false;
    FOR_EACH (const Finding *const, finding, painter->marked)
        is_marked |= is_on(&drawing, &(*finding)->mark);
    if (!is_marked && (!state_occurs(circuit->model, state) || !circuit->states[state][TYP].count))
        return;
    FOR_EACH_CORNER (corner) {
        double margin = SHOWN_BEYOND_RAILS * model_supply(circuit->model, corner);
        drawing.curves[corner] = circuit->states[state][corner];
        drawing.earlier[corner] = earlier->states[state][corner];
        axis_include(&drawing.plot.x, model_lowest_rail(circuit->model, corner) - margin);
        axis_include(&drawing.plot.x, model_highest_rail(circuit->model, corner) + margin);
    }
    add_figure(painter, &drawing);
}

/* Near a singular point, Ku or Kd is huge and would flatten the rest of the plot, so it is
 * clipped. */
static Curve within_frame(Arena *arena, Curve curve) {
    double *y = arena_raw(arena, curve.count, sizeof(double));
    for (size_t i = 0; i < curve.count; i++)
        y[i] = fmax(-SHOWN_EXCESS, fmin(curve.y[i], 1 + SHOWN_EXCESS));
    curve.y = y;
    return curve;
}

static void draw_coefficients(Painter *painter, const Circuit *circuit, bool rising) {
    Coefficients solved[CORNER_COUNT] = {0};
    const Block *first = NULL;
    FOR_EACH_CORNER (corner) {
        Switching switching;
        if (!switching_set_up(&switching, circuit, rising, corner))
            continue;
        solved[corner] = switching_solve(painter->scratch, &switching, DRAWING_STEP);
        first = circuit->model->waveforms.items[switching.waveforms[0]].block;
    }
    for (int table = PULLUP; first && table >= PULLDOWN; table--) {
        Drawing drawing = {.block = first, .of_coefficients = true, .table = (IvTable)table};
        const char *name = coefficient_name(drawing.table);
        drawing.title =
            arena_format(painter->scratch, "%s(t), %s edge", name, rising ? "rising" : "falling");
        drawing.plot = (Plot){{"time", "s", NAN, NAN}, {name, "", 0, 1}};
        FOR_EACH_CORNER (corner) {
            Curve curve = drawing.curves[corner] =
                within_frame(painter->scratch, solved[corner].of[table]);
            axis_include(&drawing.plot.x, curve.count ? curve.x[0] : NAN);
            axis_include(&drawing.plot.x, curve.count ? curve.x[curve.count - 1] : NAN);
        }
        if (is_known(drawing.plot.x.low))
            add_figure(painter, &drawing);
    }
}

/* Simulates one pulse that is long enough for each edge to settle. */
static void draw_into_line(Painter *painter, const Circuit *circuit) {
    const double edge_times_at_rest = 3;
    Arena *arena = painter->scratch;
    Net nets[CORNER_COUNT];
    double width = 0;
    FOR_EACH_CORNER (corner) {
        nets[corner] =
            net_build(arena, circuit, NULL, load_of_matched_line(circuit->model, 0), corner);
        for (EdgeKind edge = RISING; edge < EDGE_COUNT && !nets[corner].failure; edge++) {
            const DriverTiming *timing = &nets[corner].drivers[0].timing[edge];
            width = fmax(width, timing->end + edge_times_at_rest * timing->edge_time);
        }
    }
    Drawing drawing = {.state = STATE_COUNT,
                       .plot = {{"time", "s", 0, 2 * width}, {"voltage", "V", NAN, NAN}}};
    FOR_EACH_CORNER (corner) {
        size_t work = MAX_TIME_STEPS;
        if (circuit_has_corner(circuit, corner))
            drawing.curves[corner] =
                simulate(arena, &nets[corner], (Stimulus){RISING, (double[]){0, width}, 2},
                         2 * width, NAN, &work)
                    .at[PROBE_NEAR];
    }
    drawing.title = arena_format(arena, "Simulated into a 50 ohm line, terminated to %s",
                                 SI(nets[TYP].load.terminations[0].at[TYP], "V"));
    if (drawing.curves[TYP].count)
        add_figure(painter, &drawing);
}

static Findings marked_findings(Check *check, Gallery *gallery, Str model) {
    for (; gallery->findings_seen < check->result->findings.count; gallery->findings_seen++) {
        const Finding *finding = check->result->findings.items[gallery->findings_seen];
        if (!finding->mark.kind || !finding->model)
            continue;
        Findings *findings =
            GET_OR_NEW(check->arena, &gallery->marked, str_of(finding->model), Findings);
        *LIST_ADD(check->arena, *findings) = finding;
    }
    const Findings *findings = map_get(&gallery->marked, model);
    return findings ? *findings : (Findings){0};
}

void figures_draw(Check *check, const Circuit *circuit) {
    static const Circuit no_circuit;
    Arena *kept = &check->file->kept;
    const Model *model = circuit->model;
    const Circuit *earlier = check->earlier_circuit ? check->earlier_circuit : &no_circuit;
    if (!check->result->gallery)
        check->result->gallery = NEW(kept, Gallery);
    Gallery *gallery = check->result->gallery;
    Painter painter = {kept, check->scratch, LIST_ADD(kept, gallery->models),
                       marked_findings(check, gallery, model->name)};
    painter.figures->name = arena_string(kept, model->name);
    painter.figures->type = model->is_submodel ? "Submodel" : "";
    if (model->type)
        painter.figures->type = model->type->name;
    if (model_is(model, TYPE_DRIVES))
        draw_into_line(&painter, circuit);
    for (State state = 0; circuit->solvable && state < STATE_COUNT; state++)
        draw_state(&painter, circuit, earlier, state);
    draw_tables(&painter, model->block, earlier->model ? earlier->model->block : NULL);
    draw_coefficients(&painter, circuit, true);
    draw_coefficients(&painter, circuit, false);
}
