#include "bvp/newton.h"

#include "bvp/sundials.h"

#include <float.h>
#include <kinsol/kinsol.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <string.h>

/* KINSOL's line search never ends on NaN or on a norm that overflows, so it sees this instead. */
static const double huge_residual = 1e50;

enum {
    EVALUATIONS_PER_STEP = 40
};

struct newton_solver {
    SUNContext sundials;
    void *kinsol;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    arena memory;
    N_Vector x, x_weight, residual_weight, residual;
    double *step; /* aligned, as KINSOL's own vectors are not */
    const newton_problem *problem;
    const double *iterate;
    newton_verdict verdict;
    int evaluations;
    bool finite_start;
};

static int evaluate(N_Vector x, N_Vector residual, void *data)
{
    newton_solver *solver = data;
    const newton_problem *problem = solver->problem;
    double *r = N_VGetArrayPointer(residual);
    const double *weight = N_VGetArrayPointer(solver->residual_weight);
    if (solver->evaluations++ > EVALUATIONS_PER_STEP * problem->max_steps) {
        return -1;
    }
    bool finite = problem->residual(problem->context, N_VGetArrayPointer(x), r);
    for (int i = 0; finite && i < problem->size; i++) {
        finite = isfinite(r[i]);
    }
    if (solver->evaluations == 1) {
        solver->finite_start = finite;
    }
    for (int i = 0; i < problem->size; i++) {
        if (!finite || (!problem->damped && fabs(r[i]) * weight[i] > huge_residual)) {
            r[i] = huge_residual / weight[i];
        }
    }
    /* Without a line search, KINSOL would take the stand-in for a residual and step from it. */
    return finite || (solver->finite_start && !problem->damped) ? 0 : -1;
}

/* The matrix lives with the caller, so this only notes where it is wanted. */
static int note_iterate(N_Vector x, N_Vector residual, SUNMatrix matrix, void *data, N_Vector work1,
                        N_Vector work2)
{
    (void)matrix, (void)work1, (void)work2;
    newton_solver *solver = data;
    solver->iterate = N_VGetArrayPointer(x);
    N_VScale(1, residual, solver->residual);
    return 0;
}

static int solve_linear(SUNLinearSolver linear, SUNMatrix matrix, N_Vector step, N_Vector right,
                        sunrealtype tolerance)
{
    (void)matrix, (void)right, (void)tolerance;
    newton_solver *solver = linear->content;
    const newton_problem *problem = solver->problem;
    double *entries = solver->step;
    solver->verdict = problem->step(problem->context, solver->iterate,
                                    N_VGetArrayPointer(solver->residual), entries);
    for (int i = 0; solver->verdict == NEWTON_GO_ON && i < problem->size; i++) {
        if (!isfinite(entries[i])) {
            solver->verdict = NEWTON_FAIL;
        }
    }
    memcpy(N_VGetArrayPointer(step), entries, problem->size * sizeof *entries);
    return solver->verdict == NEWTON_GO_ON ? 0 : -1;
}

static SUNLinearSolver_Type direct_type(SUNLinearSolver linear)
{
    (void)linear;
    return SUNLINEARSOLVER_DIRECT;
}

static int keep_matrix(SUNMatrix matrix)
{
    (void)matrix;
    return 0;
}

static bool create_kinsol(newton_solver *solver)
{
    solver->kinsol = KINCreate(solver->sundials);
    if (!solver->kinsol) {
        return false;
    }
#if SUNDIALS_VERSION_MAJOR < 7
    KINSetErrFile(solver->kinsol, NULL);
#endif
    const int flag = KINInit(solver->kinsol, evaluate, solver->x);
    if (flag == KIN_MEM_FAIL) {
        solver->kinsol = NULL; /* KINInit has freed it */
    }
    return flag == KIN_SUCCESS && KINSetUserData(solver->kinsol, solver) == KIN_SUCCESS &&
           KINSetLinearSolver(solver->kinsol, solver->linear, solver->matrix) == KIN_SUCCESS &&
           KINSetJacFn(solver->kinsol, note_iterate) == KIN_SUCCESS &&
           KINSetMaxSetupCalls(solver->kinsol, 1) == KIN_SUCCESS &&
           KINSetNoResMon(solver->kinsol, SUNTRUE) == KIN_SUCCESS &&
           KINSetScaledStepTol(solver->kinsol, DBL_MIN) == KIN_SUCCESS &&
           KINSetMaxNewtonStep(solver->kinsol, DBL_MAX) == KIN_SUCCESS;
}

