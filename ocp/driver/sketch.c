#include "ocp/driver/sketch.h"

#include "bvp/march.h"
#include "bvp/march_again.h"
#include "ocp/estimate/first_mesh.h"
#include "ocp/hamiltonian/kernel_tables.h"
#include "ocp/solution/solution.h"

#include <float.h>
#include <string.h>

/* A table's error adds up over the elements, as a step's does not. */
static const double table_share = 1e-2;

/* Fewer than a pair of marches takes: the same mesh is marched often, and its cost grows with their
 * cube. */
static int nodes_for(double tolerance)
{
    const double at_no_digits = 4;
    const double per_digit = 0.5;
    return (int)round(at_no_digits - per_digit * log10(tolerance));
}

static bool bind_equations(solver *s, const trajectory *path, double accuracy, arena *memory)
{
    const bool has_tables =
        pontryagin_set_tables(&s->h, (table_needs){.accuracy = accuracy}, memory);
    if (has_tables) {
        state_equations_bind(&s->states, path);
    }
    return has_tables;
}

/* Takes over `r`, which has its mesh and a path. */
static attempt_result conclude(const solver *s, mesh_result *r, solver_outcome outcome,
                               const double *marched)
{
    if (outcome == OUTCOME_CONVERGED) {
        state_equations_store(&s->states, marched, mesh_nodes(&r->mesh), r->path.x);
        trajectory_mark_rough(&r->path);
        r->sketch_scales =
            arena_copy(&r->memory, s->h.scale, s->model->symbol_count, sizeof(double));
        outcome = assessment_init(&r->report, s->model, &r->mesh, &r->memory) ? outcome
                                                                              : OUTCOME_NO_MEMORY;
    }
    if (outcome != OUTCOME_CONVERGED) {
        mesh_result_free(r);
        return (attempt_result){.outcome = outcome};
    }
    return (attempt_result){ENDING_ACCURATE, outcome, .best = r};
}

static solver_outcome march_to_the_end(solver *s, marcher *m)
{
    const march_record *record = march_so_far(m);
    solver_outcome outcome = OUTCOME_CONVERGED;
    while (outcome == OUTCOME_CONVERGED && !record->complete) {
        outcome = monitor_poll(s->watch) ? OUTCOME_CANCELLED : outcome_of(march_attempt(m));
        outcome =
            record->mesh.count > s->options->sketched.most_elements ? OUTCOME_TOO_LARGE : outcome;
    }
    s->stopped_at = s->model->start + record->reached * (s->model->end - s->model->start);
    return outcome;
}

attempt_result sketch_anew(solver *s, const trajectory *guess, const bvp_mesh *frame)
{
    const double tolerance = s->options->tolerance;
    const double accuracy = fmax(table_share * tolerance, DBL_EPSILON);
    const march_settings settings = {nodes_for(tolerance), tolerance,
                                     .newton_goal = smooth_newton_goal};
    arena tables = {0};
    mesh_result *r = mesh_result_create();
    marcher *m = r && bind_equations(s, guess, accuracy, &tables)
                     ? march_create(&s->states.ivp, frame, &settings)
                     : NULL;
    solver_outcome outcome = m ? march_to_the_end(s, m) : OUTCOME_NO_MEMORY;
    if (outcome == OUTCOME_CONVERGED) {
        r->table_accuracy = accuracy;
        const bool ready = mesh_copy(&r->mesh, &march_so_far(m)->mesh, &r->memory) &&
                           trajectory_init(&r->path, s->model, &r->mesh, &r->memory);
        outcome = ready ? outcome : OUTCOME_NO_MEMORY;
    }
    const attempt_result result = conclude(s, r, outcome, m ? march_so_far(m)->x : NULL);
    march_free(m);
    arena_free(&tables);
    return result;
}

/* Each element keeps its share of its segment, so the mesh follows breaks that move. */
static bool stretch_mesh(mesh_result *r, const ocp_model *m, const bvp_mesh *frozen)
{
    bvp_mesh frame;
    if (!mesh_of_segments(&frame, m, &r->memory)) {
        return false;
    }
    for (const bvp_element *e = frozen->elements; e != frozen->elements + frozen->count; e++) {
        bvp_element moved = *e;
        moved.length = e->share * frame.elements[e->segment].length;
        mesh_append(&r->mesh, &r->memory, moved);
    }
    mesh_finish(&r->mesh, frozen->rule.count);
    return !r->memory.failed && trajectory_init(&r->path, m, &r->mesh, &r->memory);
}

/* A difference below this share of its function is mostly rounding. */
static const double least_difference = 1e-9;

/* The mesh may not resolve what a parameter brings about, as when it wakes a state that was at
 * rest. */
static double error_of_difference(const trajectory *path, const trajectory *frozen)
{
    const radau_rule *rule = &path->mesh->rule;
    double worst = 0;
    for (int k = 0; k < model_locals(path->model); k++) {
        double tails = 0;
        double size = 0;
        for (int e = 0; e < path->mesh->count; e++) {
            double difference[RADAU_MAX_NODES];
            for (int i = 0; i < rule->count; i++) {
                const size_t entry = trajectory_entry(path, e * rule->count + i, k);
                difference[i] = path->x[entry] - frozen->x[entry];
                size += mesh_node_weight(path->mesh, e * rule->count + i) *
                        (fabs(difference[i]) + least_difference * fabs(path->x[entry]));
            }
            tails += path->mesh->elements[e].length * polynomial_tail(rule, difference, 1);
        }
        worst = tails > 0 ? fmax(worst, tails / size) : worst;
    }
    return worst;
}

static bool is_alike(const ocp_model *m, const ocp_model *other)
{
    return m->marches && m->symbol_count == other->symbol_count &&
           m->break_count == other->break_count && m->channel_count == other->channel_count &&
           model_locals(m) == model_locals(other);
}

attempt_result sketch_on_frozen_mesh(solver *s)
{
    const fo_solution *earlier = s->options->sketched.frozen;
    const mesh_result *frozen = earlier->result;
    if (!frozen->sketch_scales || !is_alike(s->model, &earlier->model)) {
        return (attempt_result){.outcome = OUTCOME_STALLED};
    }
    const size_t n = ivp_unknowns(&s->states.ivp);
    const size_t nodes = mesh_nodes(&frozen->mesh);
    arena scratch = {0};
    double *x = arena_doubles(&scratch, nodes * n);
    mesh_result *r = x ? mesh_result_create() : NULL;
    solver_outcome outcome = OUTCOME_NO_MEMORY;
    memcpy(s->h.scale, frozen->sketch_scales, s->model->symbol_count * sizeof(double));
    if (r && stretch_mesh(r, s->model, &frozen->mesh) &&
        bind_equations(s, &r->path, frozen->table_accuracy, &scratch)) {
        for (size_t k = 0; k < nodes * n; k++) {
            x[k] = frozen->path
                       .x[trajectory_entry(&frozen->path, (int)(k / n), s->states.symbol[k % n])];
        }
        r->table_accuracy = frozen->table_accuracy;
        outcome = outcome_of(march_again(&s->states.ivp, &r->mesh, x));
    }
    const attempt_result result = conclude(s, r, outcome, x);
    if (result.best) {
        result.best->report.relative = error_of_difference(&result.best->path, &frozen->path);
    }
    arena_free(&scratch);
    return result;
}
