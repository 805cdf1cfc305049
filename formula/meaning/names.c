#include "formula/meaning/names.h"

#include <stdio.h>

enum {
    FIRST_BUCKETS = 64 /* a power of two */
};

full_name name_with_indices(const model_text *text, text_span word, const int *indices, int count)
{
    full_name name;
    int length = word.end - word.start;
    memcpy(name.text, text->bytes + word.start, length);
    name.text[length] = 0;
    for (int k = 0; k < count; k++) {
        length += snprintf(name.text + length, sizeof name.text - length, "%c%d%s", k ? ',' : '[',
                           indices[k], k + 1 == count ? "]" : "");
    }
    return name;
}

/* The bucket that holds this name, or the empty one where it belongs. The hash is FNV-1a. */
static entry **bucket_of(const name_table *table, const char *name)
{
    uint32_t hash = 0x811c9dc5U;
    for (const char *next = name; *next; next++) {
        hash = (hash ^ (unsigned char)*next) * 0x1000193U;
    }
    for (;; hash++) {
        entry **bucket = &table->buckets[hash & (table->bucket_count - 1)];
        if (!*bucket || strcmp((*bucket)->name, name) == 0) {
            return bucket;
        }
    }
}

entry *find_entry(const reader *r, const char *name)
{
    return r->names.count > 0 ? *bucket_of(&r->names, name) : NULL;
}

entry *find_word(const reader *r, text_span word)
{
    return find_entry(r, name_with_indices(r->text, word, NULL, 0).text);
}

static void grow(name_table *table, arena *memory)
{
    name_table larger = {NULL, table->count ? 2 * table->bucket_count : FIRST_BUCKETS,
                         table->count};
    larger.buckets = arena_alloc(memory, larger.bucket_count, sizeof(entry *));
    for (unsigned k = 0; larger.buckets && k < table->bucket_count; k++) {
        if (table->buckets[k]) {
            *bucket_of(&larger, table->buckets[k]->name) = table->buckets[k];
        }
    }
    *table = larger.buckets ? larger : *table;
}

entry *add_entry(reader *r, const char *name, role is, text_span at)
{
    if (2 * r->names.count >= r->names.bucket_count) {
        grow(&r->names, &r->scratch);
    }
    const size_t size = strlen(name) + 1;
    entry *e = arena_alloc(&r->scratch, 1, sizeof *e + size);
    if (e) {
        *e = (entry){memcpy(e + 1, name, size), is, r->current, at, .var = -1};
        *bucket_of(&r->names, name) = e;
        r->names.count++;
        *(r->last_entry ? &r->last_entry->next : &r->first_entry) = e;
        r->last_entry = e;
    }
    return e;
}

const binding *find_binding(const reader *r, text_span word)
{
    const int length = word.end - word.start;
    for (const binding *b = r->scope; b; b = b->outer) {
        if (b->name.end - b->name.start == length &&
            memcmp(r->text->bytes + b->name.start, r->text->bytes + word.start, length) == 0) {
            return b;
        }
    }
    return NULL;
}
