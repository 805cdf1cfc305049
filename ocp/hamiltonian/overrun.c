#include "ocp/hamiltonian/overrun.h"

#include "ocp/problem/slips.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

static const double past_any_threshold = 1e30;

enum {
    GUESS_INTERVALS = 16
};

typedef struct trial {
    caller *c;
    const call *calls;
    int count, reach;
} trial;

static bool is_looking(const caller *c)
{
    return c->problem->slips && !*c->problem->slips->overrun;
}

static void report(const caller *c, const call *k, const char *access, const char *limit)
{
    slips *found = c->problem->slips;
    (void)snprintf(found->overrun, sizeof found->overrun, "The %s%s%.80s%s %s, but %s.", k->role,
                   k->name ? " '" : "", k->name ? k->name : "", k->name ? "'" : "", access, limit);
    *found->stop = true;
}

static void describe_count(char *text, size_t size, int count, const char *noun, const char *rest)
{
    (void)snprintf(text, size, "the problem declares %d %s%s%s", count, noun, count == 1 ? "" : "s",
                   rest);
}

static void report_read(const caller *c, const call *k, int input, int index)
{
    static const char *const arrays[] = {"x", "u", "op", "q"};
    static const char *const nouns[] = {"state", "control", "operator", "constant"};
    static const char counting[] = ". Each array counts from 0, in its own order of declaration";
    const fo_problem *p = c->problem;
    const char *view = k->ends ? "end->" : "at->";
    const char *array = "in";
    char limit[160];
    if (input == INPUT_PARAM) {
        view = k->ends ? "" : view; /* the two ends share it */
        array = "param";
        describe_count(limit, sizeof limit, p->parameters.count, "parameter", counting);
    } else if (input >= INPUT_PLAIN) {
        view = "";
        describe_count(limit, sizeof limit, p->variable_count, "variable",
                       k->ends ? ", which `in` holds twice, from index 0" : ", numbered from 0");
    } else if (input >= INPUT_TIME) {
        array = arrays[input - INPUT_TIME];
        (void)snprintf(limit, sizeof limit, "a function of time is given only t, param and data");
    } else {
        const int kind = input % ARRAY_KINDS;
        view = input >= INPUT_START ? "start->" : view;
        array = arrays[kind];
        describe_count(limit, sizeof limit, p->slots[kind], nouns[kind], counting);
    }
    char access[80];
    (void)snprintf(access, sizeof access, "reads %s%s[%d] at t = %g", view, array, index,
                   c->now_view.t);
    report(c, k, access, limit);
}

/* FNV-1a by words, folded so that signs count. All NaNs are alike. */
static uint64_t mix(uint64_t hash, double value)
{
    uint64_t bits = 1;
    if (!isnan(value)) {
        memcpy(&bits, &value, sizeof bits);
    }
    hash = (hash ^ bits) * 0x100000001b3;
    return hash ^ (hash >> 32U);
}

static uint64_t fingerprint(const trial *t)
{
    uint64_t hash = 0;
    for (const call *k = t->calls; k != t->calls + t->count; k++) {
        const fo_num *results = caller_evaluate(t->c, k);
        for (int i = 0; i < k->outputs; i++) {
            hash = mix(mix(hash, __real__ results[i]), __imag__ results[i]);
        }
    }
    return hash;
}

static void fill_inputs(const trial *t, double filler)
{
    for (const fence *f = t->c->inputs; f != t->c->inputs + INPUT_COUNT; f++) {
        if (f->items) {
            fence_fill(f, fence_extent(f, t->reach), filler);
        }
    }
}

static void restore_inputs(const trial *t)
{
    for (const fence *f = t->c->inputs; f != t->c->inputs + INPUT_COUNT; f++) {
        if (f->items) {
            fence_restore(f, fence_extent(f, t->reach));
        }
    }
}

/* A callback with a memory, such as an iteration that starts from its last result, changes by
 * itself. So the results must follow the item through a sequence that has no period. */
static bool follows_item(const trial *t, const fence *f, index_range item, double filler)
{
    static const bool filled[] = {false, true, true, false, true, false, false, false, true, true};
    uint64_t seen[2] = {0, 0};
    for (size_t i = 0; i < sizeof filled / sizeof *filled; i++) {
        if (filled[i]) {
            fence_fill(f, item, filler);
        } else {
            fence_restore(f, item);
        }
        const uint64_t results = fingerprint(t);
        if (i >= 2 && results != seen[filled[i]]) {
            return false;
        }
        seen[filled[i]] = results;
    }
    return seen[0] != seen[1];
}

