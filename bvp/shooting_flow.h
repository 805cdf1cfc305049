/* A system as ordinary differential equations in tau = log t, where t = 0 is no longer singular.
 * With g = dH/db and f = dH/da, each state W of a channel's filter has an adjoint V:
 *
 *   W' = -decay W + inflow g,          a = direct g + sum outflow W,
 *   V' = growth V - inflow outflow f,  b = direct f + sum V.
 *
 * A vector y holds every W, the integrals of dH/dz from 0, every V, and z. The first half has its
 * conditions at t = 0 and the second at t = 1. The point (a, b, v) is solved for at each time. */
#ifndef BVP_SHOOTING_FLOW_H
#define BVP_SHOOTING_FLOW_H

#include "bvp/band_matrix.h"
#include "bvp/system.h"

typedef struct flow_state {
    int channel;
    const bvp_filter *filter;
    int index; /* in a bank */
    double decay, growth, inflow, outflow;
} flow_state;

typedef struct shooting_flow {
    const bvp_system *system;
    int count, half, size; /* of the W, of each half of y, and of y */
    flow_state *states;
    double t;
    double *direct;   /* [channels] */
    double *point;    /* the last one solved for, and the guess for the next */
    bvp_values at;    /* H there */
    double *response; /* [width][width]: d gradient / d entry of `known` */
    double *known;    /* laid out like a point: what y gives of a and b, no v, and z */
    double *trial, *change;
    band_matrix local; /* the Newton matrix of the point; its band is full */
} shooting_flow;

/* The length of y. */
int flow_size(const bvp_system *system);

/* Returns false without memory. */
bool flow_init(shooting_flow *flow, const bvp_system *system, arena *memory);

/* Solves for the point. Returns false, and keeps the old one, if it finds none. */
bool flow_settle(shooting_flow *flow, const bvp_time *time, const double *y);

/* y', at the y last settled. */
void flow_rate(const shooting_flow *flow, const double *y, double *rate);

/* Prepares flow_tangent() at flow->point. Returns false where H is not finite or the equations
 * of the point are singular. */
bool flow_linearize(shooting_flow *flow, const bvp_time *time);

/* The change of y' that a change of y brings. */
void flow_tangent(shooting_flow *flow, const double *change, double *rate);

/* Column j of dy'/dy. `unit` has flow->size zeros, before and after. */
void flow_column(shooting_flow *flow, int j, double *unit, double *column);

/* The typical size of an entry of y. */
double flow_scale(const shooting_flow *flow, int entry);

/* Between tau and t. Both keep the precision of 1 - t. */
bvp_time flow_time(double tau, int segment);
double flow_tau(bvp_time time);

#endif
