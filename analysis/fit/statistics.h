/* Standard errors, intervals and criteria, from the slopes at a minimum. */
#ifndef ANALYSIS_FIT_STATISTICS_H
#define ANALYSIS_FIT_STATISTICS_H

#include "analysis/fit/slopes.h"

/* Fills the fit's values and sums; and unless `s` is NULL, all that the slopes give. */
void set_statistics(fitter *f, const trial *at, slopes *s);

/* Half the width of the 95% interval of Student's distribution. */
double student_95(int degrees);

#endif
