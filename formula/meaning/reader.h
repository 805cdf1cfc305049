/* The state of reading one model file into a problem.
 *
 * The first mistake sticks to the problem, and from then on every formula is ZERO. */
#ifndef FORMULA_MEANING_READER_H
#define FORMULA_MEANING_READER_H

#include "formula/loaded/loaded.h"
#include "formula/syntax/syntax.h"

enum {
    MOST_LOOP_LENGTH = 10000,
    MOST_STATEMENTS = 100000, /* with loops written out */
    MOST_OPERATIONS = 250000, /* distinct ones, in all formulas */
    MOST_STEPS = 2000000,     /* of reading: parts of formulas, and turns of loops */
    MOST_DEPTH = 1500         /* of parts within parts, through all definitions */
};

/* The value of a loop's index, within the loops around it. */
typedef struct binding {
    text_span name;
    int value;
    const struct binding *outer;
    bool is_order; /* of a distributed derivative, and has no value */
} binding;

/* A statement, in one turn of its loops. */
typedef struct instance {
    const statement *stated;
    const binding *scope;
} instance;

typedef enum role {
    ROLE_DEFINITION, /* name = formula */
    ROLE_LIST,       /* its entries are definitions */
    ROLE_STATE,
    ROLE_CONTROL,
    ROLE_FUNCTION,
    ROLE_UNKNOWN
} role;

typedef enum progress {
    NOT_BEGUN,
    UNDER_WAY,
    DONE
} progress;

/* A name, with its indices. */
typedef struct entry {
    const char *name;
    role is;
    instance owner;
    text_span at;
    const syntax *formula;
    progress evaluation;
    int node;
    fo_var var;      /* -1 until it is declared */
    bool takes_time; /* it was defined as name(t) */
    bool is_data;    /* an entry of a long list */
    bool is_parameter, is_read;
    bool is_for_answers; /* only `exact` reads it */
    int mentions;        /* in the text */
    struct entry *next;  /* in the order of the text */
} entry;

typedef struct name_table {
    entry **buckets;
    unsigned bucket_count, count;
} name_table;

/* What the reader knows of a variable beyond what the problem holds. */
typedef struct variable_notes {
    text_span at;
    bool is_primed;        /* an operator that is written with primes */
    bool has_derivative;   /* of an expression */
    bool is_integral;      /* a state that stands for integral(...) */
    bool has_made_up_name; /* a definition may lend it its own */
    bool is_anchored;      /* a condition or `free` speaks for its value at an end */
    bool is_start_stated;  /* likewise, at the start */
    bool starts_from_history;
    instance start; /* the statement x(0) = ..., if there is one */
    progress start_evaluation;
    int start_node;
} variable_notes;

/* How the summary and the LaTeX group the statements. */
typedef enum section {
    SECTION_NONE,
    SECTION_COST,
    SECTION_RATE,
    SECTION_EQUATION,
    SECTION_END_CONDITION,
    SECTION_HISTORY,
    SECTION_BOUNDS,
    SECTION_PATH_CONSTRAINT,
    SECTION_INTEGRAL_CONSTRAINT,
    SECTION_GIVEN,
    SECTION_EXPRESSION,
    SECTION_DERIVED,
    SECTION_PARAMETER,
    SECTION_REQUIREMENT,
    SECTION_GUESS,
    SECTION_EXACT,
    SECTIONS
} section;

typedef struct understanding {
    const statement *stated;
    section listed_in;
    bool has_value; /* of its right side, outside loops */
    double value;
} understanding;

/* What a formula may depend on, and what it is, for messages. */
typedef struct purpose {
    unsigned may_read;
    const char *what;
} purpose;

/* An operator as it is written. */
typedef struct operator_use {
    fo_operator_kind kind;
    kernel_kind kernel;     /* as it is named; an order that varies shows only in its value */
    const syntax *argument; /* of that kernel, after the order; or NULL */
    const syntax *operand;
    const syntax *order; /* NULL for primes */
    double primes; /* on the operand of a Caputo derivative too, since they add to its order */
} operator_use;

typedef struct reader {
    fo_problem *problem;
    loaded_model *model;
    const model_text *text;
    graph *g;
    arena scratch;
    model_syntax parsed;
    bool is_located; /* the problem's mistake has its place */

    int instance_count;
    instance *instances;
    name_table names;
    entry *first_entry, *last_entry;
    const entry *final_time;   /* if it is free */
    variable_notes *notes;     /* by fo_var */
    understanding *understood; /* by the statement's number */
    const statement *interval, *cost, *derivative;
    operator_use meaning_of_d; /* but for its operand and its order */
    bool reads_euler;          /* see is_eulers_number() */

    instance current;
    const binding *scope;
    purpose within;
    int depth, steps;
    bool has_read_name; /* so the definition at hand is no parameter */
    bool is_unused;     /* the solve does not read the definition at hand, so it may be NaN */
} reader;

/* Whether there is no mistake so far. */
bool reader_ok(reader *r);

/* Records a mistake: the cause, and after a \n the likely mend. Both return ZERO. */
__attribute__((format(printf, 3, 4))) int refuse(reader *r, text_span at, const char *format, ...);
__attribute__((format(printf, 4, 5))) int refuse_as(reader *r, text_span at, fo_code code,
                                                    const char *format, ...);

/* Gives this place to a mistake that the problem itself has found. */
void locate_mistake(reader *r, text_span at);

/* Counts work against the limit. Returns reader_ok(). */
bool spend(reader *r, text_span at, int steps);

/* The steps of one pass over the nodes up to this one. */
static inline int steps_of_pass(int node)
{
    return 1 + node / 100;
}

__attribute__((format(printf, 3, 4))) void warn(reader *r, text_span at, const char *format, ...);

/* Lets a later mistake that blames this name point here. */
void add_place(reader *r, const char *name, text_span at);

/* Says where the statement at hand is listed. */
void understand(reader *r, section listed_in);

/* Likewise, with the value of its right side if that is known. */
void understand_value(reader *r, section listed_in, int node);

/* Part of the text on one line, cut short if it is long. It lasts while the reader does. */
const char *quote(reader *r, text_span at);

/* " (i = 2, j = 3)" within loops, and else nothing. */
const char *quote_scope(reader *r);

/* A name that no variable or constraint has yet: this one, or one with a number added. */
const char *unique_name(reader *r, const char *name, const char *suffix);

static inline unsigned reads_of(const reader *r, int node)
{
    return r->g->nodes[node].reads;
}

/* NaN for a node that is no constant. */
static inline double value_of(const reader *r, int node)
{
    return graph_is_constant(r->g, node) ? r->g->nodes[node].value : NAN;
}

/* The variable that a node is, if it is one in this array; else -1. */
static inline fo_var variable_in(const reader *r, int node, model_input array)
{
    const graph_node *n = &r->g->nodes[node];
    return n->op == OP_INPUT && n->input.array == (int)array ? n->input.index : -1;
}

static inline callback as_callback(int node)
{
    return (callback){.is_formula = true, .node = node};
}

#endif
