#include "cli/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path)
{
    return complain("cannot write '%s': %s", path, strerror(errno));
}

/* `name` in the folder that holds `path`. */
static char *beside(const char *path, const char *name)
{
    char *copy = text_format("%s", path);
    char *result = text_format("%s/%s", dirname(copy), name);
    free(copy);
    return result;
}

bool can_replace(const char *path)
{
    struct stat old;
    if (stat(path, &old) == 0) {
        errno = EISDIR;
        return (!S_ISDIR(old.st_mode) && access(path, W_OK) == 0) || cannot_write(path);
    }
    if (errno != ENOENT || !*path || ends_with(path, "/")) {
        return cannot_write(path);
    }
    char *folder = beside(path, ".");
    const bool writable = access(folder, W_OK) == 0 || cannot_write(path);
    free(folder);
    return writable;
}

bool write_all(int file, const char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t count = write(file, bytes, size);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        if (count > 0) {
            bytes += count;
            size -= (size_t)count;
        }
    }
    return true;
}

static bool write_and_close(int file, const char *bytes, size_t size)
{
    if (file < 0) {
        return false;
    }
    /* Some file systems report a full disk only on a sync; pipes and devices have none. */
    const bool written =
        write_all(file, bytes, size) && (fsync(file) == 0 || errno == EINVAL || errno == EROFS);
    return close(file) == 0 && written;
}

static mode_t new_file_mode(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666U & ~mask;
}

static bool write_then_rename(const char *path, mode_t mode, const char *bytes, size_t size)
{
    char *resolved = realpath(path, NULL);
    const char *target = resolved ? resolved : path;
    char *temporary = beside(target, ".fracopt-XXXXXX");
    const int file = mkstemp(temporary);
    if (file >= 0) {
        (void)fchmod(file, mode); /* not every file system has permissions */
    }
    const bool replaced = (write_and_close(file, bytes, size) && rename(temporary, target) == 0) ||
                          cannot_write(path);
    if (!replaced && file >= 0) {
        (void)unlink(temporary);
    }
    free(temporary);
    free(resolved);
    return replaced;
}

static bool is_standard_output(const struct stat *file)
{
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file->st_dev &&
           output.st_ino == file->st_ino;
}

bool replace_file(const char *path, const char *bytes, size_t size)
{
    struct stat old;
    if (!can_replace(path)) {
        return false;
    }
    if (stat(path, &old) != 0) {
        return write_then_rename(path, new_file_mode(), bytes, size);
    }
    if (is_standard_output(&old)) {
        return fwrite(bytes, 1, size, stdout) == size || cannot_write(path);
    }
    if (!S_ISREG(old.st_mode)) {
        return write_and_close(open(path, O_WRONLY), bytes, size) || cannot_write(path);
    }
    return write_then_rename(path, old.st_mode & 0777U, bytes, size);
}

bool replace_with_draft(const char *path, draft *text)
{
    char *bytes = draft_close(text);
    const bool replaced = replace_file(path, bytes, text->size);
    free(bytes);
    return replaced;
}
