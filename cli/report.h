/* Results as people read them, on standard output. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/record.h"
#include "cli/request.h"

void report_solve(const json_t *result, const request *asked);

/* `records` has one record for each value of the sweep. */
void report_sweep(const json_t *records, const request *asked);

#endif
