#include "bvp/shooting_segment.h"

#include "bvp/sundials.h"

#include <cvodes/cvodes.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <string.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

enum {
    MAX_STEPS = 10000, /* on one segment; a hundred are usual */
    RECOVERABLE = 1    /* makes CVODES try a shorter step */
};

struct segment_integrator {
    shooting_plan *plan;
    double tolerance;
    int joint;
    int node; /* the next to be sampled */
    SUNContext sundials;
    void *cvodes;
    SUNNonlinearSolver corrector, sensitivity_corrector;
    N_Vector y, work, kept_point;
    N_Vector *sensitivities; /* NULL when not wanted */
};

static int find_rate(sunrealtype tau, N_Vector y, N_Vector rate, void *data)
{
    const segment_integrator *it = data;
    const bvp_time time = plan_time(it->plan, it->joint, tau);
    if (!flow_settle(&it->plan->flow, &time, N_VGetArrayPointer(y))) {
        return RECOVERABLE;
    }
    flow_rate(&it->plan->flow, N_VGetArrayPointer(y), N_VGetArrayPointer(rate));
    return isfinite(N_VL1Norm(rate)) ? 0 : RECOVERABLE;
}

static int find_sensitivity_rates(int count, sunrealtype tau, N_Vector y, N_Vector rate,
                                  N_Vector *changes, N_Vector *rates, void *data, N_Vector work1,
                                  N_Vector work2)
{
    (void)rate, (void)work1, (void)work2;
    const segment_integrator *it = data;
    shooting_flow *flow = &it->plan->flow;
    const bvp_time time = plan_time(it->plan, it->joint, tau);
    if (!flow_settle(flow, &time, N_VGetArrayPointer(y)) || !flow_linearize(flow, &time)) {
        return RECOVERABLE;
    }
    for (int j = 0; j < count; j++) {
        flow_tangent(flow, N_VGetArrayPointer(changes[j]), N_VGetArrayPointer(rates[j]));
    }
    return 0;
}

/* The sensitivities start at their scales, so they share these weights. */
static int find_weights(N_Vector y, N_Vector weights, void *data)
{
    const segment_integrator *it = data;
    const shooting_joint *joint = &it->plan->joints[it->joint];
    const double *value = N_VGetArrayPointer(y);
    double *weight = N_VGetArrayPointer(weights);
    for (int k = 0; k < it->plan->flow.size; k++) {
        const double scale = fmin(joint->scale[k], joint[1].scale[k]);
        weight[k] = 1 / (it->tolerance * (scale + fabs(value[k])));
        if (!(weight[k] > 0)) {
            return -1;
        }
    }
    return 0;
}

static bool create_cvodes(segment_integrator *it)
{
    it->y = N_VNew_Serial(it->plan->flow.size, it->sundials);
    it->work = N_VNew_Serial(it->plan->flow.size, it->sundials);
    it->kept_point = N_VNew_Serial(it->plan->c->width, it->sundials);
    it->cvodes = CVodeCreate(CV_ADAMS, it->sundials);
    if (!it->y || !it->work || !it->kept_point || !it->cvodes) {
        return false;
    }
#if SUNDIALS_VERSION_MAJOR < 7
    CVodeSetErrFile(it->cvodes, NULL);
#endif
    N_VConst(0, it->y);
    it->corrector = SUNNonlinSol_FixedPoint(it->y, 0, it->sundials);
    return it->corrector && CVodeInit(it->cvodes, find_rate, 0, it->y) == CV_SUCCESS &&
           CVodeSetUserData(it->cvodes, it) == CV_SUCCESS &&
           CVodeWFtolerances(it->cvodes, find_weights) == CV_SUCCESS &&
           CVodeSetMaxHnilWarns(it->cvodes, -1) == CV_SUCCESS &&
           CVodeSetNonlinearSolver(it->cvodes, it->corrector) == CV_SUCCESS;
}

static void reset_sensitivities(const segment_integrator *it)
{
    for (int j = 0; j < it->plan->flow.size; j++) {
        N_VConst(0, it->sensitivities[j]);
        N_VGetArrayPointer(it->sensitivities[j])[j] = it->plan->joints[it->joint].scale[j];
    }
}

