#include "cli/figure.h"

#include <math.h>
#include <string.h>

/* Lengths in inches. Two or three panels fill the width of a page. */
static const double title_height = 0.3;
static const double legend_row_height = 0.2;
static const double legend_sample_width = 0.45;
static const double left_margin = 0.72;
static const double right_margin = 0.16;
static const double bottom_margin = 0.46;
static const double top_margin = 0.1;

/* Viridis, without its pale end. */
static unsigned shade(double position)
{
    static const double stops[][3] = {
        {68, 1, 84}, {62, 74, 137}, {38, 130, 142}, {53, 183, 121}, {180, 222, 44}};
    const double scaled = position * (LENGTH_OF(stops) - 1);
    const int i = (int)fmin(scaled, LENGTH_OF(stops) - 2);
    unsigned colour = 0;
    for (int c = 0; c < 3; c++) {
        const double level = stops[i][c] + (scaled - i) * (stops[i + 1][c] - stops[i][c]);
        colour = colour << 8U | (unsigned)lround(level);
    }
    return colour;
}

/* Okabe and Ito's colours suit colour-blind readers, and the dashes suit print in grey. */
static void put_style(FILE *script, style look)
{
    static const unsigned colours[DISTINCT_STYLES] = {0x0072b2, 0xd55e00, 0x009e73,
                                                      0xcc79a7, 0xe69f00, 0x56b4e9};
    static const char *const dashes[DISTINCT_STYLES] = {"solid", "(12,5)", "(12,4,2,4)",
                                                        "(3,4)", "(22,5)", "(12,4,2,4,2,4)"};
    if (look.kind == STROKE_EXACT) {
        put(script, " with lines lc rgb 'black' lw 1.4 dt (5,7)");
    } else if (look.kind == STROKE_BOUND) {
        put(script, " with lines lc rgb '#909090' lw 1.2 dt (8,6)");
    } else if (look.kind == STROKE_MARKED) {
        put(script, " with linespoints lc rgb 'black' lw 1.2 pt 7 ps 0.6");
    } else if (look.family <= DISTINCT_STYLES) {
        put(script, " with lines lc rgb '#%06x' lw 2.6 dt %s", colours[look.index],
            dashes[look.index]);
    } else {
        put(script, " with lines lc rgb '#%06x' lw 1.8", shade(look.index / (look.family - 1.0)));
    }
}

static void put_line(figure *page, const char *data, const line *drawn, bool first)
{
    FILE *script = page->plot.script.stream;
    put(script, "%s%s", first ? "plot " : ", ", data);
    put_style(script, drawn->look);
    put(script, " title ");
    gnuplot_text(&page->plot, drawn->label ? drawn->label : "");
}

static void set_frame(figure *page, double left, double right, double bottom, double top)
{
    put(page->plot.script.stream,
        "set lmargin at screen %f\nset rmargin at screen %f\n"
        "set bmargin at screen %f\nset tmargin at screen %f\n",
        left / page->width, right / page->width, bottom / page->height, top / page->height);
}

static double legend_entry_width(const line *legend, int count)
{
    size_t longest = 0;
    for (int i = 0; i < count; i++) {
        longest = strlen(legend[i].label) > longest ? strlen(legend[i].label) : longest;
    }
    return legend_sample_width + 0.1 + 0.072 * (double)longest;
}

/* An empty plot, with entries placed one by one: each terminal would wrap a key differently. */
static void draw_legend(figure *page, const line *legend, int count, int rows)
{
    FILE *script = page->plot.script.stream;
    const int across = (count + rows - 1) / rows;
    const double width = legend_entry_width(legend, count);
    const double left = (page->width - across * width) / 2 + legend_sample_width;
    set_frame(page, 0, page->width, 0, page->height);
    put(script, "unset border\nunset tics\nset xrange [0:1]\nset yrange [0:1]\n"
                "set key Left reverse samplen 3\n");
    for (int i = 0; i < count; i++) {
        const int row = i / across;
        put_line(page, "NaN", &legend[i], i == 0);
        put(script, " at screen %f, %f", (left + (i % across) * width) / page->width,
            (page->top + (rows - row - 0.5) * legend_row_height) / page->height);
    }
    put(script, "\n");
}

void figure_open(figure *page, const char *path, const char *title, int panels, const line *legend,
                 int legend_count)
{
    *page = (figure){.columns = panels == 4 ? 2 : (int)fmin(panels, 3)};
    page->width = page->columns == 1 ? 4.6 : 7.2;
    page->panel_height = (const double[]){3.0, 2.5, 2.1}[page->columns - 1];
    const int rows = (panels + page->columns - 1) / page->columns;
    const int across = (int)fmax(1, page->width / legend_entry_width(legend, legend_count));
    const int legend_rows = (legend_count + across - 1) / across;
    page->top = rows * page->panel_height;
    page->height = page->top + legend_rows * legend_row_height + (*title ? title_height : 0.05);

    gnuplot_open(&page->plot, path, page->width, page->height);
    FILE *script = page->plot.script.stream;
    put(script, "set multiplot\nset label 1 at screen 0.5, %f center\n",
        1 - title_height / 2 / page->height);
    gnuplot_set_text(&page->plot, "label 1", title);
    if (legend_count > 0) {
        draw_legend(page, legend, legend_count, legend_rows);
        put(script, "unset label 1\n");
    }
    put(script, "set border 15 back lw 1\nset tics in scale 0.6 nomirror\nset format '%%g'\n"
                "set grid back lt 1 lc rgb '#ececec' lw 0.8 dt solid\nset clip two\n"
                "set xtics offset 0,0.2\nset xlabel offset 0,0.6\nset ylabel offset 0.5,0\n"
                "set key inside top right vertical maxcols auto maxrows auto noreverse Right "
                "samplen 1.5 width 0\n");
}

