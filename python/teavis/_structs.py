"""The C structs, under their own names. A test compares each layout with the compiler's."""

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_int32,
    c_int64,
    c_size_t,
    c_uint64,
    c_void_p,
)
from typing import Any


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class tv_point(Structure):
    _fields_ = _fields((c_double, "x y"))


class tv_box(Structure):
    _fields_ = _fields((tv_point, "min max"))


class tv_error(Structure):
    _fields_ = _fields((c_int, "status"), (c_char * 508, "message"))


class tv_run_options(Structure):
    _fields_ = _fields(
        (c_int32, "threads"),
        (c_int, "kernel"),
        (c_void_p, "progress progress_user"),
        (c_bool, "unordered"),
        (c_uint64 * 4, "reserved"),
    )


class tv_grid(Structure):
    _fields_ = _fields((tv_point, "origin"), (c_double, "step angle"), (c_size_t, "columns rows"))


class tv_frame(Structure):
    _fields_ = _fields(
        (c_bool, "lonlat"), (tv_point, "origin"), (c_char_p, "crs"), (c_uint64 * 4, "reserved")
    )


class tv_wall(Structure):
    _fields_ = _fields((c_int32, "from to next back source segment"))


class tv_map_info(Structure):
    _fields_ = _fields(
        (c_size_t, "vertex_count wall_count triangle_count source_count"),
        (c_size_t, "hole_count component_count"),
        (c_void_p, "vertices walls triangles"),
        (tv_box, "bounds"),
        (c_double, "area"),
        (tv_frame, "frame"),
        (c_int, "mesh"),
        (c_size_t, "bytes"),
    )


class tv_mesh_options(Structure):
    _fields_ = _fields(
        (c_int, "kind"),
        (c_double, "range"),
        (c_void_p, "workload"),
        (c_size_t, "workload_count"),
        (c_double, "sample_distance penalize"),
        (c_void_p, "weight weight_user"),
        (c_int32, "patch_size iterations"),
        (c_double, "time_limit"),
        (c_uint64, "seed"),
        (c_uint64 * 8, "reserved"),
    )


class tv_view_options(Structure):
    _fields_ = _fields(
        (c_double, "range heading fov snap"),
        (c_bool, "antennae"),
        (c_void_p, "ranges headings fovs"),
        (c_uint64 * 8, "reserved"),
    )


class tv_region(Structure):
    _fields_ = _fields(
        (c_int, "status"),
        (tv_point, "observer"),
        (c_double, "range"),
        (c_uint64, "expansions"),
        (c_size_t, "count"),
        (c_void_p, "points vertices edges"),
        (c_size_t, "lobe_count"),
        (c_void_p, "lobes"),
    )


class tv_span(Structure):
    _fields_ = _fields((c_int32, "right left wall"))


class tv_abstract_region(Structure):
    _fields_ = _fields((c_uint64, "expansions"), (c_size_t, "count"), (c_void_p, "spans"))


class tv_seen_wall(Structure):
    _fields_ = _fields((c_int32, "wall"), (c_double, "length"))


class tv_polygons(Structure):
    _fields_ = _fields(
        (c_size_t, "polygon_count ring_count point_count"), (c_void_p, "polygons rings points")
    )


class tv_hit(Structure):
    _fields_ = _fields(
        (c_int, "status"),
        (c_int32, "wall vertex reserved"),
        (c_double, "distance"),
        (c_double * 2, "point"),
    )


class tv_path(Structure):
    _fields_ = _fields(
        (c_int, "status"), (c_double, "length"), (c_size_t, "count"), (c_void_p, "points vertices")
    )


class tv_indices(Structure):
    _fields_ = _fields((c_size_t, "count"), (c_void_p, "items"))


class tv_graph(Structure):
    _fields_ = _fields(
        (c_size_t, "row_count column_count edge_count"),
        (c_void_p, "offsets columns distances statuses"),
    )


class tv_cover(Structure):
    _fields_ = _fields(
        (c_double, "area fraction"), (c_size_t, "outside_count"), (tv_polygons, "seen unseen")
    )


class tv_cover_options(Structure):
    _fields_ = _fields(
        (c_double, "deviation"),
        (POINTER(tv_frame), "frame"),
        (c_void_p, "routes"),
        (c_size_t, "route_count"),
        (c_uint64 * 4, "reserved"),
    )


class tv_py_column(Structure):
    _fields_ = _fields((c_void_p, "bytes"), (c_size_t, "size capacity"))


class tv_py_ragged(Structure):
    _fields_ = _fields(
        (tv_py_column, "points vertices edges ring_ends polygon_ends"),
        (c_size_t, "count"),
        (c_void_p, "ends statuses lengths"),
        (c_double, "deviation"),
        (c_void_p, "scratch"),
        (tv_error, "error"),
    )


class tv_py_field(Structure):
    _fields_ = _fields((c_void_p, "values"), (c_size_t, "measure_count cell_count"))


ProgressFunction = CFUNCTYPE(c_bool, c_double)
WeightFunction = CFUNCTYPE(c_double, c_int64)


class tv_py_callbacks(Structure):
    _fields_ = _fields(
        (ProgressFunction, "progress"), (WeightFunction, "weight"), (c_double, "last_report")
    )


class tv_read_options(Structure):
    _fields_ = _fields(
        (c_int, "format coords"),
        (c_bool, "obstacles unknown_free rooms"),
        (POINTER(tv_box), "bounds"),
        (c_void_p, "layers"),
        (c_size_t, "layer_count"),
        (c_void_p, "where"),
        (c_size_t, "where_count"),
        (c_double, "clearance simplify"),
        (c_void_p, "run note note_user"),
        (c_uint64 * 8, "reserved"),
    )


NoteFunction = CFUNCTYPE(None, c_void_p, c_int, c_char_p)
