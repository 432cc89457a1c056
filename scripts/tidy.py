"""Runs clang-tidy once on each C and C++ file, on every processor: tidy.py BUILD_FOLDER."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def complaints(database: str, file: str) -> str:
    command = ["clang-tidy", "--quiet", "-p", database, file]
    if file.startswith("web/"):  # no CMake target compiles these
        command += ["--", "--target=wasm32-wasi", "--sysroot=/usr", "-Iinclude", "-Isrc", "-Iio"]
    elif file.startswith("tests/package/"):  # these see only the installed headers
        command += ["--", "-Iinclude"]
    elif "<CGAL/" in Path(file).read_text("utf-8"):  # all checks take minutes on its templates
        command += ["--checks=-*,bugprone-dangling-handle,performance-for-range-copy"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return f"{file}:\n{done.stdout}{done.stderr}" if done.returncode else ""


def main() -> int:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "*.c", "*.cpp"]
    files = subprocess.check_output(listing, text=True).splitlines()
    commands = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(os.cpu_count()) as pool:
        # clang-tidy would check a file again for each target that compiles it.
        first = {each["file"]: each for each in reversed(commands)}
        Path(database, "compile_commands.json").write_text(json.dumps(list(first.values())))
        found = "".join(pool.map(complaints, [database] * len(files), files))
    print(found, end="")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
