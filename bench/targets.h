#ifndef BENCH_TARGETS_H
#define BENCH_TARGETS_H

/* Measures the speed targets, and prints each as met or missed. */
void print_targets(void);

#endif
