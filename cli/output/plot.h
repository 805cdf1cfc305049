/* The figure of one solve. */
#ifndef CLI_OUTPUT_PLOT_H
#define CLI_OUTPUT_PLOT_H

#include "cli/output/panels.h"

/* A panel for each state, control and costate; many of one kind share a panel. Any sensitivities
 * follow as bars. Complains and returns false on failure. */
bool plot_solve(const json_t *record, const char *path);

#endif
