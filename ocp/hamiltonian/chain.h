/* The chain rule from the unknowns, through the evaluator, to H's components along the path.
 *
 * The evaluator's inputs and the components are linear forms, so each is a flat list of weighted
 * terms here, and so are the products that their derivatives need. The span is held fixed. Every
 * array has one part for each node of the batch. */
#ifndef OCP_HAMILTONIAN_CHAIN_H
#define OCP_HAMILTONIAN_CHAIN_H

#include "lib/quadrature.h"
#include "ocp/hamiltonian/functions.h"

/* target += weight * symbol. */
typedef struct chain_term {
    int target;
    const term *source;
    double weight[RADAU_MAX_NODES]; /* with its component's factor */
} chain_term;

/* An entry of the Jacobian gains one of the evaluator's, times the weights of two terms. */
typedef struct chain_product {
    int target, entry;
    const chain_term *outer, *inner; /* `inner` is NULL where the outer term reads an unknown */
} chain_product;

typedef struct chain {
    model_functions *f;
    const int *position; /* by symbol: its place among the unknowns, or -1 */
    int unknowns;
    int input_terms, all_terms, product_count;
    chain_term *terms; /* of the inputs, and then of the components */
    int *first_term;   /* [variables + 1]: where those of each input begin */
    chain_product *products;

    int count; /* of the batch */
    const bvp_time *times;
    const double *points;
    double span; /* that the weights are for */
} chain;

/* Returns false without memory. */
bool chain_init(chain *c, model_functions *f, const int *position, int unknowns, arena *memory);

/* Begins a batch of up to RADAU_MAX_NODES nodes with one span, and writes the evaluator's inputs.
 * The others apply to that batch, while its arrays last. */
void chain_inputs(chain *c, int count, const bvp_time *times, const double *points, double *inputs);

/* The weights of the outputs in a weighted sum of the components. */
void chain_output_weights(const chain *c, const double *weights, double *of_outputs);

/* The components' values from the evaluator's outputs. Returns whether all are finite. */
bool chain_values(const chain *c, const double *outputs, double *values);

/* The slopes of the inputs, and of the components, along one direction of the point. */
void chain_input_slopes(const chain *c, const double *direction, double *slopes);
void chain_slopes(const chain *c, const double *direction, const double *of_outputs,
                  double *slopes);

/* The components' Jacobian, as [unknown][component], from the evaluator's. */
void chain_jacobian(const chain *c, const double *slopes, double *jacobian);

/* Adds the evaluator's Hessian at one node to a Hessian in the entries of a point. */
void chain_hessian(const chain *c, int node, const double *curvatures, double *hessian);

#endif
