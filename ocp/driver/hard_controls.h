/* When to stop refining for a control. One that chatters, or lies on a singular arc of higher
 * order, would take ever more work and never meet the tolerance. */
#ifndef OCP_DRIVER_HARD_CONTROLS_H
#define OCP_DRIVER_HARD_CONTROLS_H

#include "ocp/driver/solver.h"

typedef struct control_record {
    double error; /* the least so far, of the controls in which H is linear */
    int idle;     /* meshes in a row that did not lower it usefully */
    bool has_linear_control;
    bool chatters; /* some mesh has shown a singular arc of higher order */
    bool is_last_resort;
} control_record;

/* Sets s->gives_up and s->unresolved for the mesh after `last`. */
void choose_unresolved(solver *s, const mesh_result *last, control_record *record);

/* When the refinement stagnates: returns whether it should go on, with those controls given up. */
bool give_up_as_last_resort(const solver *s, control_record *record);

#endif
