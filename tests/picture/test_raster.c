/* Rasters are read back by GDAL's programs, as QGIS would read them. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "raster/raster.h"

#define PATH "test_raster.tif"

static const tv_grid plain_grid = {{500000, 5400000}, 10, 0, 3, 2};
static const char *const bands[] = {"area", "drift"};

/* Cell i holds i and 100 + i, but for cell 1, in two tiles that do not follow the rows. */
static tv_status write_to(FILE *file, const tv_grid *grid, const tv_frame *frame) {
    tv_raster *raster;
    tv_status status = tv_raster_new(file, grid, frame, bands, 2, &raster, NULL);
    if (status != TV_OK) return status;
    if (tv_raster_add_cells(raster, 0, 2, (double[]){0, NAN, 100, NAN}))
        tv_raster_add_cells(raster, 2, 4, (double[]){2, 3, 4, 5, 102, 103, 104, 105});
    status = tv_raster_finish(raster, NULL);
    tv_raster_free(raster);
    return status;
}

static void write_file(const tv_grid *grid, const tv_frame *frame) {
    FILE *file = fopen(PATH, "wb");
    assert_non_null(file);
    assert_ok(write_to(file, grid, frame));
    assert_int_equal(fclose(file), 0);
}

static const char *output_of(const char *command) {
    static char text[16384];
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    text[fread(text, 1, sizeof text - 1, pipe)] = 0;
    if (pclose(pipe) != 0) fail_msg("%s failed; is gdal-bin installed?", command);
    return text;
}

TEST(a_raster_has_its_system_its_bands_and_each_value_in_its_place) {
    write_file(&plain_grid, &(tv_frame){.crs = "EPSG:25832"});
    const char *info = output_of("gdalinfo " PATH " 2>&1");
    static const char *const facts[] = {"ETRS89 / UTM zone 32N", "Size is 3, 2", "Type=Float32",
                                        "Description = drift", "NoData Value=nan"};
    for (size_t i = 0; i < COUNT(facts); i++) assert_non_null(strstr(info, facts[i]));
    assert_null(strstr(info, "Warning"));
    assert_string_equal(output_of("echo 500001 5400001 500015 5400005 500029 5400019 | "
                                  "gdallocationinfo -valonly -geoloc " PATH),
                        "0\n100\nnan\nnan\n5\n105\n");
}

TEST(a_turned_grid_with_a_system_in_wkt_goes_through_a_pipe) {
    tv_frame frame = {
        .crs = "PROJCS[\"Site grid\",GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\","
               "6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]"
               "],PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"central_meridian\",11.25],"
               "UNIT[\"metre\",1]]"};
    FILE *pipe = popen("cat >" PATH, "w");
    assert_non_null(pipe);
    assert_ok(write_to(pipe, &(tv_grid){{0, 0}, 10, TV_TURN / 4, 3, 2}, &frame));
    assert_int_equal(pclose(pipe), 0);
    assert_non_null(strstr(output_of("gdalsrsinfo -o proj4 " PATH), "+lon_0=11.25"));
    assert_string_equal(output_of("gdallocationinfo -valonly -geoloc " PATH " -5 25"), "2\n102\n");
}

TEST(a_local_frame_puts_cells_at_their_longitude_and_latitude) {
    tv_frame frame = {.lonlat = true, .origin = {11.9, 48.5}};
    write_file(&(tv_grid){{-20000, 30000}, 10, 0, 3, 2}, &frame);
    char *rest;
    double longitude = strtod(output_of("echo 0 2 | gdaltransform -t_srs EPSG:4326 " PATH), &rest);
    tv_point corner = tv_frame_from_map(&frame, (tv_point){-20000, 30000});
    assert_near(longitude, corner.x, 1e-9);
    assert_near(strtod(rest, NULL), corner.y, 1e-9);
}

TEST(a_failed_write_and_missing_cells_are_reported) {
    write_file(&plain_grid, NULL);
    FILE *file = fopen(PATH, "rb");
    assert_non_null(file);
    assert_int_equal(write_to(file, &plain_grid, NULL), TV_IO_FAILED);
    fclose(file);
    file = tmpfile();
    assert_non_null(file);
    assert_int_equal(write_to(file, &(tv_grid){{0, 0}, 1, 0, 3, 3}, NULL), TV_INVALID);
    fclose(file);
}

static tv_status write_scratch(void *user) {
    FILE *file = tmpfile();
    assert_non_null(file);
    tv_status status = write_to(file, &plain_grid, user);
    fclose(file);
    return status;
}

TEST(a_failed_allocation_is_reported) {
    survive_failing_allocation(write_scratch, &(tv_frame){.crs = "LOCAL_CS[\"plan\"]"});
}

static int remove_file(void **state) {
    (void)state;
    return unlink(PATH);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_raster_has_its_system_its_bands_and_each_value_in_its_place),
        cmocka_unit_test(a_turned_grid_with_a_system_in_wkt_goes_through_a_pipe),
        cmocka_unit_test(a_local_frame_puts_cells_at_their_longitude_and_latitude),
        cmocka_unit_test(a_failed_write_and_missing_cells_are_reported),
        cmocka_unit_test(a_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, remove_file);
}
