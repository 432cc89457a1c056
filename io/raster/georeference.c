/* Keys are numbered as in OGC GeoTIFF 1.1. The few that we need do not justify libgeotiff, which
 * would load PROJ and its network libraries on every run of the command. */
#include "raster/georeference.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TAG_PIXEL_SCALE = 33550,
    TAG_TIEPOINT = 33922,
    TAG_TRANSFORMATION = 34264,
    TAG_KEYS = 34735,
    TAG_KEY_NUMBERS = 34736,
    TAG_KEY_TEXT = 34737,
    TAG_GDAL_METADATA = 42112,
    TAG_GDAL_NODATA = 42113
};
enum {
    KEY_MODEL = 1024,
    KEY_RASTER_TYPE = 1025,
    KEY_GEOGRAPHIC_CRS = 2048,
    KEY_PROJECTED_CRS = 3072,
    KEY_PROJECTED_CITATION = 3073,
    KEY_PROJECTION = 3074,
    KEY_METHOD = 3075,
    KEY_LINEAR_UNIT = 3076,
    KEY_FALSE_EASTING = 3082,
    KEY_FALSE_NORTHING = 3083,
    KEY_CENTRE_LONGITUDE = 3088,
    KEY_CENTRE_LATITUDE = 3089
};
enum {
    PROJECTED = 1,
    GEOGRAPHIC = 2,
    PIXEL_IS_AREA = 1,
    ORTHOGRAPHIC = 21,
    WGS_84 = 4326,
    METRE = 9001,
    USER_DEFINED = 32767
};

/* Row 0 is the header. Keys go in by rising number. */
typedef struct key_directory {
    uint16_t rows[16][4];
    double numbers[8];
    uint16_t number_count;
} key_directory;

static void add_key(key_directory *keys, uint16_t key, uint16_t tag, uint16_t count,
                    uint16_t value) {
    memcpy(keys->rows[++keys->rows[0][3]], (uint16_t[]){key, tag, count, value},
           sizeof *keys->rows);
}

static void add_code(key_directory *keys, uint16_t key, uint16_t code) {
    add_key(keys, key, 0, 1, code);
}

static void add_number(key_directory *keys, uint16_t key, double number) {
    add_key(keys, key, TAG_KEY_NUMBERS, 1, keys->number_count);
    keys->numbers[keys->number_count++] = number;
}

static key_directory keys_of_model(uint16_t model) {
    key_directory keys = {.rows = {{1, 1, 0, 0}}};
    add_code(&keys, KEY_MODEL, model);
    add_code(&keys, KEY_RASTER_TYPE, PIXEL_IS_AREA);
    return keys;
}

static bool set_keys(TIFF *tiff, const key_directory *keys) {
    return TIFFSetField(tiff, TAG_KEYS, 4 * (keys->rows[0][3] + 1), keys->rows) &&
           (!keys->number_count ||
            TIFFSetField(tiff, TAG_KEY_NUMBERS, keys->number_count, keys->numbers));
}

/* The projection of tv_frame_to_map. */
static bool set_local_projection(TIFF *tiff, tv_point origin) {
    key_directory keys = keys_of_model(PROJECTED);
    add_code(&keys, KEY_GEOGRAPHIC_CRS, WGS_84);
    add_code(&keys, KEY_PROJECTED_CRS, USER_DEFINED);
    add_code(&keys, KEY_PROJECTION, USER_DEFINED);
    add_code(&keys, KEY_METHOD, ORTHOGRAPHIC);
    add_code(&keys, KEY_LINEAR_UNIT, METRE);
    add_number(&keys, KEY_FALSE_EASTING, 0);
    add_number(&keys, KEY_FALSE_NORTHING, 0);
    add_number(&keys, KEY_CENTRE_LONGITUDE, origin.x);
    add_number(&keys, KEY_CENTRE_LATITUDE, origin.y);
    return set_keys(tiff, &keys);
}

/* Geographic systems are numbered from 4000, but so are a few projected ones. */
static bool set_epsg(TIFF *tiff, uint16_t code, const tv_grid *grid) {
    bool geographic =
        code / 1000 == 4 && fabs(grid->origin.x) <= 360 && fabs(grid->origin.y) <= 180;
    key_directory keys = keys_of_model(geographic ? GEOGRAPHIC : PROJECTED);
    add_code(&keys, geographic ? KEY_GEOGRAPHIC_CRS : KEY_PROJECTED_CRS, code);
    return set_keys(tiff, &keys);
}