static N_Vector create_vector(newton_solver *solver, int size)
{
    double *entries = arena_doubles(&solver->memory, size);
    return entries ? N_VMake_Serial(size, entries, solver->sundials) : NULL;
}

static bool create_parts(newton_solver *solver, int size)
{
    solver->step = arena_doubles(&solver->memory, size);
    solver->x = create_vector(solver, size);
    solver->x_weight = create_vector(solver, size);
    solver->residual_weight = create_vector(solver, size);
    solver->residual = create_vector(solver, size);
    solver->matrix = SUNMatNewEmpty(solver->sundials);
    solver->linear = SUNLinSolNewEmpty(solver->sundials);
    if (!solver->x || !solver->x_weight || !solver->residual_weight || !solver->residual ||
        !solver->matrix || !solver->linear) {
        return false;
    }
    solver->matrix->ops->zero = keep_matrix;
    solver->linear->content = solver;
    solver->linear->ops->gettype = direct_type;
    solver->linear->ops->solve = solve_linear;
    return true;
}

newton_solver *newton_create(int size)
{
    newton_solver *solver = calloc(1, sizeof *solver);
    if (solver && !(sundials_open(&solver->sundials) && create_parts(solver, size) &&
                    create_kinsol(solver))) {
        newton_free(solver);
        return NULL;
    }
    return solver;
}

void newton_free(newton_solver *solver)
{
    if (!solver) {
        return;
    }
    KINFree(&solver->kinsol);
    SUNLinSolFreeEmpty(solver->linear);
    SUNMatFreeEmpty(solver->matrix);
    N_VDestroy(solver->x);
    N_VDestroy(solver->x_weight);
    N_VDestroy(solver->residual_weight);
    N_VDestroy(solver->residual);
    if (solver->sundials) {
        SUNContext_Free(&solver->sundials);
    }
    arena_free(&solver->memory);
    free(solver);
}

static void set_weights(N_Vector weights, const double *scale, int size)
{
    double *weight = N_VGetArrayPointer(weights);
    for (int i = 0; i < size; i++) {
        weight[i] = scale ? 1 / scale[i] : 1;
    }
}

/* KINSOL's flags mislead both ways, so the residual itself is the judge. */
static bool meets_tolerance(newton_solver *solver)
{
    solver->evaluations = 1;
    evaluate(solver->x, solver->residual, solver);
    N_VProd(solver->residual, solver->residual_weight, solver->residual);
    return N_VMaxNorm(solver->residual) <= fmax(solver->problem->tolerance, DBL_MIN);
}

bvp_outcome newton_solve(newton_solver *solver, const newton_problem *problem, double *x)
{
    const size_t bytes = problem->size * sizeof *x;
    solver->problem = problem;
    solver->verdict = NEWTON_GO_ON;
    solver->evaluations = 0;
    solver->finite_start = false;
    memcpy(N_VGetArrayPointer(solver->x), x, bytes);
    set_weights(solver->x_weight, problem->x_scale, problem->size);
    set_weights(solver->residual_weight, problem->residual_scale, problem->size);
    KINSetFuncNormTol(solver->kinsol, fmax(problem->tolerance, DBL_MIN));
    KINSetScaledStepTol(solver->kinsol, problem->damped ? DBL_MIN : 4 * DBL_EPSILON);
    KINSetNumMaxIters(solver->kinsol, problem->max_steps);
    KINSol(solver->kinsol, solver->x, problem->damped ? KIN_NONE : KIN_LINESEARCH, solver->x_weight,
           solver->residual_weight);
    if (!solver->finite_start) {
        return BVP_NOT_FINITE;
    }
    memcpy(x, N_VGetArrayPointer(solver->x), bytes);
    if (solver->verdict == NEWTON_DONE || meets_tolerance(solver)) {
        return BVP_CONVERGED;
    }
    return solver->verdict == NEWTON_FAIL ? BVP_SINGULAR : BVP_STALLED;
}

void newton_hide_exact_root(double *residual)
{
    const double not_quite_zero = 1e-150;
    residual[0] += residual[0] == 0 ? not_quite_zero : 0;
}
