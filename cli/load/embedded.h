/* Files that embed.sh builds into the command. */
#ifndef CLI_LOAD_EMBEDDED_H
#define CLI_LOAD_EMBEDDED_H

typedef struct embedded_file {
    const char *name;
    const char *text;
} embedded_file;

/* The public headers; the last entry has no name. */
extern const embedded_file embedded_headers[];

/* What `fracopt new` writes, in C and as a model file. */
extern const char *const embedded_template;
extern const char *const embedded_model;

#endif
