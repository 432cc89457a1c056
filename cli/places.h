/* The points or pairs that a verb asks about: typed as flags, read from a file, or random. */
#ifndef CLI_PLACES_H
#define CLI_PLACES_H

#include "job.h"

typedef struct places {
    size_t count;
    tv_list list; /* random places have no arrays: they are drawn as they are needed */
    double snap;
    uint64_t seed;
    tv_list *file;
    tv_point *typed;
} places;

/* Places first to first + count - 1. The arrays start at `first`. */
typedef struct slice {
    const places *places;
    size_t first, count;
    const tv_point *points, *goals; /* in the map's coordinates, after snapping */
    const tv_point *user_points, *user_goals;
    tv_view_options view;
    tv_point *storage;
} slice;

/* Each checks that its flags name the places in just one way. */
bool has_observers(const cli_job *job);
void need_observers(const cli_job *job);
void need_pairs(const cli_job *job);

places read_observers(cli_job *job); /* --at, --points or --random; or none */
places read_pairs(cli_job *job);     /* --from and --to, or --pairs */
places read_route(cli_job *job);     /* --along; or --from and each --to, with no list.routes */
places read_places(cli_job *job, flag_id file_flag, tv_list_kind kind);
void free_places(places *all);

slice take_slice(const cli_job *job, const places *all, size_t first, size_t count);
void free_slice(slice *part);
/* The view of one place, for a call that takes no arrays. */
tv_view_options view_of(const slice *part, size_t index);
const char *label_of(const slice *part, size_t index); /* its name or id, or NULL */
/* Where a place or its goal ended up, in the user's coordinates: just as given, unless snapped. */
tv_point shown_point(const cli_job *job, const slice *part, size_t index, bool goal);

/* The id and the name, where the file has them. */
void add_identity_columns(cli_job *job, const places *all, const char *id, const char *name);
void put_identity(tv_rows *rows, const places *all, size_t row);
/* The columns that say which query a row answers: id, name and coordinates. */
void add_place_columns(cli_job *job, const places *all);
void put_place(tv_rows *rows, const cli_job *job, const slice *part, size_t index);

/* Points to be looked for. A note says how many are outside, and so never seen. */
tv_targets *locate_targets(const cli_job *job, const slice *whole);

size_t count_outside(const cli_job *job, const slice *part);
/* Records for the exit status how many are outside, and the likely reason if all are. */
void record_outside(cli_job *job, const places *all, size_t outside_count);
/* The same for a verb that takes all its observers in one call. It draws them too. */
void record_observers(cli_job *job, const slice *whole);

#endif
