#include "write/sheet.h"

#include <errno.h>

enum { HELD_BYTES = 1 << 16 };

static bool emit(tv_sheet *sheet, const tv_text_buffer *text, size_t skipped) {
    if (text->failed) return tv_output_fail(sheet->output, ENOMEM);
    return !text->size ||
           tv_output_write(sheet->output, text->bytes + skipped, text->size - skipped);
}

static void add_column_names(tv_text_buffer *text, const tv_layout *layout, const char *separator) {
    for (int i = 0; i < layout->column_count + layout->wkt_column; i++) {
        if (i) tv_buffer_add(text, separator);
        tv_buffer_add(text, i < layout->column_count ? layout->columns[i] : "wkt");
    }
    tv_buffer_add(text, "\n");
}

/* RFC 7946 has no "crs", but GDAL and QGIS read it, and would take metres for degrees without. */
static void start_collection(tv_text_buffer *text, const char *crs) {
    tv_buffer_add(text, "{\"type\":\"FeatureCollection\",");
    if (crs) {
        tv_buffer_add(text, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
        tv_buffer_add_json(text, crs);
        tv_buffer_add(text, "}},");
    }
    tv_buffer_add(text, "\"features\":[");
}

static bool start(tv_sheet *sheet) {
    if (sheet->started) return true;
    sheet->started = true;
    tv_text_buffer head = {0};
    switch (sheet->layout->format) {
    case TV_ROWS_TABLE: add_column_names(&sheet->held, sheet->layout, "\t"); break;
    case TV_ROWS_CSV: add_column_names(&head, sheet->layout, ","); break;
    case TV_ROWS_JSON: tv_buffer_add(&head, "["); break;
    case TV_ROWS_GEOJSON: start_collection(&head, sheet->layout->crs); break;
    case TV_ROWS_WKT: break;
    }
    const bool written = emit(sheet, &head, 0);
    tv_buffer_free(&head);
    return written;
}

static bool release_table(tv_sheet *sheet, bool last) {
    if (sheet->held.failed) return tv_output_fail(sheet->output, ENOMEM);
    tv_text_buffer aligned = {0};
    if (last && !sheet->table.started) {
        tv_table_fit(&sheet->held, (size_t)sheet->layout->width, &aligned);
    } else {
        tv_table_align(&sheet->table, &sheet->held, &aligned);
    }
    sheet->held.size = 0;
    const bool written = emit(sheet, &aligned, 0);
    tv_buffer_free(&aligned);
    return written;
}

static bool is_json(const tv_sheet *sheet) {
    return sheet->layout->format == TV_ROWS_JSON || sheet->layout->format == TV_ROWS_GEOJSON;
}

bool tv_sheet_add(tv_sheet *sheet, tv_rows *rows) {
    const tv_text_buffer block = rows->text;
    rows->text.size = 0;
    if (block.failed) return tv_output_fail(sheet->output, ENOMEM);
    if (!block.size) return true;
    if (!start(sheet)) return false;
    if (sheet->layout->format == TV_ROWS_TABLE) {
        tv_buffer_add_bytes(&sheet->held, block.bytes, block.size);
        return sheet->held.size < HELD_BYTES || release_table(sheet, false);
    }
    const bool drop_comma = is_json(sheet) && !sheet->has_rows;
    sheet->has_rows = true;
    return emit(sheet, &block, drop_comma);
}

bool tv_sheet_finish(tv_sheet *sheet) {
    if (!start(sheet)) return false;
    if (sheet->layout->format == TV_ROWS_TABLE) return release_table(sheet, true);
    if (!is_json(sheet)) return true;
    const char *end = sheet->layout->format == TV_ROWS_JSON ? "\n]\n" : "\n]}\n";
    return tv_output_write(sheet->output, end, strlen(end));
}

void tv_sheet_free(tv_sheet *sheet) { tv_buffer_free(&sheet->held); }
