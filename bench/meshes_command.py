"""What the mesh benchmarks share: running the command, and printing tables."""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Teavis:
    """The teavis command, on one thread."""

    path: Path

    def row(self, *arguments: str) -> dict[str, str]:
        """Run a verb and give its one row. A failure ends the benchmark with the reason."""
        command = [str(self.path.absolute()), *arguments, "--threads", "1", "--format", "csv"]
        try:
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        except OSError as error:
            sys.exit(f"cannot run {self.path}: {error.strerror}")
        if done.returncode:
            sys.exit(done.stderr.strip() or f"{self.path} ended with status {done.returncode}")
        return next(csv.DictReader(done.stdout.splitlines()))


def add_teavis_option(parser: argparse.ArgumentParser) -> None:
    """Let the user say where the command is."""
    built = Path(__file__).parent.parent / "build" / "teavis"
    parser.add_argument("--teavis", type=Path, default=built, help="default build/teavis")


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a Markdown table with its columns lined up."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for cells in (header, ["-" * width for width in widths], *rows):
        print("|", " | ".join(map(str.ljust, cells, widths)), "|")
    print()
