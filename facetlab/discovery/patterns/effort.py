"""A bound on the steps that a user's model may take to list an instance.

A limit on points does not stop a loop that tries 2^m vectors and keeps a few, and grown instances
are larger than any that the user chose. Steps are counted, not seconds, so that results repeat.
"""

import inspect
import sys
from types import FrameType
from typing import Any, Self

from facetlab.core.listing import defines
from facetlab.core.model import Model
from facetlab.errors import LimitError


class Effort:
    """Within its block, counts calls and the lines of a user's `points`, and stops at `most`.

    Our own models are not watched, since their work is in step with their points.
    """

    def __init__(self, model: Model, most: int) -> None:
        self.steps, self._most = 0, most
        self._is_watched = defines(model, "points") or defines(model, "is_feasible")
        code = getattr(inspect.unwrap(type(model).points), "__code__", None)
        self._file = code.co_filename if code and defines(model, "points") else None

    @property
    def left(self) -> int:
        """The steps that may still be taken."""
        return self._most - self.steps

    def spend(self, steps: int) -> None:
        """Count some steps, and raise `LimitError` if they are too many."""
        self.steps += steps
        if self.steps > self._most:
            raise LimitError("Listing the points takes too many steps.")

    def _step(self, frame: FrameType, event: str, value: object) -> Any:
        self.steps += 1
        # A call may be the closing of a generator, where an error would be printed and lost.
        if event == "line":
            self.spend(0)
        return self._step if frame.f_code.co_filename == self._file else None

    def __enter__(self) -> Self:
        self._before = sys.gettrace()
        if self._is_watched:
            sys.settrace(self._step)
        return self

    def __exit__(self, *_: object) -> None:
        sys.settrace(self._before)
