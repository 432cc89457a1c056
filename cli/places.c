#include "places.h"

#include <stdlib.h>

enum { EXPLAINED_POINTS = 1000 };

bool has_observers(const cli_job *job) {
    const arguments *args = &job->args;
    forbid_together(args, FLAG_AT, FLAG_POINTS);
    forbid_together(args, FLAG_AT, FLAG_RANDOM);
    forbid_together(args, FLAG_POINTS, FLAG_RANDOM);
    return given(args, FLAG_AT) || given(args, FLAG_POINTS) || given(args, FLAG_RANDOM);
}

void need_observers(const cli_job *job) {
    if (!has_observers(job))
        fail_usage("%s needs observers: --at X,Y, --points FILE or --random N", job->verb->name);
}

void need_pairs(const cli_job *job) {
    const arguments *args = &job->args;
    forbid_together(args, FLAG_FROM, FLAG_PAIRS);
    forbid_together(args, FLAG_TO, FLAG_PAIRS);
    const size_t starts = count_given(args, FLAG_FROM), ends = count_given(args, FLAG_TO);
    if (!given(args, FLAG_PAIRS) && (!starts || !ends))
        fail_usage("%s needs --from X,Y and --to X,Y, or --pairs FILE", job->verb->name);
    if (starts != ends && starts != 1 && ends != 1)
        fail_usage("%zu of --from and %zu of --to do not make pairs", starts, ends);
}

places read_places(cli_job *job, flag_id file_flag, tv_list_kind kind) {
    tv_list_options options = tv_list_defaults();
    options.kind = kind;
    options.frame = job->frame;
    options.view = &job->view;
    options.note = pass_note;
    options.note_user = job;
    places all = {.snap = number_or(&job->args, FLAG_SNAP, 0)};
    tv_error error;
    must(tv_read_list(given(&job->args, file_flag)->text, &options, &all.file, &error), &error);
    all.list = *all.file;
    all.count = all.list.count;
    return all;
}

/* Fills `count` points as typed, then `count` on the map. A flag given once fills them all. */
static void read_typed(const cli_job *job, flag_id id, size_t count, tv_point *points) {
    const argument *use = next_given(&job->args, id, NULL);
    for (size_t i = 0; i < count; i++) {
        points[i] = use->point;
        points[count + i] = tv_frame_to_map(job->frame, use->point);
        const argument *next = next_given(&job->args, id, use);
        if (next) use = next;
    }
}

static places typed_places(const cli_job *job, flag_id id, size_t count) {
    places all = {.count = count, .snap = number_or(&job->args, FLAG_SNAP, 0)};
    all.typed = allocate(4 * count, sizeof *all.typed);
    all.list.user_points = all.typed;
    all.list.points = all.typed + count;
    read_typed(job, id, count, all.typed);
    return all;
}

places read_observers(cli_job *job) {
    const arguments *args = &job->args;
    if (given(args, FLAG_POINTS)) return read_places(job, FLAG_POINTS, TV_LIST_POINTS);
    if (given(args, FLAG_AT)) return typed_places(job, FLAG_AT, count_given(args, FLAG_AT));
    return (places){.count = whole_or(args, FLAG_RANDOM, 0), .seed = whole_or(args, FLAG_SEED, 0)};
}

places read_pairs(cli_job *job) {
    const arguments *args = &job->args;
    if (given(args, FLAG_PAIRS)) return read_places(job, FLAG_PAIRS, TV_LIST_PAIRS);
    const size_t starts = count_given(args, FLAG_FROM), ends = count_given(args, FLAG_TO);
    places all = typed_places(job, FLAG_FROM, starts > ends ? starts : ends);
    all.list.user_goals = all.typed + 2 * all.count;
    all.list.goals = all.typed + 3 * all.count;
    read_typed(job, FLAG_TO, all.count, all.typed + 2 * all.count);
    return all;
}

places read_route(cli_job *job) {
    if (given(&job->args, FLAG_ALONG)) return read_places(job, FLAG_ALONG, TV_LIST_ROUTES);
    places all = typed_places(job, FLAG_FROM, 1 + count_given(&job->args, FLAG_TO));
    tv_point *user = all.typed + 1, *on_map = user + all.count;
    for (const argument *use = NULL; (use = next_given(&job->args, FLAG_TO, use));) {
        *user++ = use->point;
        *on_map++ = tv_frame_to_map(job->frame, use->point);
    }
    return all;
}

void free_places(places *all) {
    tv_list_free(all->file);
    free(all->typed);
}

static void draw_random(const cli_job *job, slice *part) {
    tv_point *points = part->storage = allocate(2 * part->count, sizeof *points);
    tv_map_sample(job->map, part->places->seed, part->first, part->count, points);
    for (size_t i = 0; i < part->count; i++) points[part->count + i] = user_point(job, points[i]);
    part->points = points;
    part->user_points = points + part->count;
}

static const tv_point *snap_copy(const cli_job *job, const slice *part, const tv_point *points,
                                 tv_point *copy) {
    for (size_t i = 0; i < part->count; i++) {
        copy[i] = points[i];
        tv_map_snap(job->map, &copy[i], part->places->snap);
    }
    return copy;
}

