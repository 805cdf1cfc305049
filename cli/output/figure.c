#include "cli/output/figure.h"

#include "cli/output/thinning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lengths in inches. Two or three panels fill the width of a page. */
static const double title_row_height = 0.18;
static const double letter_width = 0.072;
static const double legend_row_height = 0.2;
static const double legend_sample_width = 0.45;
static const double digit_width = 0.08;
static const double left_margin = 0.72;
static const double right_margin = 0.22;
static const double bottom_margin = 0.46;
static const double top_margin = 0.1;
static const double bar_height = 0.2;

static const char band_colour[] = "#f6d9a8";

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
    } else if (look.kind == STROKE_BAND) {
        put(script, " with lines lc rgb '%s' lw 12", band_colour);
    } else if (look.kind == STROKE_POINTS) {
        put(script, " with points lc rgb 'black' pt 6 ps 0.6");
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
    return legend_sample_width + 0.1 + letter_width * (double)longest;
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

/* Breaks the title at spaces, draws the rows if asked to, and returns their number. */
static int wrap_title(figure *page, const char *title, bool draw)
{
    const size_t room = (size_t)(page->width / letter_width);
    int rows = 0;
    for (; *title; rows++) {
        const char *space = strlen(title) > room ? memrchr(title, ' ', room) : NULL;
        const size_t length = space ? (size_t)(space - title) : strlen(title);
        if (draw) {
            char *row = needed(strndup(title, length));
            char *label = text_format("label %d", rows + 2);
            gnuplot_set_text(&page->plot, label, row);
            put(page->plot.script.stream, "set %s at screen 0.5, %f center\n", label,
                1 - (rows + 0.8) * title_row_height / page->height);
            free(label);
            free(row);
        }
        title += length + (space != NULL);
    }
    return rows;
}

void figure_open(figure *page, const figure_plan *plan)
{
    const int panels = plan->panels;
    const line *legend = plan->legend;
    const int legend_count = plan->legend_count;
    *page = (figure){.columns = panels == 4 ? 2 : (int)fmin(panels, 3)};
    page->bottom = plan->bars > 0
                       ? fmin(plan->bars, MOST_BARS) * bar_height + bottom_margin + 2 * top_margin
                       : 0;
    page->width = page->columns == 1 ? 4.6 : 7.2;
    page->panel_height = (const double[]){3.0, 2.5, 2.1}[page->columns - 1];
    const int rows = (panels + page->columns - 1) / page->columns;
    const int across = (int)fmax(1, page->width / legend_entry_width(legend, legend_count));
    const int legend_rows = (legend_count + across - 1) / across;
    page->top = page->bottom + rows * page->panel_height;
    const int title_rows = wrap_title(page, plan->title, false);
    page->height =
        page->top + legend_rows * legend_row_height + title_rows * title_row_height + 0.1;

    gnuplot_open(&page->plot, plan->path, page->width, page->height);
    FILE *script = page->plot.script.stream;
    put(script, "set multiplot\n");
    wrap_title(page, plan->title, true);
    if (legend_count > 0) {
        draw_legend(page, legend, legend_count, legend_rows);
        put(script, "unset label\n");
    }
    put(script, "set border 15 back lw 1\nset tics scale 0.4\nset format '%%g'\n"
                "set grid back lt 1 lc rgb '#ececec' lw 0.8 dt solid\nset clip two\n"
                "set xtics offset 0,0.2\nset xlabel offset 0,0.6\nset "
                "ytics offset 0.4,0\n"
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
    put(script, "set %crange [%.17e:%.17e]\nset %ctics out nomirror %.3e\n", axis, low - pad,
        high + pad, axis, tick_step(high - low, ticks));
}

bool figure_shows_bound(double bound, double low, double high)
{
    const double reach = 2 * (high - low);
    return bound >= low - reach && bound <= high + reach;
}

static void set_x_axis(figure *page, const panel *part)
{
    double left = NAN;
    double right = NAN;
    for (int i = 0; i < part->line_count; i++) {
        for (size_t k = 0; k < json_array_size(part->lines[i].x); k++) {
            left = fmin(left, number_at(part->lines[i].x, k));
            right = fmax(right, number_at(part->lines[i].x, k));
        }
    }
    const bool marked = part->line_count > 0 && (part->lines[0].look.kind == STROKE_MARKED ||
                                                 part->lines[0].look.kind == STROKE_POINTS);
    const bool long_labels = fmax(fabs(left), fabs(right)) >= 1000 || right - left < 0.05;
    set_axis(page->plot.script.stream, 'x', left, right, marked ? 0.05 : 0.015,
             (page->columns == 3 ? 5 : 7) - (long_labels ? 2 : 0));
    gnuplot_set_text(&page->plot, "xlabel", part->x_label);
}

/* Very large or small values are drawn in units of ten to this power, to keep labels short. */
static int power_of_unit(double low, double high)
{
    const double largest = fmax(fabs(low), fabs(high));
    const bool extreme =
        (largest < 0.01 && largest > 1e-300) || (largest >= 1e5 && largest < 1e300);
    return extreme ? (int)floor(log10(largest)) : 0;
}

/* At a fixed place: gnuplot's own ylabel goes by a guess of the width of the tick labels. */
static void set_y_label(figure *page, const char *label, int power, double x, double y)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    draft text;
    draft_open(&text);
    put(text.stream, "%s", label);
    if (power != 0) {
        const number_text digits = shortest(power);
        put(text.stream, " / 10");
        for (const char *c = digits.text; *c; c++) {
            put(text.stream, "%s", *c == '-' ? "⁻" : raised[*c - '0']);
        }
    }
    gnuplot_set_text(&page->plot, "label 1", draft_close(&text));
    free(text.bytes);
    put(page->plot.script.stream, "set label 1 at screen %f, %f center rotate by 90\n",
        x / page->width, y / page->height);
}

/* Places the panel in its cell, sets its y axis and returns the unit of that axis. */
static double set_y_axis(figure *page, const char *label, double low, double high)
{
    const int power = power_of_unit(low, high);
    const double unit = pow(10, power);
    set_axis(page->plot.script.stream, 'y', low / unit, high / unit, 0.06, 6);
    const double width = page->width / page->columns;
    const int row = page->drawn / page->columns;
    const double left = (page->drawn % page->columns) * width;
    const double top = page->top - row * page->panel_height - top_margin;
    const double bottom = top + top_margin - page->panel_height + bottom_margin;
    /* A narrow range far from zero needs more digits. */
    const double digits = log10(fmax(fabs(low), fabs(high)) / (high - low));
    const double extra = digit_width * fmin(fmax(ceil(digits) - 1, 0), 5);
    set_frame(page, left + left_margin + extra, left + width - right_margin, bottom, top);
    set_y_label(page, label, power, left + 0.15, (top + bottom) / 2);
    return unit;
}

/* Values far outside the frame are pulled in, as terminals clip in integers. */
static void put_points(FILE *script, const line *drawn, const panel *part, double unit)
{
    const double reach = 1000 * (part->high - part->low);
    bool *shown = points_that_show(drawn->x, drawn->y);
    for (size_t k = 0; k < json_array_size(drawn->x); k++) {
        const double y = number_at(drawn->y, k);
        if (!isfinite(y)) {
            put(script, "\n");
        } else if (shown[k]) {
            put(script, "%.15g %.12g\n", number_at(drawn->x, k),
                fmax(part->low - reach, fmin(y, part->high + reach)) / unit);
        }
    }
    put(script, "END\n");
    free(shown);
}

/* The border keeps the thinnest band visible. */
static void set_band(figure *page, const panel *part)
{
    if (isfinite(part->band[0] + part->band[1]) && part->band[1] > part->band[0]) {
        put(page->plot.script.stream,
            "set object rectangle from first %.17e, graph 0 to first %.17e, graph 1 behind "
            "fc rgb '%s' fs solid border lc rgb '%s' lw 6\n",
            part->band[0], part->band[1], band_colour, band_colour);
    }
}

static void set_marks(figure *page, const line *drawn, double unit)
{
    for (size_t k = 0; k < json_array_size(drawn->marks); k++) {
        put(page->plot.script.stream, "set label ");
        gnuplot_text(&page->plot, json_string_value(json_array_get(drawn->marks, k)));
        put(page->plot.script.stream, " at first %.17e, %.17e %s font ',7' front\n",
            number_at(drawn->x, k), number_at(drawn->y, k) / unit,
            drawn->look.kind == STROKE_MARKED ? "left offset 0.4,-0.2" : "right offset -0.4,0.2");
    }
}

void figure_add(figure *page, const panel *part)
{
    FILE *script = page->plot.script.stream;
    double bounds[2];
    for (int side = 0; side < 2; side++) {
        const bool shown = figure_shows_bound(part->bounds[side], part->low, part->high);
        bounds[side] = shown ? part->bounds[side] : NAN;
    }
    set_x_axis(page, part);
    const double unit =
        set_y_axis(page, part->y_label, fmin(part->low, bounds[0]), fmax(part->high, bounds[1]));
    set_band(page, part);
    /* Data blocks, as gnuplot 6 does not read '-' inside a multiplot. */
    for (int i = 0; i < part->line_count; i++) {
        set_marks(page, &part->lines[i], unit);
        put(script, "$line%d_%d << END\n", page->drawn, i);
        put_points(script, &part->lines[i], part, unit);
    }
    put(script, "plot NaN notitle");
    for (int side = 0; side < 2; side++) {
        if (isfinite(bounds[side])) {
            put(script, ", %.17e notitle", bounds[side] / unit);
            put_style(script, (style){.kind = STROKE_BOUND});
        }
    }
    for (int i = 0; i < part->line_count; i++) {
        char *data = text_format("$line%d_%d using 1:2", page->drawn, i);
        put_line(page, data, &part->lines[i], false);
        free(data);
    }
    put(script, "\nunset label\nunset object\n");
    page->drawn++;
}

void figure_add_bars(figure *page, const json_t *bars, const char *label)
{
    FILE *script = page->plot.script.stream;
    const size_t count = (size_t)fmin((double)json_array_size(bars), MOST_BARS);
    double longest = 0;
    double low = 0;
    double high = 0;
    put(script, "$bars << END\n");
    for (size_t i = 0; i < count; i++) {
        const json_t *bar = json_array_get(bars, i);
        longest = fmax(longest, (double)json_string_length(json_array_get(bar, 0)));
        low = fmin(low, number_at(bar, 1));
        high = fmax(high, number_at(bar, 1));
        put(script, "%zu %.12g\n", i, number_at(bar, 1));
    }
    put(script, "END\nunset ytics\nset yrange [%f:-0.7]\nset ytics out nomirror scale 0 (",
        (double)count - 0.3);
    for (size_t i = 0; i < count; i++) {
        gnuplot_text(&page->plot, json_string_value(json_array_get(json_array_get(bars, i), 0)));
        put(script, " %zu%s", i, i + 1 < count ? ", " : ")\n");
    }
    set_frame(page, fmin(fmax(left_margin, letter_width * longest + right_margin), page->width / 2),
              page->width - right_margin, bottom_margin, page->bottom - top_margin);
    set_axis(script, 'x', low, high, 0.02, 6);
    gnuplot_set_text(&page->plot, "xlabel", label);
    put(script, "plot $bars using ($2/2):1:(abs($2)/2):(0.35) with boxxyerror fs solid noborder lc "
                "rgb '#0072b2' notitle\n");
}

bool figure_save(figure *page)
{
    put(page->plot.script.stream, "unset multiplot\n");
    return gnuplot_save(&page->plot);
}
