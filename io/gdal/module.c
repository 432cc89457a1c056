/* Shapefile, GeoPackage and DXF through GDAL, which may use the one driver for the format. */
#include "gdal/module.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define STOP(job, ...) ((job)->host->stop((job)->reading, __VA_ARGS__), false)
#define ARC_STEP 4.0 /* degrees */
enum { LISTING_SIZE = 300 };

typedef struct job {
    const tv_gdal_host *host;
    tv_reading *reading;
    bool drawing;  /* DXF, whose layers are a field of each entity */
    char **layers; /* the names of all that have geometry */
    OGRSpatialReferenceH system;
    char failure[256]; /* GDAL's first error */
} job;

static void CPL_STDCALL keep_failure(CPLErr level, CPLErrorNum number, const char *message) {
    (void)number;
    job *j = CPLGetErrorHandlerUserData();
    if (level >= CE_Failure && !j->failure[0]) {
        (void)snprintf(j->failure, sizeof j->failure, "%s", message);
    }
}

static bool add_shape(job *j, OGRGeometryH line, int role) {
    bool ok = j->host->begin_shape(j->reading, role);
    for (int i = 0, count = OGR_G_GetPointCount(line); ok && i < count; i++) {
        ok = j->host->add_point(j->reading, (tv_point){OGR_G_GetX(line, i), OGR_G_GetY(line, i)});
    }
    return ok;
}

/* GDAL limits the nesting itself. A drawing's polygons are hatches and solids: never free. */
static bool add_geometry(job *j, OGRGeometryH geometry) {
    if (OGR_G_IsEmpty(geometry)) return true;
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint) return add_shape(j, geometry, TV_LONE_POINT);
    if (type == wkbLineString) return add_shape(j, geometry, TV_THIN_WALL);
    bool ok = true, polygon = type == wkbPolygon || type == wkbTriangle;
    for (int i = 0; ok && i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH part = OGR_G_GetGeometryRef(geometry, i);
        int role = j->drawing && i == 0 ? TV_OBSTACLE : j->host->ring_role(j->reading, (size_t)i);
        ok = polygon ? add_shape(j, part, role) : add_geometry(j, part);
    }
    return ok;
}

/* GDAL frees the text at the next call. */
static const char *get_field(void *feature, const char *key) {
    int index = OGR_F_GetFieldIndex(feature, key);
    if (index < 0 && EQUAL(key, "fid")) return CPLSPrintf("%lld", OGR_F_GetFID(feature));
    return index >= 0 && OGR_F_IsFieldSetAndNotNull(feature, index)
               ? OGR_F_GetFieldAsString(feature, index)
               : NULL;
}

/* Also records the name, for messages. */
static bool wants_layer(job *j, const char *name) {
    if (CSLFindString(j->layers, name) < 0) j->layers = CSLAddString(j->layers, name);
    const tv_read_options *options = &j->reading->options;
    bool wanted = options->layer_count == 0;
    for (size_t i = 0; i < options->layer_count; i++) {
        wanted |= j->host->layer_matches(options->layers[i], name);
    }
    return wanted;
}

/* Sheets, text and leader lines are not part of the building. */
static bool wants_entity(job *j, OGRFeatureH entity) {
    const char *sheet = get_field(entity, "PaperSpace");
    if ((sheet && *sheet == '1') || OGR_G_GetDimension(OGR_F_GetGeometryRef(entity)) == 0) {
        return false;
    }
    const char *kind = get_field(entity, "SubClasses");
    if (kind && (strstr(kind, "Leader") || strstr(kind, "Dimension"))) return false;
    const char *layer = get_field(entity, "Layer");
    return wants_layer(j, layer ? layer : "0");
}

static bool add_feature(job *j, OGRFeatureH feature) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry || (j->drawing && !wants_entity(j, feature)) ||
        !j->host->wants_feature(j->reading, &(tv_feature){get_field, feature})) {
        return true;
    }
    const char *id = get_field(feature, j->drawing ? "EntityHandle" : "id");
    if (!j->host->set_label(j->reading, id ? id : get_field(feature, "fid"))) return false;
    if (!OGR_G_HasCurveGeometry(geometry, FALSE)) return add_geometry(j, geometry);
    OGRGeometryH straight = OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    bool ok = straight ? add_geometry(j, straight) : STOP(j, TV_BAD_FILE, "a curve is malformed");
    OGR_G_DestroyGeometry(straight);
    return ok;
}

static bool name_system(job *j, OGRSpatialReferenceH system) {
    const char *title = system ? OSRGetName(system) : NULL;
    if (!system || (title && STARTS_WITH_CI(title, "Undefined"))) return true; /* GeoPackage's */
    if (j->system) {
        return OSRIsSame(j->system, system) ||
               STOP(j, TV_BAD_FILE, "the layers are in different coordinate systems");
    }
    j->system = system;
    const char *authority = OSRGetAuthorityName(system, NULL);
    const char *code = OSRGetAuthorityCode(system, NULL);
    char *wkt = NULL;
    OSRExportToWkt(system, &wkt);
    const char *name = authority && code ? CPLSPrintf("%s:%s", authority, code) : wkt ? wkt : "";
    bool ok = j->host->name_system(j->reading, (tv_text){name, name + strlen(name)});
    CPLFree(wkt);
    j->reading->coords = OSRIsGeographic(system) ? TV_COORDS_LONLAT : TV_COORDS_PLANAR;
    return ok;
}

