/* Drives the engine without SQL. Any failure aborts the test. */
#ifndef DPGRAPH_TESTS_STREAMS_H
#define DPGRAPH_TESTS_STREAMS_H

#include "stream/stream.h"

/* Seeded options for ids 0..vertices-1. ANSWER_COUNT turns all three answers on. */
Options seeded_options(Method method, Answer only, double epsilon, uint32_t vertices, int64_t seed);

Stream *open_stream(const Options *options);
void feed_edges(Stream *stream, const Edge *edges, size_t count);
void feed_empty(Stream *stream, uint64_t steps);

/* For release=batch or once: releases edges that no earlier release had, on all the registered
 * vertices. */
void feed_release(Stream *stream, const Edge *edges, size_t count);

/* Registers and announces further vertices, labelled by their indexes. */
void feed_vertices(Stream *stream, uint32_t more);

/* Saves the stream, destroys it, and gives back what loads from the bytes. */
Stream *reload_stream(Stream *stream);

/* A checksum of every published value. */
uint64_t publication_digest(const Stream *stream);

#endif
