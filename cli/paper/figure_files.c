/* A figure of the paper as data and as a plot. */
#include "cli/output/csv.h"
#include "cli/output/figure.h"
#include "cli/paper/paper.h"

#include <math.h>
#include <stdlib.h>

void paper_choose_curves(paper_figure *drawn, const paper_expansion *expansions)
{
    drawn->expansions = expansions;
    drawn->curves = 0;
    while (drawn->curves < PAPER_MOST_CURVES && expansions[drawn->curves].method != PAPER_NONE) {
        drawn->cost[drawn->curves++] = NAN;
    }
}

/* Boole's rule. */
double paper_distance(const double *first, const double *second)
{
    _Static_assert(PAPER_STEPS % 4 == 0, "the rule takes four steps at a time");
    static const double weights[] = {7, 32, 12, 32, 7};
    double sum = 0;
    for (int i = 0; i < PAPER_STEPS; i += 4) {
        for (int j = 0; j <= 4; j++) {
            sum += weights[j] * pow(first[i + j] - second[i + j], 2);
        }
    }
    return sqrt(sum * 2 / 45 / PAPER_STEPS);
}

char *paper_label(const paper_expansion *expansion)
{
    if (expansion->method == PAPER_TAYLOR) {
        return text_format("Taylor N=%d", expansion->last);
    }
    return text_format("n=%d N=%d%s", expansion->n, expansion->last,
                       expansion->method == PAPER_WITHOUT_A ? " A=0" : "");
}

bool paper_save_csv(const paper_figure *drawn, const char *folder)
{
    csv data;
    csv_open(&data);
    csv_text(&data, "t");
    csv_text(&data, "exact");
    for (int c = 0; c < drawn->curves; c++) {
        char *label = paper_label(&drawn->expansions[c]);
        csv_text(&data, label);
        free(label);
    }
    csv_end_row(&data);
    for (int i = 0; i <= PAPER_STEPS; i++) {
        csv_number(&data, paper_time(i));
        csv_number(&data, drawn->exact[i]);
        for (int c = 0; c < drawn->curves; c++) {
            csv_number(&data, drawn->value[c][i]);
        }
        csv_end_row(&data);
    }
    char *path = text_format("%s/figure%s.csv", folder, drawn->number);
    const bool saved = csv_save(&data, path);
    free(path);
    return saved;
}

/* The curves, or with `errors`, their distance from the exact one. */
static void draw_panel(figure *page, const paper_figure *drawn, const line *legend, bool errors)
{
    line lines[PAPER_MOST_CURVES + 1];
    panel part = {"t",        errors ? "error" : drawn->y_label,
                  0,          0,
                  {NAN, NAN}, {NAN, NAN},
                  lines,      drawn->curves + !errors};
    json_t *times = needed(json_array());
    for (int i = 0; i <= PAPER_STEPS; i++) {
        append(times, number_to_json(paper_time(i)));
    }
    json_t *columns = needed(json_array());
    for (int c = 0; c < part.line_count; c++) {
        const double *values = c < drawn->curves ? drawn->value[c] : drawn->exact;
        json_t *column = needed(json_array());
        for (int i = 0; i <= PAPER_STEPS; i++) {
            const double y = values[i] - (errors ? drawn->exact[i] : 0);
            append(column, number_to_json(y));
            part.low = fmin(part.low, y);
            part.high = fmax(part.high, y);
        }
        append(columns, column);
        lines[c] = (line){.x = times, .y = column, .look = legend[c].look};
    }
    figure_add(page, &part);
    json_decref(columns);
    json_decref(times);
}

static char *legend_label(const paper_figure *drawn, int c)
{
    char *name = paper_label(&drawn->expansions[c]);
    char *label = isnan(drawn->cost[c]) ? text_format("%s, E=%.2g", name,
                                                      paper_distance(drawn->value[c], drawn->exact))
                                        : text_format("%s, J=%.2g", name, drawn->cost[c]);
    free(name);
    return label;
}

bool paper_save_plot(const paper_figure *drawn, const char *folder)
{
    line legend[PAPER_MOST_CURVES + 1];
    char *labels[PAPER_MOST_CURVES] = {0};
    for (int c = 0; c < drawn->curves; c++) {
        labels[c] = legend_label(drawn, c);
        legend[c] = (line){.look = {STROKE_FAMILY, c, drawn->curves}, .label = labels[c]};
    }
    legend[drawn->curves] = (line){.look = {.kind = STROKE_EXACT}, .label = "exact"};
    char *path = text_format("%s/figure%s.png", folder, drawn->number);
    char *title = text_format("Figure %s: %s", drawn->number, drawn->title);
    figure page;
    figure_open(&page, &(figure_plan){path, title, 2, 0, legend, drawn->curves + 1});
    draw_panel(&page, drawn, legend, false);
    draw_panel(&page, drawn, legend, true);
    const bool saved = figure_save(&page);
    for (int c = 0; c < PAPER_MOST_CURVES; c++) {
        free(labels[c]);
    }
    free(title);
    free(path);
    return saved;
}
