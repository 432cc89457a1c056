/* The face that the library shows to JavaScript: plain numbers in, and a status out. Answers go to
 * `web_results`, pointers among them, so that JavaScript knows the layout of no struct. Each
 * WebAssembly instance has one thread and its own copy of these globals. */
#ifndef WEB_GLUE_H
#define WEB_GLUE_H

#include "teavis.h"

#define EXPORT(name) __attribute__((export_name(#name))) web_##name
#define ADDRESS(pointer) ((double)(uintptr_t)(pointer))
#define ANSWER(...) web_answer((const double[]){__VA_ARGS__}, sizeof((const double[]){__VA_ARGS__}))

/* A map with its scratch memory, which holds each answer until the next. */
typedef struct web_map {
    tv_map *map;
    tv_query *query;
    tv_polygons *polygons;
    tv_cover *cover;
} web_map;

extern tv_error web_error;

/* Copies the answers out, and returns TV_OK. */
tv_status web_answer(const double *values, size_t size);
/* Answers with a web_map round the map that a call with this status made. */
tv_status web_adopt(tv_status status, tv_map *map);
/* Options whose progress callback is JavaScript's. */
tv_run_options web_run(void);

#endif
