"""Random weights and points that the instance alone fixes, so that a case can be replayed."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from facetlab.core.instance import Instance
from facetlab.geometry.rows import Number


def seeded(instance: Instance) -> Random:
    """Return a generator whose seed is the instance's graph and parameters.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> seeded(path).random() == seeded(path).random()
    True
    """
    # A set's own text depends on the order in which it was filled.
    values = [sorted(v) if isinstance(v, frozenset) else v for v in instance.values]
    return Random(repr((len(instance.nodes), instance.edges, values)))


def seeded_vectors(
    instance: Instance, count: int, low: int, high: int, *, denominator: int = 1
) -> Iterator[list[Number]]:
    """Yield vectors with a multiple of ``1/denominator`` from `low` to `high` for each variable."""
    random = seeded(instance)
    for _ in range(count):
        draws = [random.randint(low * denominator, high * denominator) for _ in instance.variables]
        yield [Fraction(draw, denominator) if denominator > 1 else draw for draw in draws]