static bool add_sensitivities(segment_integrator *it)
{
    const int size = it->plan->flow.size;
    it->sensitivities = N_VCloneVectorArray(size, it->y);
    it->sensitivity_corrector = SUNNonlinSol_FixedPointSens(size, it->y, 0, it->sundials);
    if (!it->sensitivities || !it->sensitivity_corrector) {
        return false;
    }
    reset_sensitivities(it);
    return CVodeSensInit(it->cvodes, size, CV_STAGGERED, find_sensitivity_rates,
                         it->sensitivities) == CV_SUCCESS &&
           CVodeSensEEtolerances(it->cvodes) == CV_SUCCESS &&
           CVodeSetSensErrCon(it->cvodes, SUNTRUE) == CV_SUCCESS &&
           CVodeSetNonlinearSolverSensStg(it->cvodes, it->sensitivity_corrector) == CV_SUCCESS;
}

segment_integrator *segment_create(shooting_plan *plan, double tolerance, bool with_sensitivities)
{
    segment_integrator *it = calloc(1, sizeof *it);
    if (!it) {
        return NULL;
    }
    it->plan = plan;
    it->tolerance = tolerance;
    if (!sundials_open(&it->sundials) || !create_cvodes(it) ||
        (with_sensitivities && !add_sensitivities(it))) {
        segment_free(it);
        return NULL;
    }
    return it;
}

void segment_free(segment_integrator *integrator)
{
    if (!integrator) {
        return;
    }
    CVodeFree(&integrator->cvodes);
    SUNNonlinSolFree(integrator->corrector);
    SUNNonlinSolFree(integrator->sensitivity_corrector);
    if (integrator->sensitivities) {
        N_VDestroyVectorArray(integrator->sensitivities, integrator->plan->flow.size);
    }
    N_VDestroy(integrator->y);
    N_VDestroy(integrator->work);
    N_VDestroy(integrator->kept_point);
    if (integrator->sundials) {
        SUNContext_Free(&integrator->sundials);
    }
    free(integrator);
}

static bool restart(segment_integrator *it, int joint, const double *y)
{
    const shooting_joint *start = &it->plan->joints[joint];
    it->joint = joint;
    it->node = joint > 0 ? it->node : it->plan->early_nodes;
    plan_visit(it->plan, joint);
    memcpy(N_VGetArrayPointer(it->y), y, it->plan->flow.size * sizeof *y);
    if (CVodeReInit(it->cvodes, start->tau, it->y) != CV_SUCCESS ||
        CVodeSetStopTime(it->cvodes, start[1].tau) != CV_SUCCESS) {
        return false;
    }
    if (!it->sensitivities) {
        return true;
    }
    reset_sensitivities(it);
    return CVodeSensReInit(it->cvodes, CV_STAGGERED, it->sensitivities) == CV_SUCCESS;
}

/* Puts the flow's point back after each node, so that sampling leaves the steps as they were. */
static bool sample(segment_integrator *it, double reached, double *x)
{
    const bvp_collocation *c = it->plan->c;
    shooting_flow *flow = &it->plan->flow;
    double *kept = N_VGetArrayPointer(it->kept_point);
    const int segment = plan_time(it->plan, it->joint, reached).segment;
    memcpy(kept, flow->point, c->width * sizeof *x);
    for (; it->node < c->nodes; it->node++) {
        const bvp_time time = mesh_node_time(c->mesh, it->node);
        if (flow_tau(time) > reached || time.segment > segment) {
            break;
        }
        const double tau = fmax(flow_tau(time), it->plan->joints[it->joint].tau);
        if (CVodeGetDky(it->cvodes, tau, 0, it->work) != CV_SUCCESS ||
            !flow_settle(flow, &time, N_VGetArrayPointer(it->work))) {
            return false;
        }
        memcpy(x + (size_t)it->node * c->locals, flow->point, c->locals * sizeof *x);
        memcpy(flow->point, kept, c->width * sizeof *x);
    }
    return true;
}

bool segment_integrate(segment_integrator *integrator, int joint, const double *y, double *x)
{
    const double end = integrator->plan->joints[joint + 1].tau;
    if (bvp_interrupted(integrator->plan->c->system) || !restart(integrator, joint, y)) {
        return false;
    }
    for (int step = 0; step < MAX_STEPS; step++) {
        sunrealtype reached = 0;
        const int flag = CVode(integrator->cvodes, end, integrator->y, &reached, CV_ONE_STEP);
        if (flag < 0 || (x && !sample(integrator, reached, x))) {
            return false;
        }
        if (flag == CV_TSTOP_RETURN) {
            return !integrator->sensitivities ||
                   CVodeGetSens(integrator->cvodes, &reached, integrator->sensitivities) == 0;
        }
    }
    return false;
}

const double *segment_end(const segment_integrator *integrator)
{
    return N_VGetArrayPointer(integrator->y);
}

const double *segment_sensitivity(const segment_integrator *integrator, int j)
{
    return N_VGetArrayPointer(integrator->sensitivities[j]);
}
