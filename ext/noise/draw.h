/* Keyed draws. A draw is a pure function of a key and a label (a, b) that says what it is for, so
 * a retry or a replay meets the same noise. One key serves one kind of draw, and a label is used
 * for one thing only. See docs/privacy.md. */
#ifndef DPGRAPH_NOISE_DRAW_H
#define DPGRAPH_NOISE_DRAW_H

#include "graph/edge.h"
#include "noise/key.h"

/* 128 uniform bits. A sampler that needs more counts `block` up from 0. */
void noise_block(const NoiseKey *key, uint64_t a, uint64_t b, uint32_t block, uint64_t out[2]);

/* An edge's sampling coin: uniform on the multiples of 2^-53 in [0, 1). */
double noise_coin(const NoiseKey *key, Edge edge);

/* Continuous draws of scale 1. They may decide when a test fires, and are never released. Each
 * keeps 52 significant bits in both tails, down to a tail probability of 2^-65. */
double noise_exponential(const NoiseKey *key, uint64_t a, uint64_t b);
double noise_laplace(const NoiseKey *key, uint64_t a, uint64_t b);

#endif
