/* A field arrives from its lowest row up, and an image runs from the top down. TIFF lets strips lie
 * in the file in any order, so each row is a strip, written as soon as it is whole. */
#include "raster/raster.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/base.h"
#include "raster/georeference.h"

#define MAX_BANDS 64
#define CLASSIC_BYTES 3.5e9 /* safely within the 4 GiB of a TIFF that is not BigTIFF */

struct tv_raster {
    TIFF *tiff;
    FILE *file;
    FILE *store; /* what libtiff seeks in: `file`, or a temporary one in front of a pipe */
    int failure; /* the first errno */
    size_t columns, rows, bands, added;
    float *row; /* band after band */
};

static void note_failure(tv_raster *raster, int cause) {
    if (!raster->failure) raster->failure = cause ? cause : EIO;
}

/* These keep a failure to themselves, since libtiff would print it. */
static tmsize_t write_bytes(thandle_t handle, void *bytes, tmsize_t size) {
    tv_raster *raster = handle;
    if (!raster->failure && fwrite(bytes, 1, (size_t)size, raster->store) != (size_t)size)
        note_failure(raster, errno);
    return size;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    tv_raster *raster = handle;
    if (!raster->failure && fseeko(raster->store, (off_t)offset, whence) != 0)
        note_failure(raster, errno);
    return whence == SEEK_SET ? offset : raster->failure ? 0 : (toff_t)ftello(raster->store);
}

static tmsize_t read_nothing(thandle_t handle, void *bytes, tmsize_t size) {
    (void)handle, (void)bytes, (void)size;
    return 0;
}

static int leave_open(thandle_t handle) {
    (void)handle;
    return 0;
}

static toff_t measure(thandle_t handle) { return seek(handle, 0, SEEK_END); }

static bool can_seek(FILE *file) {
    struct stat status;
    return fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) && status.st_size == 0 &&
           !(fcntl(fileno(file), F_GETFL) & O_APPEND);
}

static bool describe_image(const tv_raster *raster) {
    static const uint16_t unspecified[MAX_BANDS] = {EXTRASAMPLE_UNSPECIFIED};
    TIFF *tiff = raster->tiff;
    return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)raster->columns) &&
           TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)raster->rows) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, (int)raster->bands) &&
           TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 32) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP) &&
           TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) &&
           TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_SEPARATE) &&
           TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 1) &&
           (raster->bands == 1 ||
            TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, (int)raster->bands - 1, unspecified));
}

static tv_status report(const tv_raster *raster, tv_error *error) {
    if (!raster->failure) return TV_OK;
    if (raster->failure == ENOMEM) return TV_FAIL_MEMORY(error);
    return TV_FAIL(error, TV_IO_FAILED, "cannot write the raster: %s", strerror(raster->failure));
}

static void start(tv_raster *raster, const tv_grid *grid, const tv_frame *frame,
                  const char *const *bands) {
    raster->store = can_seek(raster->file) ? raster->file : tmpfile();
    if (!raster->store) {
        note_failure(raster, errno);
        return;
    }
    double bytes = (4 * (double)raster->columns + 8) * (double)raster->rows * (double)raster->bands;
    raster->row = tv_allocate(raster->columns, raster->bands * sizeof *raster->row);
    raster->tiff = TIFFClientOpen("raster", bytes > CLASSIC_BYTES ? "w8m" : "wm", raster,
                                  read_nothing, write_bytes, seek, leave_open, measure, NULL, NULL);
    if (!raster->row || !raster->tiff || !describe_image(raster) ||
        !tv_georeference(raster->tiff, grid, frame, bands, raster->bands))
        note_failure(raster, ENOMEM);
}

tv_status tv_raster_new(FILE *file, const tv_grid *grid, const tv_frame *frame,
                        const char *const *bands, size_t band_count, tv_raster **raster,
                        tv_error *error) {
    *raster = NULL;
    if (band_count < 1 || band_count > MAX_BANDS || grid->columns == 0 || grid->rows == 0)
        return TV_FAIL(error, TV_INVALID, "a raster needs some cells and 1 to %d bands", MAX_BANDS);
    if (grid->columns > INT32_MAX / 4 || grid->rows > INT32_MAX / 8 / band_count)
        return TV_FAIL(error, TV_TOO_LARGE, "a GeoTIFF cannot hold %zu by %zu cells", grid->columns,
                       grid->rows);
    tv_raster *made = malloc(sizeof *made);
    if (!made) return TV_FAIL_MEMORY(error);
    *made = (tv_raster){
        .file = file, .columns = grid->columns, .rows = grid->rows, .bands = band_count};
    start(made, grid, frame, bands);
    tv_status status = report(made, error);
    if (status == TV_OK)
        *raster = made;
    else
        tv_raster_free(made);
    return status;
}

static void write_row(tv_raster *raster, size_t row) {
    for (size_t band = 0; band < raster->bands && !raster->failure; band++) {
        uint32_t strip = (uint32_t)(band * raster->rows + (raster->rows - 1 - row));
        if (TIFFWriteRawStrip(raster->tiff, strip, raster->row + band * raster->columns,
                              (tmsize_t)(raster->columns * sizeof *raster->row)) < 0)
            note_failure(raster, EIO);
    }
}

bool tv_raster_add_cells(void *user, size_t first, size_t count, const double *values) {
    tv_raster *raster = user;
    if (first != raster->added || count > raster->columns * raster->rows - first)
        note_failure(raster, EINVAL);
    for (size_t done = 0; done < count && !raster->failure;) {
        size_t column = raster->added % raster->columns, run = raster->columns - column;
        if (run > count - done) run = count - done;
        for (size_t band = 0; band < raster->bands; band++)
            for (size_t i = 0; i < run; i++)
                raster->row[band * raster->columns + column + i] =
                    (float)values[band * count + done + i];
        if (column + run == raster->columns) write_row(raster, raster->added / raster->columns);
        done += run;
        raster->added += run;
    }
    return !raster->failure;
}

static void copy_to_pipe(tv_raster *raster) {
    char bytes[1 << 14];
    seek(raster, 0, SEEK_SET);
    for (size_t size = sizeof bytes; size == sizeof bytes && !raster->failure;) {
        size = fread(bytes, 1, sizeof bytes, raster->store);
        if (ferror(raster->store) || fwrite(bytes, 1, size, raster->file) != size)
            note_failure(raster, errno);
    }
}

tv_status tv_raster_finish(tv_raster *raster, tv_error *error) {
    if (raster->failure) return report(raster, error);
    if (raster->added != raster->columns * raster->rows)
        return TV_FAIL(error, TV_INVALID, "the raster has only %zu of its %zu cells", raster->added,
                       raster->columns * raster->rows);
    if (!TIFFFlush(raster->tiff)) note_failure(raster, EIO);
    if (raster->store != raster->file) copy_to_pipe(raster);
    if (fflush(raster->file) != 0) note_failure(raster, errno);
    return report(raster, error);
}

void tv_raster_free(tv_raster *raster) {
    if (!raster) return;
    /* Closing flushes, and the caller's file may be gone by now. */
    note_failure(raster, EBADF);
    if (raster->tiff) TIFFCleanup(raster->tiff);
    if (raster->store && raster->store != raster->file) fclose(raster->store);
    free(raster->row);
    free(raster);
}
