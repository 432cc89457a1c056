#include "verb.h"

#include <stddef.h>

const cli_verb *const VERBS[] = {&INFO,  &REGION, &SEES, &RAY,   &GRAPH, &PATH,
                                 &COVER, &FIELD,  &MESH, &BENCH, NULL};

static const flag_use *find_use(const cli_verb *verb, flag_id id) {
    for (const flag_use *use = verb->flags; use->id; use++)
        if (use->id == id) return use;
    return NULL;
}

bool takes_flag(const cli_verb *verb, flag_id id) {
    if (id >= FIRST_GEOMETRY_FLAG) return !verb->no_geometry;
    return id >= FIRST_MAP_FLAG || find_use(verb, id);
}

cli_flag flag_of(const cli_verb *verb, flag_id id) {
    cli_flag found = FLAGS[id];
    const flag_use *use = find_use(verb, id);
    if (use && use->help) found.help = use->help;
    if (use && use->value) found.value = use->value;
    return found;
}
