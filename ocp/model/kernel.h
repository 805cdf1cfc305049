/* The kernel of a channel y = K G: all that the solver knows of the kind of memory it has.
 *
 * A kernel tells how to build the filter that gives its transfer on an element, how it starts at
 * its own end, and how it scales with the length of the interval. Each kind is a family in
 * kernel.c. */
#ifndef OCP_MODEL_KERNEL_H
#define OCP_MODEL_KERNEL_H

#include "bvp/mesh.h"
#include "lib/order.h"
#include "ocp/problem/options.h"

typedef struct kernel {
    const struct kernel_family *family;
    double order;
    int derivatives; /* of G, which the paper's formula reads beside the channel */
    int moments;     /* in the paper's table */
} kernel;

/* What a solve asks of a table that only approximates its kernel. */
typedef struct table_needs {
    double accuracy;
    const bvp_mesh *mesh; /* NULL for any mesh, as a march needs */
    bool cost_in_layers;  /* so short elements need the accuracy too */
} table_needs;

/* The integral of an order in (0, 1], under an expansion. */
kernel kernel_of_integral(const expansion *e, double order, int derivatives);

bool kernel_equals(const kernel *a, const kernel *b);

/* Whether K is the ordinary integral: y' = G, with no memory and nothing singular at an end. */
bool kernel_is_ordinary(const kernel *k);

/* Whether its table has an error that falls with table_needs.accuracy. Else the table is the
 * kernel. */
bool kernel_is_approximated(const kernel *k);

/* Whether the operator also reads derivatives of G, as the paper's expansions may. */
static inline bool kernel_reads_derivatives(const kernel *k)
{
    return k->derivatives > 0;
}

/* For a smooth G, y leaves its own end like distance^power, with a power above 0. A part
 * of an operator that acts at once is a term of its linear form, not of its kernel. */
double kernel_start_power(const kernel *k);

/* On an interval of length T, K is T^power times what it is on [0, 1]. */
double kernel_span_power(const kernel *k);

/* Returns false when it fails; memory->failed tells whether memory ran out. */
bool kernel_build_filter(const kernel *k, const table_needs *needs, bvp_filter *filter,
                         arena *memory);

#endif
