/* What the figures of all commands share: panels of courses, titles and legends. */
#ifndef CLI_OUTPUT_PANELS_H
#define CLI_OUTPUT_PANELS_H

#include "cli/output/figure.h"

enum {
    MOST_PANELS_OF_A_KIND = 12
};

static const char *const kinds[] = {"state", "control", "costate"};

/* Whether item i of `count` is among `most` that are evenly spread, the ends included. */
bool is_spread(int i, int count, int most);

json_t *group_of(const json_t *record, const char *kind);

/* Whether the record has anything to draw. */
bool has_curves(const json_t *record);

/* A panel over time, with room for `curves` curves and their exact courses. */
panel panel_open(const char *label, size_t curves);

/* A bound is drawn only if all curves of the panel share it. */
void panel_add(panel *part, const json_t *record, const json_t *curve, line drawn);

/* It is freed. */
void panel_draw(panel *part, figure *page);

/* With the values in `fixed`. `varied` names what differs between the lines, or is NULL for one
 * result. */
char *title_of(const json_t *record, json_t *fixed, const char *varied);

/* Adds the legend's entries for exact courses and bounds, if the record shows any, and returns
 * their number. */
int add_reference_entries(line *legend, const json_t *record, bool with_exact);

#endif
