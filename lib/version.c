#include <fracopt/base.h>

const char *fo_version(void)
{
    return FO_VERSION;
}
