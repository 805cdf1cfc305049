/* Which columns of the data are compared with what, and with which weights. */
#ifndef CLI_RUN_OBSERVATIONS_H
#define CLI_RUN_OBSERVATIONS_H

#include "cli/base/json.h"
#include "cli/request/request.h"

#include <fracopt/fracopt.h>

typedef struct data_source {
    const fit_request *asked;
    const fo_table *table;
    const double *times;
} data_source;

/* Adds each series to the fit, and to `observed` as results have it. Returns NULL, or a message for
 * free(). */
char *add_observations(fo_fit *fit, const fo_problem *p, const data_source *from, json_t *observed);

#endif
