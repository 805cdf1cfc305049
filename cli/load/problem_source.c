#include "cli/load/problem_source.h"

#include "cli/base/files.h"
#include "cli/base/replace.h"
#include "cli/base/spelling.h"
#include "cli/load/compile.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const example *required_example(const char *name)
{
    const example *found = example_named(name);
    if (!found) {
        char *file = text_format("%s.c", name);
        spelling search = {.word = name, .best = access(file, F_OK) == 0 ? file : NULL};
        for (int i = 0; i < example_count; i++) {
            spelling_offer(&search, examples[i].name);
        }
        complain("there is no example '%s'%s; fracopt list names them all", name,
                 spelling_hint(&search));
        free(file);
    }
    return found;
}

static bool is_readable_file(const char *path)
{
    struct stat file;
    if (stat(path, &file) == 0 && S_ISDIR(file.st_mode)) {
        return complain("'%s' is a folder, not a problem file", path);
    }
    return access(path, R_OK) == 0 || complain("cannot read '%s': %s", path, strerror(errno));
}

bool source_open(source *origin, const char *name)
{
    *origin = (source){.name = name};
    if (example_named(name) || (!strpbrk(name, "./") && access(name, F_OK) != 0)) {
        const example *bundled = required_example(name);
        origin->define = bundled ? bundled->define : NULL;
        return bundled != NULL;
    }
    if (is_readable_file(name)) {
        origin->warnings = needed(json_array());
        origin->module = compile_problem(name, &origin->module_size, origin->warnings);
    }
    return origin->module != NULL;
}

static char *load_failure(const source *origin, const char *reason)
{
    const char *symbol = strstr(reason, "undefined symbol");
    return symbol ? text_format("cannot load '%s': %s. Define it in the file, or #include the "
                                "file that does",
                                origin->name, symbol)
                  : text_format("cannot load '%s': %s. TMPDIR must name a folder with room, in "
                                "which programs may run",
                                origin->name, reason);
}

static char *load_module(source *origin)
{
    char *path = temporary_pattern();
    const int file = mkstemp(path);
    const char *reason = NULL;
    if (file >= 0 && write_all(file, origin->module, origin->module_size)) {
        origin->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
        reason = origin->handle ? NULL : dlerror();
    } else {
        reason = strerror(errno);
    }
    if (file >= 0) {
        close(file);
        unlink(path);
    }
    free(path);
    return reason ? load_failure(origin, reason) : NULL;
}

char *source_load(source *origin)
{
    if (!origin->module) {
        return NULL;
    }
    if (origin->handle) {
        dlclose(origin->handle);
        origin->handle = NULL;
    }
    char *message = load_module(origin);
    if (message) {
        return message;
    }
    void *symbol = dlsym(origin->handle, "fo_define");
    memcpy((void *)&origin->define, (void *)&symbol, sizeof symbol);
    return symbol
               ? NULL
               : text_format("'%s' has no fo_define: a problem file includes <fracopt/fracopt.h> "
                             "and defines void fo_define(fo_problem *p). fracopt new FILE.c "
                             "writes one",
                             origin->name);
}

void source_close(source *origin)
{
    free(origin->module);
    json_decref(origin->warnings);
}
