/* What the readers and the GDAL module ask of each other. The module links nothing of teavis, so
 * it works with the static library and the shared one alike. */
#ifndef TV_GDAL_MODULE_H
#define TV_GDAL_MODULE_H

#include "read/reading.h"

/* The functions of read/reading.h with the same names. */
typedef struct tv_gdal_host {
    void (*stop)(tv_reading *, tv_status, const char *, ...) TV_PRINTF(3, 4);
    void (*notify)(const tv_reading *, tv_note, const char *, ...) TV_PRINTF(3, 4);
    void (*announce)(const tv_reading *, tv_note, const char *);
    bool (*begin_shape)(tv_reading *, int);
    bool (*add_point)(tv_reading *, tv_point);
    bool (*set_label)(tv_reading *, const char *);
    bool (*name_system)(tv_reading *, tv_text);
    int (*ring_role)(const tv_reading *, size_t);
    bool (*wants_feature)(tv_reading *, const tv_feature *);
    bool (*layer_matches)(const char *, const char *);
} tv_gdal_host;

typedef struct tv_gdal_module {
    const char *version; /* TV_VERSION: the two sides share tv_reading, so they must match */
    /* Reads the file at an absolute path, or `bytes` when that is NULL. */
    bool (*read)(const tv_gdal_host *host, tv_reading *reading, const char *path, tv_text bytes);
} tv_gdal_module;

#define TV_GDAL_SYMBOL "tv_gdal"
extern TV_API const tv_gdal_module tv_gdal;

#endif
