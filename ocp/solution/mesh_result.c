#include "ocp/solution/mesh_result.h"

#include <stdlib.h>

mesh_result *mesh_result_create(void)
{
    return calloc(1, sizeof(mesh_result));
}

void mesh_result_free(mesh_result *r)
{
    if (r) {
        arena_free(&r->memory);
        free(r);
    }
}

static void widen_variable(mesh_result *r, fo_var var, double error)
{
    const ocp_model *m = r->path.model;
    r->report.error[var] += error;
    for (size_t e = 0; e < (size_t)r->mesh.count; e++) {
        r->report.local_error[e * m->quantity_count + var] += error;
    }
}

void mesh_result_widen(mesh_result *r, double relative)
{
    r->report.cost_error += relative * r->report.cost_size;
    for (fo_var var = 0; var < r->path.model->quantity_count; var++) {
        widen_variable(r, var, relative * r->report.size[var]);
    }
}

void mesh_result_doubt(mesh_result *r, const mesh_result *later)
{
    const ocp_model *m = r->path.model;
    assessment *a = &r->report;
    if (m->sense != 0) {
        a->cost_error = fmax(a->cost_error, fabs(later->report.cost_change));
        assessment_note(a, a->cost_error / a->cost_size, -1);
    }
    for (fo_var var = 0; var < m->quantity_count; var++) {
        widen_variable(r, var, fmax(0, later->report.distance[var] - a->error[var]));
        if (a->unresolved && !isnan(a->unresolved[var].lower)) {
            a->control_error = fmax(a->control_error, a->error[var] / a->size[var]);
        } else if (m->quantities[var].kind != FO_VAR_OPERATOR) {
            assessment_note(a, a->error[var] / a->size[var], var);
        }
    }
}
