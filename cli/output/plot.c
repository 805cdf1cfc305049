#include "cli/output/plot.h"

#include "cli/output/figure.h"
#include "cli/result/result.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_PANELS_OF_A_KIND = 12,
    MOST_COSTATE_PANELS = 6,
    MOST_LEGEND_ENTRIES = 12
};

static const char *const kinds[] = {"state", "control", "costate"};

/* Parameters that are named after a Greek letter are shown as that letter. */
static const char *symbol_of(const char *name)
{
    static const char *const letters[][2] = {
        {"alpha", "α"}, {"beta", "β"},  {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"},
        {"eta", "η"},   {"theta", "θ"}, {"kappa", "κ"}, {"mu", "μ"},    {"lambda", "λ"},
        {"nu", "ν"},    {"rho", "ρ"},   {"sigma", "σ"}, {"tau", "τ"},   {"omega", "ω"}};
    for (int i = 0; i < LENGTH_OF(letters); i++) {
        if (strcmp(name, letters[i][0]) == 0) {
            return letters[i][1];
        }
    }
    return name;
}

/* Whether item i of `count` is among `most` that are evenly spread, the ends included. */
static bool is_spread(int i, int count, int most)
{
    if (count <= most) {
        return true;
    }
    const long nearest = lround((double)i * (most - 1) / (count - 1));
    return lround((double)nearest * (count - 1) / (most - 1)) == i;
}

static json_t *group_of(const json_t *record, const char *kind)
{
    return member_in(record, "curves", kind);
}

bool has_curves(const json_t *record)
{
    for (int k = 0; k < LENGTH_OF(kinds); k++) {
        const char *name = NULL;
        json_t *curve = NULL;
        json_object_foreach(group_of(record, kinds[k]), name, curve)
        {
            if (has_number(json_object_get(curve, "values"))) {
                return true;
            }
        }
    }
    return false;
}

/* A panel over time, with room for `curves` curves and their exact courses. */
static panel panel_open(const char *label, size_t curves)
{
    return (panel){.x_label = "t",
                   .y_label = label,
                   .low = NAN,
                   .high = NAN,
                   .bounds = {NAN, NAN},
                   .band = {NAN, NAN},
                   .lines = allocate(2 * curves, sizeof(line))};
}

/* A bound is drawn only if all curves of the panel share it. */
static void panel_add(panel *part, const json_t *record, const json_t *curve, line drawn)
{
    const double bounds[2] = {number_in(curve, "lower"), number_in(curve, "upper")};
    for (int side = 0; side < 2; side++) {
        const bool shared = part->line_count == 0 || part->bounds[side] == bounds[side];
        part->bounds[side] = shared ? bounds[side] : NAN;
    }
    part->low = fmin(part->low, number_in(curve, "low"));
    part->high = fmax(part->high, number_in(curve, "high"));
    drawn.x = group_of(record, "t");
    drawn.y = json_object_get(curve, "values");
    part->lines[part->line_count++] = drawn;
}

static void panel_draw(panel *part, figure *page)
{
    figure_add(page, part);
    free(part->lines);
}

static char *title_of(const json_t *record, const char *varied)
{
    const json_t *result = record_result(record);
    const char *title = text_in(result, "title");
    draft text;
    draft_open(&text);
    put(text.stream, "%s", *title ? title : text_in(result, "problem"));
    const double alpha = number_in(json_object_get(result, "parameters"), "alpha");
    if (isfinite(alpha) && !(varied && strcmp(varied, "alpha") == 0)) {
        put(text.stream, ", α = %g", alpha);
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(json_object_get(result, "fixed"), name, value)
    {
        put(text.stream, ", %s = %g", name, json_number_value(value));
    }
    if (*text_in(result, "expansion")) {
        put(text.stream, ", expansion (%s)", text_in(result, "expansion"));
    }
    if (!varied && !record_has_status(record, "solved")) {
        put(text.stream,
            record_has_trusted_cost(record) ? " (control unresolved)" : " (not solved)");
    }
    return draft_close(&text);
}

/* The legend's entries for exact courses and bounds, if the record shows any. */
static int add_reference_entries(line *legend, const json_t *record, bool with_exact)
{
    bool exact = false;
    bool bound = false;
    for (int k = 0; k < LENGTH_OF(kinds); k++) {
        const char *name = NULL;
        json_t *curve = NULL;
        json_object_foreach(group_of(record, kinds[k]), name, curve)
        {
            const double low = number_in(curve, "low");
            const double high = number_in(curve, "high");
            exact = exact || (with_exact && json_object_get(curve, "exact"));
            bound = bound || figure_shows_bound(number_in(curve, "lower"), low, high) ||
                    figure_shows_bound(number_in(curve, "upper"), low, high);
        }
    }
    int count = 0;
    if (exact) {
        legend[count++] = (line){.look = {.kind = STROKE_EXACT}, .label = "exact"};
    }
    if (bound) {
        legend[count++] = (line){.look = {.kind = STROKE_BOUND}, .label = "bound"};
    }
    return count;
}

static void add_with_exact(panel *part, const json_t *record, const json_t *curve, line drawn)
{
    panel_add(part, record, curve, drawn);
    const json_t *exact = json_object_get(curve, "exact");
    if (exact) {
        part->lines[part->line_count++] =
            (line){.x = group_of(record, "t"), .y = exact, .look = {.kind = STROKE_EXACT}};
    }
}

static void draw_apart(figure *page, const json_t *record, const char *kind)
{
    const char *name = NULL;
    json_t *curve = NULL;
    json_object_foreach(group_of(record, kind), name, curve)
    {
        char *label = text_format("%s %s%s", kind, strcmp(kind, "costate") == 0 ? "of " : "", name);
        panel part = panel_open(label, 1);
        add_with_exact(&part, record, curve, (line){.look = {.family = 1}});
        part.band[0] = number_in(curve, "unresolved_start");
        part.band[1] = number_in(curve, "unresolved_end");
        panel_draw(&part, page);
        free(label);
    }
}

/* The shades run in the order of declaration; the first, middle and last are named. */
static void draw_together(figure *page, const json_t *record, const char *kind)
{
    const int count = (int)json_object_size(group_of(record, kind));
    char *label = text_format("%ss", kind);
    panel part = panel_open(label, (size_t)count);
    int i = 0;
    const char *name = NULL;
    json_t *curve = NULL;
    json_object_foreach(group_of(record, kind), name, curve)
    {
        const line drawn = {.look = {.index = i, .family = count},
                            .label = is_spread(i, count, 3) ? name : NULL};
        add_with_exact(&part, record, curve, drawn);
        i++;
    }
    panel_draw(&part, page);
    free(label);
}

static bool share_a_panel(const json_t *record, const char *kind)
{
    const size_t most = strcmp(kind, "costate") == 0 ? MOST_COSTATE_PANELS : MOST_PANELS_OF_A_KIND;
    return json_object_size(group_of(record, kind)) > most;
}

bool plot_solve(const json_t *record, const char *path)
{
    int panels = 0;
    for (int k = 0; k < LENGTH_OF(kinds); k++) {
        const int count = (int)json_object_size(group_of(record, kinds[k]));
        panels += share_a_panel(record, kinds[k]) ? 1 : count;
    }
    line legend[4] = {{.look = {.family = 1}, .label = "computed"}};
    int references = add_reference_entries(legend + 1, record, true);
    if (json_array_size(json_object_get(record_result(record), "unresolved")) > 0) {
        legend[++references] =
            (line){.look = {.kind = STROKE_BAND}, .label = "unresolved, drawn as its mean"};
    }
    char *title = title_of(record, NULL);
    figure page;
    figure_open(&page, path, title, panels, legend, references > 0 ? references + 1 : 0);
    free(title);
    for (int k = 0; k < LENGTH_OF(kinds); k++) {
        if (share_a_panel(record, kinds[k])) {
            draw_together(&page, record, kinds[k]);
        } else {
            draw_apart(&page, record, kinds[k]);
        }
    }
    return figure_save(&page);
}

static double varied_value(const json_t *record, const char *varied)
{
    return number_in(json_object_get(record_result(record), "parameters"), varied);
}

static void draw_overlays(figure *page, const json_t *solved, const char *kind)
{
    json_t *group = group_of(json_array_get(solved, 0), kind);
    const int family = (int)json_array_size(solved);
    int position = 0;
    const char *name = NULL;
    json_t *unused = NULL;
    json_object_foreach(group, name, unused)
    {
        if (!is_spread(position++, (int)json_object_size(group), MOST_PANELS_OF_A_KIND)) {
            continue;
        }
        char *label = text_format("%s %s", kind, name);
        panel part = panel_open(label, (size_t)family);
        for (int i = 0; i < family; i++) {
            const json_t *record = json_array_get(solved, (size_t)i);
            const json_t *curve = json_object_get(group_of(record, kind), name);
            if (curve) {
                panel_add(&part, record, curve, (line){.look = {.index = i, .family = family}});
            }
        }
        panel_draw(&part, page);
        free(label);
    }
}

static void draw_costs(figure *page, const json_t *solved, const char *varied)
{
    json_t *values = json_array();
    json_t *costs = json_array();
    panel part = panel_open("cost", 1);
    part.x_label = symbol_of(varied);
    for (size_t i = 0; i < json_array_size(solved); i++) {
        const json_t *record = json_array_get(solved, i);
        const double value = varied_value(record, varied);
        const double cost = number_in(record_result(record), "cost");
        /* Differences that the solves do not resolve are not magnified. */
        const double blur =
            fmax(100 * number_in(record_result(record), "cost_error"), fabs(cost) / 1e4);
        size_t place = 0;
        while (number_at(values, place) < value) {
            place++;
        }
        needed(json_array_insert_new(values, place, number_to_json(value)) == 0 ? values : NULL);
        needed(json_array_insert_new(costs, place, number_to_json(cost)) == 0 ? costs : NULL);
        part.low = fmin(part.low, cost - blur);
        part.high = fmax(part.high, cost + blur);
    }
    part.lines[part.line_count++] = (line){values, costs, {.kind = STROKE_MARKED}, NULL};
    panel_draw(&part, page);
    json_decref(costs);
    json_decref(values);
}

static void open_sweep_figure(figure *page, const json_t *solved, const request *asked, int panels)
{
    const int family = (int)json_array_size(solved);
    line legend[MOST_LEGEND_ENTRIES + 1];
    char *labels[MOST_LEGEND_ENTRIES];
    int count = 0;
    for (int i = 0; i < family; i++) {
        if (is_spread(i, family, family > MOST_LEGEND_ENTRIES ? 5 : MOST_LEGEND_ENTRIES)) {
            const json_t *record = json_array_get(solved, (size_t)i);
            labels[count] = text_format(
                "%s = %g%s", symbol_of(asked->varied), varied_value(record, asked->varied),
                record_has_status(record, "solved") ? "" : " (control unresolved)");
            legend[count] = (line){.look = {.index = i, .family = family}, .label = labels[count]};
            count++;
        }
    }
    const json_t *first = json_array_get(solved, 0);
    char *title = title_of(first, asked->varied);
    figure_open(page, asked->plot, title, panels, legend,
                count + add_reference_entries(legend + count, first, false));
    free(title);
    for (int i = 0; i < count; i++) {
        free(labels[i]);
    }
}

static bool draw_sweep(const json_t *solved, const request *asked)
{
    const json_t *first = json_array_get(solved, 0);
    const bool costs =
        json_array_size(solved) > 1 && isfinite(number_in(record_result(first), "cost"));
    int panels = costs;
    for (int k = 0; k < LENGTH_OF(kinds); k++) {
        const size_t count = json_object_size(group_of(first, kinds[k]));
        panels += count < MOST_PANELS_OF_A_KIND ? (int)count : MOST_PANELS_OF_A_KIND;
    }
    figure page;
    open_sweep_figure(&page, solved, asked, panels);
    for (int k = 0; k < LENGTH_OF(kinds); k++) {
        draw_overlays(&page, solved, kinds[k]);
    }
    if (costs) {
        draw_costs(&page, solved, asked->varied);
    }
    return figure_save(&page);
}

bool plot_sweep(const json_t *records, const request *asked)
{
    json_t *solved = json_array();
    for (size_t i = 0; i < json_array_size(records); i++) {
        json_t *record = json_array_get(records, i);
        if (record_has_trusted_cost(record) && has_curves(record)) {
            append(solved, json_incref(record));
        }
    }
    const size_t left_out = json_array_size(records) - json_array_size(solved);
    bool saved = true;
    if (json_array_size(solved) == 0) {
        complain("'%s' is not drawn: no point is solved", asked->plot);
    } else {
        saved = draw_sweep(solved, asked);
        if (saved && left_out > 0) {
            complain("'%s' shows the solved points only, and leaves out %zu", asked->plot,
                     left_out);
        }
    }
    json_decref(solved);
    return saved;
}
