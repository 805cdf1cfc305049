/* Tables 1 and 2: what the coefficients lack of their infinite sums. */
#include "cli/output/csv.h"
#include "cli/output/table.h"
#include "cli/paper/paper.h"

#include <fracopt/operators.h>

#include <stdlib.h>

enum {
    COLUMNS = 5, /* N - n */
    ROWS = 6     /* i; also n, on which the cells do not depend */
};

/* A table that is printed and saved. */
typedef struct sheet {
    table shown;
    csv saved;
} sheet;

static void add_heading(sheet *out, const char *text)
{
    table_number(&out->shown, text);
    csv_text(&out->saved, text);
}

static void add_number(sheet *out, double value)
{
    char *text = text_format("%.4g", value);
    table_number(&out->shown, text);
    csv_number(&out->saved, value);
    free(text);
}

static void add_headings(sheet *out, bool of_a)
{
    table_row(&out->shown);
    if (of_a) {
        add_heading(out, "i");
    }
    for (int column = 0; column < COLUMNS; column++) {
        char *heading = text_format("N-n=%d", column);
        add_heading(out, heading);
        free(heading);
    }
    csv_end_row(&out->saved);
}

static void add_row(sheet *out, bool of_a, int i)
{
    table_row(&out->shown);
    if (of_a) {
        add_number(out, i);
    }
    for (int column = 0; column < COLUMNS; column++) {
        fo_expansion *e =
            needed(fo_expansion_create(FO_INTEGRAL, PAPER_ORDER, ROWS, ROWS + column, NULL));
        add_number(out, of_a ? fo_expansion_a_error(e, i) : fo_expansion_b_error(e));
        fo_expansion_free(e);
    }
    csv_end_row(&out->saved);
}

static bool save_table(const char *folder, int number)
{
    const bool of_a = number == 1;
    sheet out = {0};
    csv_open(&out.saved);
    add_headings(&out, of_a);
    for (int i = 0; i < (of_a ? ROWS : 1); i++) {
        add_row(&out, of_a, i);
    }
    put(stdout, "Table %d: the error of %s, for alpha = %g\n", number,
        of_a ? "A_i" : "the sum of B", PAPER_ORDER);
    table_print(&out.shown);
    put(stdout, "\n");
    char *path = text_format("%s/table%d.csv", folder, number);
    const bool saved = csv_save(&out.saved, path);
    free(path);
    return saved;
}

bool paper_save_tables(const char *folder)
{
    return save_table(folder, 1) && save_table(folder, 2);
}
