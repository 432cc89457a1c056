"""Calls into C: errors become exceptions, and long work can be watched and interrupted."""

from __future__ import annotations

import math
import operator
import time
from collections.abc import Callable, Generator
from ctypes import addressof, byref
from typing import Any, TypeVar

from . import _structs as c
from ._errors import InvalidError, Status, failure
from ._native import address, lib

Progress = Callable[[float], object]
Weight = Callable[[int, int], float]
T = TypeVar("T")

_ANSWERS = frozenset(Status)
_PROGRESS = address(lib.tv_py_progress)
_WEIGHT = address(lib.tv_py_weight)


def call(function: Any, *arguments: object) -> int:
    """Calls a function whose last parameter is the error. Returns a status that is no failure."""
    error = c.tv_error()
    status: int = function(*arguments, byref(error))
    if status not in _ANSWERS:
        raise failure(status, error.message)
    return status


def whole(name: str, value: int, bits: int) -> int:
    """ctypes would wrap a number that does not fit."""
    number = operator.index(value)
    if not 0 <= number < 1 << bits:
        raise InvalidError(f"{name} must be from 0 to {(1 << bits) - 1}, not {number}")
    return number


def _guard(
    function: Callable[[Any], T], refusal: T, caught: list[BaseException]
) -> Generator[T, Any, None]:
    """Answers each value sent with `function`, and with `refusal` once anything has raised.

    Python raises a pending KeyboardInterrupt on entering a function, before any `try` in it, and
    ctypes would print and drop it. A generator resumes inside its `try`.
    """
    try:
        answer = refusal
        while True:
            value = yield answer
            answer = refusal if caught else function(value)
    except GeneratorExit:
        raise
    except BaseException as error:
        caught.append(error)
    while True:
        yield refusal


class Run:
    """A tv_run_options whose progress callback lets Python handle signals."""

    def __init__(self, threads: int = 0, progress: Progress | None = None) -> None:
        def report(done: float) -> bool:
            if progress is not None:
                progress(done)
            return True

        self._caught: list[BaseException] = []
        self._callbacks = c.tv_py_callbacks(last_report=time.time())
        self._callbacks.progress = c.ProgressFunction(self._guarded(report, False))
        self.options = options = lib.tv_run_defaults()
        options.threads = whole("threads", threads, 31)
        options.progress = _PROGRESS
        options.progress_user = addressof(self._callbacks)
        self._as_parameter_ = byref(options)

    def _guarded(self, function: Callable[[Any], T], refusal: T) -> Callable[[Any], T]:
        guard = _guard(function, refusal, self._caught)
        next(guard)
        return guard.send

    def lend_weight(self, options: c.tv_mesh_options, weight: Weight) -> None:
        guarded = self._guarded(lambda edge: float(weight(*divmod(edge, 1 << 32))), math.nan)
        self._callbacks.weight = c.WeightFunction(guarded)
        options.weight = _WEIGHT
        options.weight_user = addressof(self._callbacks)

    def call(self, function: Any, *arguments: object, visitor: c.tv_error | None = None) -> None:
        """Raises what a callback raised, or a visitor's error, in place of the cancellation."""
        error = c.tv_error()
        status = function(*arguments, byref(error))
        if self._caught:
            raise self._caught.pop()
        if visitor is not None and visitor.status != Status.OK:
            raise failure(visitor.status, visitor.message)
        if status != Status.OK:
            raise failure(status, error.message)
