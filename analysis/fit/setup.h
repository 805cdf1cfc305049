/* Checking a fit against its problem, before any simulation. */
#ifndef ANALYSIS_FIT_SETUP_H
#define ANALYSIS_FIT_SETUP_H

#include "analysis/fit/trial.h"

/* Fills all but the monitor, and the starts and bounds of the estimates. Free f->memory in any
 * case. */
fo_code fitter_init(fitter *f, fo_fit *fit, fo_error *error);

#endif
