#include "tests/study/examine.h"

#include "tests/study/agreement.h"
#include "tests/study/cvodes.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    RUNS = 4
};

typedef struct runs {
    double tolerance[RUNS];
    variant variant[RUNS];
    fo_solution *solution[RUNS]; /* NULL without values and estimates */
} runs;

/* A loose tolerance, the default twice, and a tight one. Run 1 states the model as it is written;
 * each other run has its own order and units. */
static runs plan(specimen *s)
{
    runs r = {.tolerance = {0, 1e-6, 1e-6, 0}};
    r.tolerance[0] = pow(10, -floor(uniform(s, 2, 5)));
    r.tolerance[3] = pow(10, -floor(uniform(s, 8, s->model->running ? 10 : 12)));
    for (int i = 0; i < RUNS; i++) {
        r.variant[i] = i == 1 ? variant_plain(s) : variant_draw(s);
    }
    return r;
}

static void print_list(const char *name, const double *values, int count)
{
    printf("  %s", name);
    for (int i = 0; i < count; i++) {
        printf(" %.17g", values[i]);
    }
    printf("\n");
}

static void print_specimen(const inquiry *q)
{
    const specimen *s = q->specimen;
    printf("%s\n  horizon %.17g in %d pieces%s\n", q->label, s->horizon, s->pieces,
           s->hides_jumps ? ", not declared" : "");
    print_list("orders", s->order, s->model->states);
    print_list("starts", s->start, s->model->states);
    print_list("k", s->k, MAX_COEFFICIENTS);
    print_list("delays and history", (double[]){s->delay, s->control_delay, s->history_wave}, 3);
    for (const drawn_kernel *k = s->kernel; k != s->kernel + s->model->states && k->kind; k++) {
        const fo_kernel made = kernel_as_drawn(k);
        print_list(kernel_title(&made), k->shape, 2);
    }
    if (s->model->running) {
        printf("  %.17g <= u <= %.17g, %s terminal cost\n", s->lower, s->upper,
               s->has_terminal ? "with a" : "no");
    }
}

static void print_run(const runs *r, int i, const fo_solution *s)
{
    printf("run %d at %g: %s in %.3f s, %d elements of %d nodes. %s\n", i, r->tolerance[i],
           fo_status_name(fo_solution_status(s)), fo_solution_seconds(s),
           fo_solution_count(s, FO_COUNT_ELEMENTS), fo_solution_count(s, FO_COUNT_NODES),
           fo_solution_message(s));
    const variant *v = &r->variant[i];
    for (int j = 0; j < specimen_vars(v->specimen); j++) {
        printf("  variable %d is declared as %d, times %.17g\n", j, v->var[j], v->scale[j]);
    }
}

static void print_answer(const inquiry *q, const answer *a)
{
    printf("%s\n", a->name);
    if (q->specimen->model->running) {
        printf("  cost %.15g +- %.2e\n", a->cost, a->cost_error);
    }
    const reading *end = &a->readings[q->grid.count - 1];
    for (int i = 0; i < specimen_vars(q->specimen); i++) {
        printf("  variable %d: mean %.6e +- %.2e, ends at %.15g +- %.2e\n", i,
               mean_distance(&q->grid, a, NULL, i), a->mean_error[i], end->value[i], end->error[i]);
    }
}

/* Every problem of the hunt has exactly one solution. */
static bool denies_a_solution(fo_status status)
{
    return status == FO_INFEASIBLE || status == FO_UNBOUNDED || status == FO_NOT_A_MINIMUM ||
           status == FO_NO_MINIMIZER;
}

static void solve(inquiry *q, runs *r, int i, double time_limit, findings *f)
{
    fo_error error;
    fo_solution *s = variant_solve(&r->variant[i], r->tolerance[i], time_limit, &error);
    if (!s) {
        begin_violation(q);
        printf("run %d is refused: %s\n", i, error.message);
        return;
    }
    if (q->verbose) {
        print_run(r, i, s);
    }
    const fo_status status = fo_solution_status(s);
    const bool is_solved = status == FO_SOLVED || status == FO_CONTROL_UNRESOLVED;
    f->solved += is_solved;
    f->timed_out += status == FO_CANCELLED;
    f->seconds += fo_solution_seconds(s);
    if (denies_a_solution(status)) {
        begin_violation(q);
        printf("run %d ends as %s\n", i, fo_status_name(status));
    }
    if (is_solved || status == FO_TOLERANCE_NOT_REACHED) {
        r->solution[i] = s;
    } else {
        fo_solution_free(s);
    }
}

static void compare(inquiry *q, const runs *r, findings *f)
{
    answer answers[RUNS + 1];
    int count = 0;
    for (int i = 0; i < RUNS; i++) {
        if (r->solution[i]) {
            answer *a = &answers[count++];
            *a = answer_read(&r->variant[i], r->solution[i], &q->grid);
            a->tolerance = r->tolerance[i];
            (void)snprintf(a->name, sizeof a->name, "run %d (%g, %s)", i, a->tolerance,
                           a->solved ? "solved" : "not solved");
            check_sizes(q, a);
        }
    }
    if (specimen_is_ordinary_simulation(q->specimen)) {
        answers[count] = cvodes_answer(q->specimen, &q->grid);
        f->ordinary = 1;
        f->referenced = answers[count].readings != NULL;
        count += f->referenced;
    }
    for (int i = 0; i < count && q->verbose; i++) {
        print_answer(q, &answers[i]);
    }
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            check_pair(q, &answers[i], &answers[j]);
        }
        free(answers[i].readings);
    }
}

findings examine(int seed, int number, double time_limit, bool verbose)
{
    specimen s = specimen_draw(seed, number);
    char label[128];
    (void)snprintf(label, sizeof label, "%s/%s (hunt --seed %d --only %d)", s.family->name,
                   s.model->name, seed, number);
    inquiry q = {.specimen = &s, .label = label, .verbose = verbose};
    if (verbose) {
        print_specimen(&q);
    }
    findings f = {.problems = 1, .runs = RUNS};
    runs r = plan(&s);
    for (int i = 0; i < RUNS && f.timed_out == 0; i++) { /* the rest would hang too */
        solve(&q, &r, i, time_limit, &f);
    }
    q.grid = grid_over(&s, r.solution, RUNS);
    compare(&q, &r, &f);
    free(q.grid.points);
    for (int i = 0; i < RUNS; i++) {
        fo_solution_free(r.solution[i]);
    }
    if (f.timed_out > 0) {
        printf("timed out %s\n", label);
    }
    (void)fflush(stdout);
    f.compared = f.solved >= 2;
    f.violations = q.violations;
    f.over_tolerance = q.over_tolerance;
    f.over_estimate = q.over_estimate;
    return f;
}
