"""`screen` and the simplex pivots in machine code, for masks and numbers that fit a word."""

from collections.abc import Callable, Sequence
from inspect import getmembers, isfunction

import numpy as np
from numba.extending import overload, register_jitable

from facetlab.geometry.linalg import Matrix
from facetlab.geometry.tableau import guided_restriction
from facetlab.models.bisection.families.recognition import screen as source
from facetlab.runtime.jit import compiled


@overload(source.bit_count)
def _bit_count(mask: int) -> Callable[[int], int]:
    def count(mask: int) -> int:
        bits = 0
        while mask:  # The compiler knows this loop, and makes it one instruction.
            bits, mask = bits + 1, mask & (mask - 1)
        return bits

    return count


for _, _function in getmembers(source, isfunction):
    if _function.__module__ == source.__name__ and _function is not source.bit_count:
        register_jitable(forceinline=True)(_function)


def _screen(
    graph: source.FlatGraph, cuts: Sequence[int], signs: source.SignRange, paths: int, limit: int
) -> tuple[list[source.PieceRange], Matrix, bool]:
    """Return `screen` with the pieces as a matrix: most are never read, and tuples cost more."""
    groups, pieces, whole = source.screen(graph, cuts, signs, paths, limit)
    rows = np.empty((len(pieces), 4), np.int64)
    for i in range(len(pieces)):
        rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3] = pieces[i]
    return groups, rows, whole


screen = compiled(_screen, sources=["models/bisection/families/recognition/screen.py"])
may_route = compiled(source.may_route)
restriction = compiled(guided_restriction)