static bool add_layer(job *j, OGRLayerH layer) {
    bool ok = name_system(j, OGR_L_GetSpatialRef(layer));
    j->failure[0] = 0; /* an unknown coordinate system is no reason to stop */
    j->reading->unit = "feature";
    j->reading->line = 0;
    for (bool more = true; ok && more;) {
        OGRFeatureH feature = OGR_L_GetNextFeature(layer);
        more = feature != NULL;
        j->reading->line++;
        ok = j->failure[0] ? STOP(j, TV_BAD_FILE, "%s", j->failure)
                           : !more || add_feature(j, feature);
        OGR_F_Destroy(feature);
    }
    j->reading->line = 0;
    return ok;
}

/* Names with "wall" in them come first, and a referenced drawing's prefix is left off. */
static const char *list_layers(const job *j, char *text) {
    text[0] = 0;
    for (int walls = 1; walls >= 0; walls--) {
        for (char **name = j->layers; name && *name; name++) {
            const char *dollar = j->drawing ? strrchr(*name, '$') : NULL;
            if (j->host->layer_matches("*wall*", *name) != walls) continue;
            if (text[0]) CPLStrlcat(text, ", ", LISTING_SIZE);
            if (CPLStrlcat(text, dollar ? dollar + 1 : *name, LISTING_SIZE) >= LISTING_SIZE) {
                memcpy(text + LISTING_SIZE - sizeof "...", "...", sizeof "...");
                return text;
            }
        }
    }
    return text;
}

static bool check_layers(job *j) {
    const tv_read_options *options = &j->reading->options;
    char listing[LISTING_SIZE];
    for (size_t i = 0; i < options->layer_count; i++) {
        char **name = j->layers;
        while (name && *name && !j->host->layer_matches(options->layers[i], *name)) name++;
        if (name && *name) continue;
        return STOP(j, TV_INVALID, "no layer \"%s\" has walls; the layers are %s",
                    options->layers[i], list_layers(j, listing));
    }
    int count = CSLCount(j->layers);
    if (options->layer_count > 0 || count < 2) return true;
    if (!j->drawing) {
        return STOP(j, TV_INVALID, "choose among the %d layers with --layer NAME: %s", count,
                    list_layers(j, listing));
    }
    j->host->notify(j->reading, TV_NOTE_WARNING,
                    "taking the lines of all %d layers as walls; choose with --layer NAME: %s",
                    count, list_layers(j, listing));
    return true;
}

static bool holds_walls(OGRLayerH layer) {
    OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(layer));
    return type != wkbNone && type != wkbPoint && type != wkbMultiPoint;
}

static bool add_dataset(job *j, GDALDatasetH dataset) {
    int count = GDALDatasetGetLayerCount(dataset);
    if (j->drawing)
        return (count == 0 || add_layer(j, GDALDatasetGetLayer(dataset, 0))) && check_layers(j);
    for (int i = 0; i < count; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        if (holds_walls(layer)) wants_layer(j, OGR_L_GetName(layer));
    }
    bool ok = check_layers(j);
    for (int i = 0; ok && i < count; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        ok = !holds_walls(layer) || !wants_layer(j, OGR_L_GetName(layer)) || add_layer(j, layer);
    }
    return ok;
}

static bool open_and_add(job *j, const char *path) {
    tv_format format = j->reading->options.format;
    const char *drivers[] = {j->drawing                      ? "DXF"
                             : format == TV_FORMAT_SHAPEFILE ? "ESRI Shapefile"
                                                             : "GPKG",
                             NULL};
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, NULL, NULL);
    if (!dataset) {
        return STOP(j, TV_BAD_FILE, "GDAL cannot read it as %s%s%s", drivers[0],
                    j->failure[0] ? ": " : "", j->failure);
    }
    char **files = j->reading->path ? GDALGetFileList(dataset) : NULL;
    for (char **file = files; file && *file; file++) {
        if (strcmp(*file, path) != 0) j->host->announce(j->reading, TV_NOTE_FILE, *file);
    }
    CSLDestroy(files);
    bool ok = add_dataset(j, dataset);
    GDALClose(dataset);
    return ok;
}

static bool read_file(const tv_gdal_host *host, tv_reading *reading, const char *path,
                      tv_text bytes) {
    static pthread_once_t registered = PTHREAD_ONCE_INIT;
    job j = {.host = host, .reading = reading, .drawing = reading->options.format == TV_FORMAT_DXF};
    CPLPushErrorHandlerEx(keep_failure, &j);
    pthread_once(&registered, GDALAllRegister);
    j.failure[0] = 0;
    char memory[64];
    (void)snprintf(memory, sizeof memory, "/vsimem/teavis-%p.%s", (void *)&j,
                   j.drawing ? "dxf" : "gpkg");
    VSILFILE *file =
        path ? NULL : VSIFileFromMemBuffer(memory, (GByte *)bytes.at, tv_size(bytes), FALSE);
    if (file) (void)VSIFCloseL(file);
    bool ok = open_and_add(&j, path ? path : memory);
    if (file) VSIUnlink(memory);
    CPLPopErrorHandler();
    CSLDestroy(j.layers);
    return ok;
}

const tv_gdal_module tv_gdal = {TV_VERSION, read_file};
