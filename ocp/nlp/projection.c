#include "ocp/nlp/projection.h"

/* A march that needs more attempts than this for each element is beyond what the mesh can hold. */
enum {
    ATTEMPTS_PER_ELEMENT = 3,
    ACCURATE_ATTEMPTS_PER_ELEMENT = 30
};

static bvp_outcome march_across(marcher *m, const projection *p)
{
    bvp_outcome outcome = BVP_CONVERGED;
    const int attempts = p->tolerance > 0 ? ACCURATE_ATTEMPTS_PER_ELEMENT : ATTEMPTS_PER_ELEMENT;
    for (int left = (p->may_split ? attempts : 1) * p->path.mesh->count;
         outcome == BVP_CONVERGED && !march_so_far(m)->complete; left--) {
        outcome =
            left == 0 || bvp_interrupted(&p->states->h->system) ? BVP_STALLED : march_attempt(m);
    }
    return outcome;
}

/* The march may have split elements, so its values are interpolated. */
static void store_channels(const projection *p, const march_record *marched, const bvp_mesh *mesh)
{
    const size_t unknowns = ivp_unknowns(&p->states->ivp);
    for (int node = 0; node < mesh_nodes(p->path.mesh); node++) {
        const bvp_time time = mesh_node_time(p->path.mesh, node);
        const location at = location_at(mesh, &time);
        const double *values = marched->x + unknowns * at.element * mesh->rule.count;
        for (int j = 0; j < p->states->ivp.channels; j++) {
            p->path.x[trajectory_entry(&p->path, node, p->states->symbol[j])] =
                radau_interpolate(&mesh->rule, at.basis, values + j, unknowns);
        }
    }
}

bool project_states(projection *p, double *x)
{
    arena memory = {0};
    bvp_mesh mesh;
    p->path.x = x;
    state_equations_bind(p->states, &p->path);
    const march_settings settings = {p->path.mesh->rule.count,
                                     p->tolerance > 0 ? p->tolerance : INFINITY,
                                     .least_share = p->tolerance > 0 ? p->tolerance : 1};
    marcher *m = march_create(&p->states->ivp, p->path.mesh, &settings);
    bvp_outcome outcome = m ? march_across(m, p) : BVP_NO_MEMORY;
    if (outcome == BVP_CONVERGED && !mesh_copy(&mesh, &march_so_far(m)->mesh, &memory)) {
        outcome = BVP_NO_MEMORY;
    }
    if (outcome == BVP_CONVERGED) {
        store_channels(p, march_so_far(m), &mesh);
    }
    p->split = outcome == BVP_CONVERGED && mesh.count > p->path.mesh->count;
    p->lacked_memory |= outcome == BVP_NO_MEMORY;
    march_free(m);
    arena_free(&memory);
    return outcome == BVP_CONVERGED;
}
