/* Gives the channels their filters, one for each distinct kernel. */
#ifndef OCP_HAMILTONIAN_KERNEL_TABLES_H
#define OCP_HAMILTONIAN_KERNEL_TABLES_H

#include "ocp/hamiltonian/pontryagin.h"

/* Returns false when it fails;
 * memory->failed tells whether memory ran out. */
bool pontryagin_set_tables(pontryagin *h, table_needs needs, arena *memory);

/* The most moments in any filter. */
int pontryagin_moments(const pontryagin *h);

#endif
