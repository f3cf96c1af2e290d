"""Rows as the papers write them: multiples of sums such as ``x(F)`` and ``y(S)``."""

from collections.abc import Iterable

from facetlab.core.instance import Instance
from facetlab.core.variables import Key
from facetlab.geometry.rows import Inequality

#: A coefficient, and the edges, nodes or other keys of the variables that it multiplies.
Sum = tuple[int, Iterable[Key]]


def at_most(instance: Instance, rhs: int, *sums: Sum) -> Inequality:
    """Return the row that bounds some sums from above. Where they overlap, they add up.

    >>> import facetlab
    >>> path = facetlab.instance("k-cardinality-tree", "path:3", k=1)
    >>> at_most(path, 0, (1, path.cut({1})), (-1, path.nodes), (1, [0]))
    Inequality(coefficients=(1, 1, 0, -1, -1), rhs=0)
    """
    columns, row = instance.columns, [0] * len(instance.variables)
    for coefficient, keys in sums:
        for key in keys:
            try:
                row[columns[key]] += coefficient
            except (KeyError, TypeError):
                row[instance.column(key)] += coefficient
    return Inequality(row, rhs)


def at_least(instance: Instance, rhs: int, *sums: Sum) -> Inequality:
    """Return the row that bounds some sums from below."""
    return at_most(instance, -rhs, *((-coefficient, keys) for coefficient, keys in sums))
