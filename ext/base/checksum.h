/* XXH3. It finds damage; it does not stand up to someone who can write the file. */
#ifndef DPGRAPH_BASE_CHECKSUM_H
#define DPGRAPH_BASE_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

uint64_t checksum(const void *data, size_t size, uint64_t seed);

#endif
