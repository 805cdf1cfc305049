#include "cli/output/table.h"

#include "cli/output/latex.h"

#include <stdlib.h>

void table_row(table *grid)
{
    if (!grid->rows) {
        grid->rows = needed(json_array());
    }
    append(grid->rows, json_array());
}

void table_text(table *grid, const char *text)
{
    append(json_array_get(grid->rows, json_array_size(grid->rows) - 1), text_to_json(text));
}

void table_headings(table *grid, const char *const *texts)
{
    table_row(grid);
    while (*texts) {
        table_text(grid, *texts++);
    }
}

void table_number(table *grid, const char *text)
{
    char *padded = text_format("%s%s", text[0] == '-' && text[1] ? "" : " ", text);
    table_text(grid, padded);
    free(padded);
}

/* In characters: the continuation bytes of UTF-8 take no room. */
static int width_of(const json_t *cell)
{
    int width = 0;
    for (const char *c = json_string_value(cell); c && *c; c++) {
        width += ((unsigned char)*c & 0xc0U) != 0x80U;
    }
    return width;
}

static void print_row(const json_t *row, const int *widths)
{
    int gap = 0;
    for (size_t j = 0; j < json_array_size(row); j++) {
        const json_t *cell = json_array_get(row, j);
        if (width_of(cell) > 0) {
            put(stdout, "%*s%s", gap, "", json_string_value(cell));
            gap = 0;
        }
        gap += widths[j] - width_of(cell) + 2;
    }
    put(stdout, "\n");
}

static void print_aligned(const table *grid)
{
    size_t columns = 0;
    size_t i = 0;
    json_t *row = NULL;
    json_array_foreach(grid->rows, i, row)
    {
        columns = json_array_size(row) > columns ? json_array_size(row) : columns;
    }
    int *widths = allocate(columns, sizeof *widths);
    json_array_foreach(grid->rows, i, row)
    {
        for (size_t j = 0; j < json_array_size(row); j++) {
            const int width = width_of(json_array_get(row, j));
            widths[j] = width > widths[j] ? width : widths[j];
        }
    }
    json_array_foreach(grid->rows, i, row)
    {
        print_row(row, widths);
    }
    free(widths);
}

void table_print(table *grid)
{
    if (grid->latex) {
        print_tabular(grid->rows);
    } else {
        print_aligned(grid);
    }
    json_decref(grid->rows);
    grid->rows = NULL;
}
