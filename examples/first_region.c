#include <stdio.h>
#include <teavis.h>

int main(void) {
    tv_builder *builder = tv_builder_new();
    tv_builder_add(builder, TV_FREE, (tv_point[]){{0, 0}, {8, 0}, {8, 8}, {4, 2}, {0, 8}}, 5, NULL);
    tv_map *map = NULL;
    tv_query *query = NULL;
    const tv_region *region = NULL;
    if (tv_map_build(builder, NULL, &map, NULL) || tv_query_new(map, &query, NULL)) return 1;
    if (tv_query_region(query, (tv_point){2, 2}, NULL, &region, NULL)) return 1;
    printf("area %g\n", tv_region_measure(region, TV_AREA));
    tv_query_free(query), tv_map_free(map), tv_builder_free(builder);
}
