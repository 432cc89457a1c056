"""Statuses, and the exceptions that failed calls become."""

from __future__ import annotations

from enum import IntEnum


class Status(IntEnum):
    """How one query of a batch ended."""

    OK = 0
    OUTSIDE = 1
    UNREACHABLE = 2


class Error(Exception):
    """The base of every exception that teavis defines."""


class InvalidError(Error, ValueError):
    """A bad argument, such as NaN or a negative range, or a map that is empty or too large."""


class OutsideError(Error, ValueError):
    """The point of a single query is not in free space."""


class BadFileError(Error, ValueError):
    """Data is cut, altered or malformed."""


class UnsupportedError(Error):
    """A format or kernel that this build or processor lacks."""


for _kind in (Error, *Error.__subclasses__()):
    _kind.__module__ = "teavis"  # the name to catch, for tracebacks

_BY_STATUS: dict[int, type[Exception]] = {
    1: OutsideError,
    3: InvalidError,
    4: MemoryError,
    5: InvalidError,
    6: InvalidError,
    8: BadFileError,
    9: OSError,
    10: UnsupportedError,
}


def failure(status: int, message: bytes) -> Exception:
    return _BY_STATUS.get(status, Error)(message.decode(errors="replace"))
