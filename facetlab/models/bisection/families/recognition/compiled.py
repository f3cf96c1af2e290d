"""`screen` and the simplex pivots in machine code, for masks and numbers that fit a word."""

from inspect import getmembers, isfunction
from typing import Any

import numpy as np
from numba.extending import overload, register_jitable

from facetlab.geometry import Matrix, guided_restriction
from facetlab.graphs import flat_cuts
from facetlab.runtime.jit import compiled

from . import screen as source


def _bit_count(mask):  # type: ignore[no-untyped-def]
    bits = 0
    while mask:  # The compiler knows this loop, and makes it one instruction.
        bits, mask = bits + 1, mask & (mask - 1)
    return bits


overload(flat_cuts.bit_count)(lambda mask: _bit_count)
for _function in {f for module in (flat_cuts, source) for _, f in getmembers(module, isfunction)}:
    if _function is not flat_cuts.bit_count:
        register_jitable(forceinline=True)(_function)


def _screen(*arguments: Any) -> tuple[list[source.PieceRange], Matrix, bool]:
    """Return `screen` with the pieces as a matrix: most are never read, and tuples cost more."""
    groups, pieces, whole = source.screen(*arguments)
    rows = np.empty((len(pieces), 4), np.int64)
    for i in range(len(pieces)):
        rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3] = pieces[i]
    return groups, rows, whole


_SOURCES = ["graphs/flat_cuts.py", "models/bisection/families/recognition/screen.py"]
screen = compiled(_screen, sources=_SOURCES)
restriction = compiled(guided_restriction)
