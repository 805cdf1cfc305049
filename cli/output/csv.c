#include "cli/output/csv.h"

#include "cli/base/replace.h"

#include <math.h>
#include <string.h>

void csv_open(csv *table)
{
    draft_open(&table->text);
    table->column = 0;
}

static FILE *next_cell(csv *table)
{
    if (table->column++ > 0) {
        put(table->text.stream, ",");
    }
    return table->text.stream;
}

void csv_text(csv *table, const char *text)
{
    FILE *stream = next_cell(table);
    const char first = text[strspn(text, " \t\r\n")];
    const bool formula = first && strchr("=+-@", first);
    const char *quote = formula || strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    put(stream, "%s%s", quote, formula ? "'" : "");
    for (const char *c = text; *c; c++) {
        put(stream, "%s%c", *c == '"' ? "\"" : "", *c);
    }
    put(stream, "%s", quote);
}

void csv_number(csv *table, double value)
{
    put(next_cell(table), "%s", isfinite(value) ? shortest(value).text : "");
}

void csv_end_row(csv *table)
{
    put(table->text.stream, "\n");
    table->column = 0;
}

bool csv_save(csv *table, const char *path)
{
    return replace_with_draft(path, &table->text);
}