/* GDAL and ArcGIS both read a whole WKT from a citation with this prefix. */
static bool set_wkt(TIFF *tiff, const char *wkt) {
    size_t size = strlen(wkt) + 32;
    if (size > UINT16_MAX) return true;
    char *citation = malloc(size);
    if (!citation) return false;
    int length = snprintf(citation, size, "ESRI PE String = %s|", wkt);
    key_directory keys = keys_of_model(USER_DEFINED);
    add_key(&keys, KEY_PROJECTED_CITATION, TAG_KEY_TEXT, (uint16_t)length, 0);
    bool done = set_keys(tiff, &keys) && TIFFSetField(tiff, TAG_KEY_TEXT, citation);
    free(citation);
    return done;
}

static bool set_system(TIFF *tiff, const tv_grid *grid, const tv_frame *frame) {
    if (frame && frame->lonlat) return set_local_projection(tiff, frame->origin);
    if (!frame || !frame->crs) return true;
    if (strchr(frame->crs, '[')) return set_wkt(tiff, frame->crs);
    /* "EPSG:25832", or "urn:ogc:def:crs:EPSG::25832" */
    const char *colon = strrchr(frame->crs, ':');
    long code = colon && strstr(frame->crs, "EPSG:") ? strtol(colon + 1, NULL, 10) : 0;
    return code < 1024 || code >= USER_DEFINED || set_epsg(tiff, (uint16_t)code, grid);
}

static bool set_placement(TIFF *tiff, const tv_grid *grid) {
    tv_point along = tv_direction(grid->angle);
    double dx = grid->step * along.x, dy = grid->step * along.y, rows = (double)grid->rows;
    tv_point corner = {grid->origin.x - rows * dy, grid->origin.y + rows * dx};
    if (grid->angle == 0) {
        const double scale[] = {grid->step, grid->step, 0};
        const double tie[] = {0, 0, 0, corner.x, corner.y, 0};
        return TIFFSetField(tiff, TAG_PIXEL_SCALE, 3, scale) &&
               TIFFSetField(tiff, TAG_TIEPOINT, 6, tie);
    }
    const double matrix[4][4] = {{dx, dy, 0, corner.x}, {dy, -dx, 0, corner.y}, {0}, {0, 0, 0, 1}};
    return TIFFSetField(tiff, TAG_TRANSFORMATION, 16, matrix);
}

/* The names sit in XML, so only letters, digits and a few marks are kept. */
static bool set_band_names(TIFF *tiff, const char *const *bands, size_t count) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_- .";
    size_t size = 64 + 160 * count;
    char *xml = malloc(size);
    if (!xml) return false;
    size_t at = (size_t)snprintf(xml, size, "<GDALMetadata>");
    for (size_t i = 0; i < count; i++) {
        size_t length = strspn(bands[i], plain);
        at += (size_t)snprintf(
            xml + at, size - at,
            "<Item name=\"DESCRIPTION\" sample=\"%zu\" role=\"description\">%.*s</Item>", i,
            length < 64 ? (int)length : 64, bands[i]);
    }
    snprintf(xml + at, size - at, "</GDALMetadata>");
    bool done = TIFFSetField(tiff, TAG_GDAL_METADATA, xml);
    free(xml);
    return done;
}

bool tv_georeference(TIFF *tiff, const tv_grid *grid, const tv_frame *frame,
                     const char *const *bands, size_t band_count) {
    static const TIFFFieldInfo fields[] = {
        {TAG_PIXEL_SCALE, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelPixelScale"},
        {TAG_TIEPOINT, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelTiepoint"},
        {TAG_TRANSFORMATION, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelTransformation"},
        {TAG_KEYS, -1, -1, TIFF_SHORT, FIELD_CUSTOM, true, true, "GeoKeyDirectory"},
        {TAG_KEY_NUMBERS, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "GeoDoubleParams"},
        {TAG_KEY_TEXT, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "GeoAsciiParams"},
        {TAG_GDAL_METADATA, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "GDALMetadata"},
        {TAG_GDAL_NODATA, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "GDALNoData"}};
    return TIFFMergeFieldInfo(tiff, fields, sizeof fields / sizeof *fields) == 0 &&
           set_placement(tiff, grid) && set_system(tiff, grid, frame) &&
           set_band_names(tiff, bands, band_count) && TIFFSetField(tiff, TAG_GDAL_NODATA, "nan");
}
