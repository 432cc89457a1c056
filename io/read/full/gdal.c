/* Finds and loads the GDAL module, and turns what it reads into shapes. Linking GDAL itself would
 * load a hundred libraries for every map. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr and realpath */
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "gdal/module.h"
#include "read/formats.h"

#define MODULE "teavis_gdal.so"

/* The folder of the program or shared library that holds this code. */
static bool own_folder(bool of_program, char *folder) {
    static const char anchor = 0;
    Dl_info info;
    const char *file = of_program               ? "/proc/self/exe"
                       : dladdr(&anchor, &info) ? info.dli_fname
                                                : NULL;
    /* A bare name is a program found on the PATH, and not a file in the working folder. */
    if (!file || !strchr(file, '/') || !realpath(file, folder)) return false;
    *strrchr(folder, '/') = 0;
    return true;
}

/* Another user's file, in a shared folder near the program, must not be run. */
static bool is_trusted(const char *path, const char *folder) {
    struct stat module, home;
    return stat(path, &module) == 0 && stat(folder, &home) == 0 &&
           (module.st_uid == home.st_uid || module.st_uid == geteuid() || module.st_uid == 0);
}

/* It lies beside the command in a build tree, and in LIBDIR/teavis once installed. */
static bool find_module(char *path, size_t size) {
    static const char *const places[] = {"/" MODULE, "/../" MODULE, "/teavis/" MODULE,
                                         "/" TV_BIN_TO_LIB "/teavis/" MODULE};
    char folder[PATH_MAX];
    for (int of_program = 0; of_program < 2; of_program++) {
        if (!own_folder(of_program, folder)) continue;
        for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
            (void)snprintf(path, size, "%s%s", folder, places[i]);
            if (is_trusted(path, folder)) return true;
        }
    }
    (void)snprintf(path, size, "%s", TV_LIB_FOLDER "/teavis/" MODULE);
    return access(path, R_OK) == 0;
}

/* The module is never unloaded, since GDAL keeps state. */
static const tv_gdal_module *load_module(tv_reading *reading) {
    char path[2 * PATH_MAX];
    if (!find_module(path, sizeof path)) {
        tv_stop(reading, TV_UNSUPPORTED,
                "the format %s needs the module " MODULE ": install GDAL's development files (on "
                "Debian, `apt install libgdal-dev`) and build teavis again",
                tv_format_name(reading->options.format));
        return NULL;
    }
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const tv_gdal_module *module = library ? dlsym(library, TV_GDAL_SYMBOL) : NULL;
    if (!module) {
        tv_stop(reading, TV_UNSUPPORTED, "cannot load the GDAL module; install GDAL (libgdal): %s",
                dlerror());
    } else if (strcmp(module->version, TV_VERSION) != 0) {
        tv_stop(reading, TV_UNSUPPORTED, "%s is from teavis %s, not " TV_VERSION, path,
                module->version);
        return NULL;
    }
    return module;
}

bool tv_read_with_gdal(tv_reading *reading, tv_text text) {
    static const tv_gdal_host host = {
        tv_stop,      tv_notify,      tv_announce,  tv_begin_shape,   tv_add_point,
        tv_set_label, tv_name_system, tv_ring_role, tv_wants_feature, tv_layer_matches};
    if (!reading->path && reading->options.format == TV_FORMAT_SHAPEFILE) {
        return TV_STOP(reading, TV_UNSUPPORTED, "a Shapefile is several files, so give its path");
    }
    /* GDAL takes names such as /vsicurl/... and GPKG:... for other things than local files. */
    char path[PATH_MAX];
    if (reading->path && (!realpath(reading->path, path) || tv_starts(tv_text_of(path), "/vsi"))) {
        return TV_STOP(reading, TV_UNSUPPORTED, "the format %s is read only from a local file or -",
                       tv_format_name(reading->options.format));
    }
    const tv_gdal_module *module = load_module(reading);
    return module && module->read(&host, reading, reading->path ? path : NULL, text);
}