/* Fills the margins item by item, until the results of one call change. */
static void trace_read(const trial *t, double filler)
{
    const uint64_t unfilled = fingerprint(t);
    for (int input = 0; input < INPUT_COUNT; input++) {
        const fence *f = &t->c->inputs[input];
        const index_range extent = fence_extent(f, t->reach);
        fence_fill(f, extent, filler);
        if (fingerprint(t) == unfilled) {
            continue;
        }
        fence_restore(f, extent);
        for (int index = extent.low; index < extent.high; index++) {
            const index_range item = {index, index + 1};
            fence_fill(f, item, filler);
            if (fingerprint(t) != unfilled) {
                if (follows_item(t, f, item, filler)) {
                    report_read(t->c, t->calls, input, index);
                }
                return;
            }
        }
    }
}

/* The fillers turn a flag on and off, hit a window in time, and pass a threshold either way. */
static void find_read(const trial *t)
{
    const double fillers[] = {1, 0, t->c->now_view.t, past_any_threshold, -past_any_threshold};
    const uint64_t unfilled = fingerprint(t);
    for (size_t i = 0; i < sizeof fillers / sizeof *fillers && is_looking(t->c); i++) {
        fill_inputs(t, fillers[i]);
        const bool changed = fingerprint(t) != unfilled;
        for (int k = 0; changed && k < t->count && is_looking(t->c); k++) {
            restore_inputs(t);
            trace_read(&(trial){t->c, t->calls + k, 1, t->reach}, fillers[i]);
        }
    }
    restore_inputs(t);
}

void overrun_find_read(caller *c, bool ends, int reach)
{
    if (is_looking(c)) {
        find_read(ends ? &(trial){c, c->end_calls, c->end_count, reach}
                       : &(trial){c, c->path_calls, c->path_count, reach});
    }
}

void overrun_queue_point(caller *c)
{
    const int n = c->problem->variable_count;
    fo_num *point = c->queue + (size_t)c->queued++ * (n + 1);
    for (fo_var var = 0; var < n; var++) {
        point[var] = c->now[c->position[var]];
    }
    point[n] = c->now_view.t;
    if (c->queued == QUEUE_LENGTH) {
        overrun_flush_queue(c);
    }
}

static void load_queued(caller *c, int index)
{
    const int n = c->problem->variable_count;
    const fo_num *point = c->queue + (size_t)index * (n + 1);
    for (fo_var var = 0; var < n; var++) {
        c->now[c->position[var]] = point[var];
    }
    c->now_view.t = __real__ point[n];
}

/* Loads the first queued point whose results change with the filler, if there is one. */
static bool load_suspect(const trial *t)
{
    const double fillers[] = {0, past_any_threshold, -past_any_threshold};
    uint64_t first[QUEUE_LENGTH] = {0};
    for (size_t pass = 0; pass < sizeof fillers / sizeof *fillers; pass++) {
        fill_inputs(t, fillers[pass]);
        for (int i = 0; i < t->c->queued; i++) {
            load_queued(t->c, i);
            const uint64_t results = fingerprint(t);
            if (pass > 0 && results != first[i]) {
                return true;
            }
            first[i] = results;
        }
    }
    return false;
}

void overrun_flush_queue(caller *c)
{
    const trial t = {c, c->path_calls, c->path_count, REACH_NEAR};
    const bool suspect = is_looking(c) && load_suspect(&t);
    restore_inputs(&t);
    c->queued = 0;
    if (suspect) {
        find_read(&t);
    }
}

static void find_write(const caller *c, const call *k)
{
    char access[80];
    char limit[160] = "it has one result, out[0]";
    int index = 0;
    if (fence_is_breached(&k->out, &index)) {
        (void)snprintf(access, sizeof access, "writes %s[%d]", k->code->plain ? "out" : "rate",
                       index);
        if (k->output < 0) {
            describe_count(limit, sizeof limit, k->outputs, "state", ", numbered from 0");
        }
        report(c, k, access, limit);
    } else if (fence_is_breached(&k->jacobian, &index)) {
        (void)snprintf(access, sizeof access, "writes out[%d] in its Jacobian", index);
        (void)snprintf(limit, sizeof limit, "that has %d by %d entries", k->outputs,
                       k->jacobian.count / k->outputs);
        report(c, k, access, limit);
    }
}

void overrun_find_write(const caller *c)
{
    for (int i = 0; i < c->path_count + c->end_count && is_looking(c); i++) {
        find_write(c, i < c->path_count ? &c->path_calls[i] : &c->end_calls[i - c->path_count]);
    }
}

void overrun_find_in_guesses(caller *c)
{
    const fo_problem *p = c->problem;
    for (const variable *v = p->variables; v != p->variables + p->variable_count; v++) {
        const call guess = {.code = &v->formula,
                            .given = &v->guess,
                            .role = "guess of",
                            .name = v->name,
                            .outputs = 1};
        for (int i = 0; v->guess.function && i < GUESS_INTERVALS && is_looking(c); i++) {
            c->now_view.t = p->start + (p->end - p->start) * (i + 0.5) / GUESS_INTERVALS;
            find_read(&(trial){c, &guess, 1, i == 0 ? REACH_ALL : REACH_NEAR});
        }
    }
}
