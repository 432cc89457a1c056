/* What a builder holds, and the stages that make a map of it. */
#ifndef TV_BUILDER_H
#define TV_BUILDER_H

#include "map/cdt/cdt.h"
#include "map/finish.h"

/* A ring or line. Several rings may enclose together, by the even-odd rule, as those of a grid. */
typedef struct tv_source {
    int32_t first, count; /* of its points */
    tv_role role;
    int32_t group;   /* the first of the rings that it encloses together with */
    int32_t polygon; /* the group of the outer ring, which a hole is taken out of */
} tv_source;

struct tv_builder {
    TV_ARRAY(tv_point) points;
    TV_ARRAY(tv_source) sources;
    tv_numbers labels; /* with `text`, as in a map */
    TV_ARRAY(char) text;
    int32_t label, polygon; /* of the sources to come, or TV_NONE */
    bool has_free, has_bounds;
    tv_box bounds;
    tv_frame frame; /* owns its crs */
};

/* Makes the free rings added so far enclose together, by the even-odd rule. It must have no holes.
 */
void tv_builder_join_rings(tv_builder *builder);
/* As tv_map_build, but sooner, for a caller that only reads the map's info, mesh, sectors and
 * components: nothing can be located, sampled or seen in it. */
tv_status tv_map_build_bare(const tv_builder *builder, const tv_run_options *run, tv_map **map,
                            tv_error *error);

/* Appends the source whose points are those from `first` on, or removes them and fails. */
tv_status tv_builder_close(tv_builder *builder, tv_role role, size_t first, int32_t group,
                           tv_error *error);
/* Fails unless `more` points are within the limit and have room. */
tv_status tv_builder_reserve(tv_builder *builder, size_t more, tv_error *error);

/* Sets is_free[t] for the triangles in free space, given the sources of cdt->segments. */
bool tv_mark_free(tv_cdt *cdt, const tv_source *sources, size_t source_count, bool *is_free);

/* Starts a zeroed mesh from walls that do not cross, with free space on their left, and allocates
 * *is_free. The walls' ends are numbers of `points`, and are changed to those of the mesh's
 * vertices, as vertices[] tells. Edges are labelled on a wall's left alone, with its number.
 * Fails with TV_BAD_FILE when the walls do not bound free space properly. */
bool tv_mesh_walls(tv_cdt *cdt, const tv_point *points, size_t point_count, int32_t *vertices,
                   tv_segment *walls, size_t wall_count, bool **is_free);

/* Fills in the points, walls, triangles and their counts of a zeroed map. The labelled edges of
 * free triangles are its walls, and `order` lists the vertices that it keeps. */
bool tv_extract(const tv_cdt *cdt, const bool *is_free, const tv_numbers *order, tv_map *map);

#endif
