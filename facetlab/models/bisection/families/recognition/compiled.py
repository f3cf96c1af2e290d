"""`screen` and the simplex pivots in machine code, for masks and numbers that fit a word."""

from inspect import getmembers, isfunction

from numba.extending import overload, register_jitable

from facetlab.geometry.tableau import guided_restriction
from facetlab.graphs import flat_cuts
from facetlab.models.bisection.families.recognition import screen as source
from facetlab.runtime.jit import compiled


def _bit_count(mask):  # type: ignore[no-untyped-def]
    bits = 0
    while mask:  # The compiler knows this loop, and makes it one instruction.
        bits, mask = bits + 1, mask & (mask - 1)
    return bits


overload(flat_cuts.bit_count)(lambda mask: _bit_count)
for _function in {f for module in (flat_cuts, source) for _, f in getmembers(module, isfunction)}:
    if _function is not flat_cuts.bit_count:
        register_jitable(forceinline=True)(_function)

screen = compiled(source.screen, sources=["graphs/flat_cuts.py"])
restriction = compiled(guided_restriction)
