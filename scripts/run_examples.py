"""Runs the examples in a Markdown page: run_examples.py PAGE LANGUAGE...

Each `c` block is a program, the `python` blocks together are one, and of the `sh` blocks only the
lines that begin with build/teavis run. They start in a scratch folder that has a copy of examples/.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def scripts(page: str, language: str, folder: Path) -> Iterator[list[str]]:
    blocks = re.findall(rf"^```{language}\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
    if language == "python" and blocks:
        (folder / "example.py").write_text("\n".join(blocks))
        yield [sys.executable, "example.py"]
    elif language == "c":
        libraries = [f"-Lbuild/{part} -Wl,-rpath,build/{part}" for part in ("io", "src")]
        flags = f"-std=c11 -Wall -Werror -Iinclude {' '.join(libraries)} -lteavis_io -lteavis -lm"
        for block in blocks:
            (folder / "example.c").write_text(block)
            yield ["sh", "-c", f"cc example.c -o example {flags} && ./example"]
    elif language == "sh":
        for line in "".join(blocks).replace("\\\n", "").splitlines():
            if line.startswith("build/teavis"):
                yield ["bash", "-o", "pipefail", "-c", line]


def main() -> None:
    page, *languages = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(ROOT / "examples", folder / "examples")
        (folder / "build").mkdir()
        for name in ("include", "build/teavis", "build/src", "build/io"):
            (folder / name).symlink_to(ROOT / name)
        for language in languages:
            count = 0
            for command in scripts(Path(page).read_text(), language, folder):
                print("$", command[-1], flush=True)
                subprocess.run(command, cwd=folder, check=True)
                count += 1
            if count == 0:
                sys.exit(f"{page} has no {language} example")


if __name__ == "__main__":
    main()
