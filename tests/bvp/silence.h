#ifndef TESTS_BVP_SILENCE_H
#define TESTS_BVP_SILENCE_H

/* Runs `action`, and fails the test if it writes to standard output or standard error. */
void assert_silent(void (*action)(void));

#endif
