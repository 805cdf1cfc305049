/* What the figures of solve and sweep show. Both complain and return false on failure. */
#ifndef CLI_OUTPUT_PLOT_H
#define CLI_OUTPUT_PLOT_H

#include "cli/request/request.h"
#include "cli/result/record.h"

enum {
    MAX_PLOTTED_SWEEP = 200
};

/* A panel for each state, control and costate; many of one kind share a panel. */
bool plot_solve(const json_t *record, const char *path);

/* A panel for each state and control, with a line for each value, and one for the cost. */
bool plot_sweep(const json_t *records, const request *asked);

/* Whether the record has anything to draw. */
bool has_curves(const json_t *record);

#endif
