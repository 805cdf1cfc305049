/* Chooses a table of moments for an accuracy and a mesh. */
#ifndef OCP_MODEL_TABLE_FIT_H
#define OCP_MODEL_TABLE_FIT_H

#include "bvp/timing.h"
#include "lib/moments.h"

typedef struct table_use {
    double order;
    double lowest_order;       /* of the integrals that its rates will serve */
    const bank_timing *timing; /* or NULL */
    double accuracy;
    const bvp_mesh *mesh; /* NULL for any mesh, as a march needs */
    bool cost_in_layers;  /* so short elements need the accuracy too */
} table_use;

typedef struct fitted_table {
    moment_table table;
    double reach; /* see bvp_filter */
} fitted_table;

/* Returns false when it fails; memory->failed tells whether memory ran out. */
bool fit_table(fitted_table *fit, const table_use *use, arena *memory);

#endif
