/* The outputs of evaluator.h and their derivatives, as tapes for one reduced model. */
#ifndef FORMULA_LOADED_OUTPUT_TAPES_H
#define FORMULA_LOADED_OUTPUT_TAPES_H

#include "formula/graph/tape.h"
#include "ocp/hamiltonian/evaluator.h"

/* The arrays of these tapes. Those that are read come first. */
enum {
    ARRAY_INPUTS,
    ARRAY_INPUT_SLOPES,
    ARRAY_WEIGHTS,
    ARRAY_SIZES, /* typical ones, by fo_var */
    ARRAY_OUTPUTS,
    ARRAY_SLOPES, /* of the outputs along a direction, or their Jacobian */
    ARRAY_HESSIAN,
    ARRAY_KINK, /* one entry, which is not 0 beside a kink */
    ARRAY_COUNT
};

typedef enum output_set {
    OUTPUTS_OF_PATH,
    OUTPUTS_WITH_WATCHED,
    OUTPUTS_OF_ENDS,
    OUTPUT_SETS
} output_set;

typedef struct ready_tape {
    tape steps;
    double *registers;
} ready_tape;

typedef struct output_tapes {
    ready_tape values[OUTPUT_SETS];
    ready_tape slopes[OUTPUT_SETS]; /* with the values */
    ready_tape jacobian;            /* likewise */
    ready_tape hessian;             /* with the values and the Jacobian */
    sparsity jacobian_entries, hessian_entries;
    bool has_end_outputs;
} output_tapes;

/* Returns false without memory. */
bool record_outputs(output_tapes *tapes, const fo_problem *p, const ocp_model *m, arena *memory);

#endif
