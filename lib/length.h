#ifndef LIB_LENGTH_H
#define LIB_LENGTH_H

#define LENGTH_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