/* 1, 2 or 5 times a power of ten, for at most `most` steps. */
static double tick_step(double span, int most)
{
    const double unit = pow(10, floor(log10(span / most)));
    const double needed_units = span / most / unit * (1 - 1e-9);
    if (needed_units <= 2) {
        return needed_units <= 1 ? unit : 2 * unit;
    }
    return needed_units <= 5 ? 5 * unit : 10 * unit;
}

static void set_axis(FILE *script, char axis, double low, double high, double padding, int ticks)
{
    if (!(high - low > 1e-12 * fabs(low)) || !isfinite(high - low)) {
        const double middle = isfinite(low) && fabs(low) < 1e300 ? low : 0;
        const double reach = middle != 0 ? fabs(middle) / 10 : 1;
        low = middle - reach;
        high = middle + reach;
    }
    const double pad = padding * (high - low);
    put(script, "set %crange [%.17e:%.17e]\nset %ctics %.3e\n", axis, low - pad, high + pad, axis,
        tick_step(high - low, ticks));
}

bool figure_shows_bound(double bound, double low, double high)
{
    const double reach = 2 * (high - low);
    return bound >= low - reach && bound <= high + reach;
}

static void set_axes(figure *page, const panel *part, const bool shown[2])
{
    double left = NAN;
    double right = NAN;
    for (int i = 0; i < part->line_count; i++) {
        for (size_t k = 0; k < json_array_size(part->lines[i].x); k++) {
            left = fmin(left, number_at(part->lines[i].x, k));
            right = fmax(right, number_at(part->lines[i].x, k));
        }
    }
    FILE *script = page->plot.script.stream;
    const bool marked = part->line_count > 0 && part->lines[0].look.kind == STROKE_MARKED;
    const bool long_labels = fmax(fabs(left), fabs(right)) >= 1000 || right - left < 0.05;
    set_axis(script, 'x', left, right, marked ? 0.05 : 0.015,
             (page->columns == 3 ? 5 : 7) - (long_labels ? 2 : 0));
    set_axis(script, 'y', fmin(part->low, shown[0] ? part->bounds[0] : NAN),
             fmax(part->high, shown[1] ? part->bounds[1] : NAN), 0.06, 6);
    gnuplot_set_text(&page->plot, "xlabel", part->x_label);
    gnuplot_set_text(&page->plot, "ylabel", part->y_label);
}

/* Values far outside the frame are pulled in, as terminals clip in integers. */
static void put_points(FILE *script, const line *drawn, const panel *part)
{
    const double reach = 1000 * (part->high - part->low);
    for (size_t k = 0; k < json_array_size(drawn->x); k++) {
        const double y = number_at(drawn->y, k);
        if (isfinite(y)) {
            put(script, "%.15g %.12g", number_at(drawn->x, k),
                fmax(part->low - reach, fmin(y, part->high + reach)));
        }
        put(script, "\n");
    }
    put(script, "e\n");
}

void figure_add(figure *page, const panel *part)
{
    FILE *script = page->plot.script.stream;
    const double width = page->width / page->columns;
    const int row = page->drawn / page->columns;
    const double left = (page->drawn++ % page->columns) * width;
    const double top = page->top - row * page->panel_height;
    set_frame(page, left + left_margin, left + width - right_margin,
              top - page->panel_height + bottom_margin, top - top_margin);
    const bool shown[2] = {figure_shows_bound(part->bounds[0], part->low, part->high),
                           figure_shows_bound(part->bounds[1], part->low, part->high)};
    set_axes(page, part, shown);
    put(script, "plot NaN notitle");
    for (int side = 0; side < 2; side++) {
        if (shown[side]) {
            put(script, ", %.17e notitle", part->bounds[side]);
            put_style(script, (style){.kind = STROKE_BOUND});
        }
    }
    for (int i = 0; i < part->line_count; i++) {
        put_line(page, "'-' using 1:2", &part->lines[i], false);
    }
    put(script, "\n");
    for (int i = 0; i < part->line_count; i++) {
        put_points(script, &part->lines[i], part);
    }
    put(script, "unset label 1\n");
}

bool figure_save(figure *page)
{
    put(page->plot.script.stream, "unset multiplot\n");
    return gnuplot_save(&page->plot);
}
