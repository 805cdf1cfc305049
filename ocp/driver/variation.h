/* The values that a varied start begins from. */
#ifndef OCP_DRIVER_VARIATION_H
#define OCP_DRIVER_VARIATION_H

#include "ocp/problem/options.h"
#include "ocp/problem/problem.h"

/* One value for a variable, within `bounds`. Successive starts spread evenly over them. */
double varied_level(const varied_start *start, fo_var var, range bounds);

/* A wave around that level, at a scaled time. */
double varied_course(const varied_start *start, fo_var var, range bounds, double elapsed);

/* For a problem whose final time is free. */
double varied_final_time(const varied_start *start, const fo_problem *p);

#endif
