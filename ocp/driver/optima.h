/* Comparing the results of several starts, and keeping the distinct optima among them. */
#ifndef OCP_DRIVER_OPTIMA_H
#define OCP_DRIVER_OPTIMA_H

#include "ocp/solution/solution.h"

/* It owns its entries, which are distinct and best first. */
typedef struct optimum_list {
    fo_solution **entries; /* with room for one from each start */
    int count;
    double tolerance; /* of the solve */
} optimum_list;

/* Whether there is a feasible, optimised trajectory, however rough. Accepts NULL. */
bool is_optimum(const fo_solution *s, double tolerance);

/* The position of an entry that `s` cannot be told from, or -1. */
int optima_find(const optimum_list *list, const fo_solution *s);

/* Takes over the optimum that one start reached. If it is known, the worse of the two is freed. */
void optima_add(optimum_list *list, fo_solution *s);

#endif