slice take_slice(const cli_job *job, const places *all, size_t first, size_t count) {
    const tv_list *list = &all->list;
    slice part = {.places = all, .first = first, .count = count, .view = job->view};
    if (!list->points) {
        draw_random(job, &part);
        return part;
    }
    part.points = list->points + first;
    part.user_points = list->user_points + first;
    if (list->goals) part.goals = list->goals + first;
    if (list->goals) part.user_goals = list->user_goals + first;
    if (list->ranges) part.view.ranges = list->ranges + first;
    if (list->headings) part.view.headings = list->headings + first;
    if (list->fovs) part.view.fovs = list->fovs + first;
    if (all->snap > 0) {
        part.storage = allocate(2 * count, sizeof *part.storage);
        part.points = snap_copy(job, &part, part.points, part.storage);
        if (part.goals) part.goals = snap_copy(job, &part, part.goals, part.storage + count);
    }
    return part;
}

void free_slice(slice *part) { free(part->storage); }

tv_view_options view_of(const slice *part, size_t index) {
    tv_view_options view = part->view;
    if (view.ranges) view.range = view.ranges[index];
    if (view.headings) view.heading = view.headings[index];
    if (view.fovs) view.fov = view.fovs[index];
    view.ranges = view.headings = view.fovs = NULL;
    return view;
}

const char *label_of(const slice *part, size_t index) {
    const tv_list *list = &part->places->list;
    const size_t row = part->first + index;
    if (list->names && list->names[row] && *list->names[row]) return list->names[row];
    return list->ids ? list->ids[row] : NULL;
}

void add_identity_columns(cli_job *job, const places *all, const char *id, const char *name) {
    if (all->list.ids) add_column(&job->out, id);
    if (all->list.names) add_column(&job->out, name);
}

void put_identity(tv_rows *rows, const places *all, size_t row) {
    if (all->list.ids) tv_rows_text(rows, all->list.ids[row]);
    if (all->list.names) tv_rows_text(rows, all->list.names[row]);
}

void add_place_columns(cli_job *job, const places *all) {
    results *out = &job->out;
    add_identity_columns(job, all, "id", "name");
    if (all->list.goals) {
        ADD_COLUMNS(out, "x1", "y1", "x2", "y2");
        if (all->snap > 0) ADD_COLUMNS(out, "snapped_x1", "snapped_y1", "snapped_x2", "snapped_y2");
    } else {
        ADD_COLUMNS(out, "x", "y");
        if (all->snap > 0) ADD_COLUMNS(out, "snapped_x", "snapped_y");
    }
}

tv_point shown_point(const cli_job *job, const slice *part, size_t index, bool goal) {
    const tv_list *list = &part->places->list;
    const tv_point user = (goal ? part->user_goals : part->user_points)[index];
    if (!(part->places->snap > 0)) return user;
    const tv_point before = (goal ? list->goals : list->points)[part->first + index];
    const tv_point after = (goal ? part->goals : part->points)[index];
    return before.x == after.x && before.y == after.y ? user : user_point(job, after);
}

void put_place(tv_rows *rows, const cli_job *job, const slice *part, size_t index) {
    put_identity(rows, part->places, part->first + index);
    tv_rows_point(rows, part->user_points[index]);
    if (part->goals) tv_rows_point(rows, part->user_goals[index]);
    if (!(part->places->snap > 0)) return;
    tv_rows_point(rows, shown_point(job, part, index, false));
    if (part->goals) tv_rows_point(rows, shown_point(job, part, index, true));
}

static bool is_outside(const cli_job *job, tv_point point) {
    return tv_map_locate(job->map, point) == TV_NONE;
}

size_t count_outside(const cli_job *job, const slice *part) {
    size_t count = 0;
    for (size_t i = 0; i < part->count; i++) count += is_outside(job, part->points[i]);
    return count;
}

tv_targets *locate_targets(const cli_job *job, const slice *whole) {
    const size_t outside_count = count_outside(job, whole);
    if (outside_count)
        note("targets outside free space are never seen: %zu of %zu here (see --snap)",
             outside_count, whole->count);
    tv_targets *targets;
    tv_error error;
    must(tv_targets_new(job->map, whole->points, whole->count, &targets, &error), &error);
    return targets;
}

void record_outside(cli_job *job, const places *all, size_t outside_count) {
    job->query_count = all->count;
    job->outside_count = outside_count;
    const tv_list *list = &all->list;
    if (outside_count < all->count || !list->points) return;
    tv_point points[EXPLAINED_POINTS];
    const size_t count = all->count < EXPLAINED_POINTS ? all->count : EXPLAINED_POINTS;
    for (size_t i = 0; i < count; i++)
        points[i] =
            list->goals && !is_outside(job, list->points[i]) ? list->goals[i] : list->points[i];
    tv_explain_outside(job->map, points, count, job->why_outside, sizeof job->why_outside);
}

void record_observers(cli_job *job, const slice *whole) {
    for (size_t i = 0; job->out.picture && i < whole->count; i++)
        tv_picture_add_observer(job->out.picture, whole->points[i], label_of(whole, i));
    record_outside(job, whole->places, count_outside(job, whole));
}
