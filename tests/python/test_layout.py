"""The ctypes declarations against the headers, since nothing else would notice them drift."""

import ctypes
import os
import re
import subprocess
from pathlib import Path

import teavis
from teavis import _build, _graph, _load, _native, _structs

ROOT = Path(__file__).resolve().parents[2]
HEADERS = [
    ROOT / "include/teavis.h",
    ROOT / "include/teavis_io.h",
    ROOT / "python/native/binding.h",
]
TEXT = re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in HEADERS), flags=re.DOTALL)


def compile_claims(claims):
    lines = [f'#include "{path}"' for path in HEADERS]
    lines += [f'_Static_assert({claim}, "{claim}");' for claim in claims]
    command = [os.environ.get("CC", "cc"), "-fsyntax-only", "-I", ROOT / "include", "-xc", "-"]
    subprocess.run(command, input="\n".join(lines), text=True, check=True)


def test_structs_have_the_compilers_layout():
    claims = []
    for name, struct in vars(_structs).items():
        if name.startswith("tv_"):
            claims.append(f"sizeof({name}) == {ctypes.sizeof(struct)}")
            for member, kind in struct._fields_:
                claims.append(f"offsetof({name}, {member}) == {getattr(struct, member).offset}")
                claims.append(f"sizeof((({name} *)0)->{member}) == {ctypes.sizeof(kind)}")
    assert len(claims) > 100
    compile_claims(claims)


def test_constants_have_the_headers_values():
    members = [*teavis.Status, *teavis.VertexKind, *teavis.EdgeKind]
    values = {member.name: member.value for member in members}
    values |= {name: getattr(_build, name) for name in ("FREE", "OBSTACLE", "HOLE", "THIN_WALL")}
    values |= {
        "GRAPH_POINTS": _graph._POINTS,
        "GRAPH_POINTS_TO_VERTICES": _graph._POINTS_TO_VERTICES,
        "NOTE_WARNING": _load._WARNING,
        "MAX_NESTING": _load._MOST_NESTING,
    }
    compile_claims(f"TV_{name} == {value}" for name, value in values.items())


def word_for(declaration):
    if "*" in declaration or "_visitor" in declaration:
        return "*"
    kind = declaration.split()[0]
    if kind in ("tv_status", "tv_measure", "tv_format", "int32_t") or kind.endswith("_kind"):
        return "int"
    return {"size_t": "size", "uint64_t": "u64"}.get(kind) or re.sub("^tv_|_options$", "", kind)


def test_signatures_match_the_headers():
    declared = {}
    for result, name, parameters in re.findall(r"TV_API ([\w *]+?)(tv_\w+)\(([^)]*)\);", TEXT):
        listed = [] if parameters == "void" else parameters.split(",")
        declared[name] = " ".join(map(word_for, [result, *listed]))
    for name, signature in _native.SIGNATURES.items():
        assert re.sub(r"text|info\*", "*", signature) == declared[name], name
