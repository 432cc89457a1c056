// Hard queries on one map, answered by every kernel and by CGAL.
#ifndef CHECK_HPP
#define CHECK_HPP

#include <cstddef>

#include "teavis.h"

constexpr size_t kind_count = 6;

struct Tally {
    size_t queries, outside, agreed, disagreed;
    size_t crashed, hung; // CGAL did
    size_t kernels_differ;
};

// Runs `each` queries of every kind, and describes each fault on standard error.
Tally check_map(const char *name, const tv_map *map, size_t each);

#endif
