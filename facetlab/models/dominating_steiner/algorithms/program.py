"""The integer program (NWDSTP) of Section 2: its rows, their separation, and its solution."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain

from facetlab.claims import rows_of
from facetlab.core import Family, Instance, Member, NodeWeights, by_node, most_violated
from facetlab.errors import LimitError
from facetlab.geometry import Inequality, Number, System
from facetlab.solving.rational import FamilyRelaxation, proved_optimum

from ..families.partitions import MAX_LISTED_NODES
from ..model import MODEL

__all__ = ["lower_bound", "relaxation", "separate", "solve"]

MAX_ORIENTED_EDGES = 20
MAX_COVERED_NODES = 7


def require_listable(nodes: int) -> None:
    """Refuse a graph whose node sets are too many to list."""
    if nodes > MAX_LISTED_NODES:
        raise LimitError(
            f"A system is written out on at most {MAX_LISTED_NODES} nodes, not {nodes}; "
            "`lower_bound` and `solve` separate the rows (1)–(4) instead."
        )


def _listable_family(instance: Instance, name: str) -> Family:
    """Return a family, unless its members on this instance are too many to list."""
    family = instance.model.family(name)
    if name not in ("bounds", "domination"):
        require_listable(len(instance.nodes))
    if name == "indegree" and len(instance.edges) > MAX_ORIENTED_EDGES:
        raise LimitError(
            f"Orientations are listed for at most {MAX_ORIENTED_EDGES} edges, "
            f"not {len(instance.edges)}; `lower_bound` separates them instead."
        )
    if name == "anchored cover" and len(instance.nodes) > MAX_COVERED_NODES:
        raise LimitError(
            f"Anchored covers are listed on at most {MAX_COVERED_NODES} nodes, "
            f"not {len(instance.nodes)}."
        )
    return family


def _system(instance: Instance, rows: Iterable[Inequality]) -> System:
    kept = (row for row in dict.fromkeys(rows) if any(row.coefficients) or row.rhs < 0)
    return System(len(instance.nodes), kept)


def with_bounds(instance: Instance, *rows: Iterable[Inequality]) -> System:
    """Return ``0 ≤ y ≤ 1`` and some rows, without repeats and without those like ``0 ≤ 1``."""
    return _system(instance, chain(rows_of(instance, "bounds"), *rows))


def relaxation(instance: Instance, *, families: Sequence[str] = MODEL.base) -> System:
    """Return every row of the named families.

    The default is the bounds and (1)–(4), whose integer points are the feasible sets.

    >>> square = MODEL.instance([(0, 1), (1, 2), (2, 3), (3, 0)], terminals=[0, 2])
    >>> relaxation(square).contains([0, 1, 0, 0]), relaxation(square).contains([0, 1, 0, 1])
    (True, False)
    """
    MODEL.check_instance(instance)
    names = [_listable_family(instance, name).name for name in families]
    return _system(instance, rows_of(instance, *names))


def _separable(instance: Instance, names: Iterable[str]) -> list[Family]:
    """Return some families, unless one has no exact routine and too many members to list."""
    named = map(MODEL.family, names)
    return [f if f.separation == "exact" else _listable_family(instance, f.name) for f in named]


def separate(
    instance: Instance, point: Sequence[Number], *, families: Sequence[str] = MODEL.base
) -> list[Member]:
    """Return a most violated member of each named family that the point violates.

    The default families take polynomial time. For (6) and (7) the paper has no routine, and every
    member is tried.

    >>> path = MODEL.instance([(0, 1), (1, 2)], terminals=[0, 2])
    >>> separate(path, [1, 0.5, 1])
    [<separator inequality with witness {'separator': [1], 'ends': [0, 2]}>]
    """
    MODEL.check_instance(instance)
    values = by_node(instance, point, "coordinates")
    found = (
        family.separate(instance, values)
        if family in MODEL.families
        else most_violated(family.generate(instance), values)
        for family in _separable(instance, families)
    )
    return [member for member in found if member is not None]


def lower_bound(
    instance: Instance, weights: NodeWeights, *, families: Sequence[str] = MODEL.base
) -> Number | None:
    """Return the least weight over the bounds and the named families, or None if no point is left.

    >>> from networkx import cycle_graph
    >>> lower_bound(MODEL.instance(cycle_graph(10), terminals=range(0, 10, 2)), [1] * 10)
    5
    """
    MODEL.check_instance(instance)
    names = [family.name for family in _separable(instance, families)]
    relaxed = FamilyRelaxation(instance, names, partial(separate, instance, families=names))
    best = relaxed.maximise([-weight for weight in by_node(instance, weights)])
    return -best.value if best.status == "optimal" else None


def solve(instance: Instance, weights: NodeWeights) -> frozenset[int] | None:
    """Return a feasible set of least weight, or None if there is none. Weights may be negative.

    Branch-and-cut finds it, and an exact proof on (1)–(4) confirms it. The problem is NP-hard, and
    the time may grow exponentially.

    >>> from networkx import cycle_graph
    >>> sorted(solve(MODEL.instance(cycle_graph(6), terminals=[0, 2, 4]), [1, 1, 1, 1, 1, 9]))
    [1, 2, 3]
    """
    MODEL.check_instance(instance)
    point = proved_optimum(instance, [-weight for weight in by_node(instance, weights)])
    return None if point is None else frozenset(v for v in instance.nodes if point[v])
