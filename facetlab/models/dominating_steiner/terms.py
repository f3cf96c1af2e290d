"""The paper's terms, and ours, as the families and the claims use them. Node sets are masks."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from facetlab.core import Instance
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Edge
from facetlab.graphs.masks import (
    components,
    connected_transversals,
    mask_of,
    members,
    minimal_sets,
    neighbourhood,
    reach,
)


class SteinerProblem:
    """An instance in masks: all its nodes, its terminals, and ``Γ_t`` for each terminal.

    A non-empty polytope has no equations but those that fix the nodes `always` and `never`: for any
    other node ``v``, some component of ``G − v`` next to ``v`` is feasible with ``v`` and without.
    """

    def __init__(self, instance: Instance) -> None:
        self.adjacency = instance.adjacency
        self.everything, self.terminals = mask_of(instance.nodes), mask_of(instance["terminals"])
        self.groups = [self.adjacency[t] | 1 << t for t in members(self.terminals)]

    @cached_property
    def never(self) -> int:
        """The nodes that no feasible set holds: those outside the terminals' component."""
        first = self.terminals & -self.terminals
        return first and self.everything & ~reach(self.adjacency, first, self.everything)

    @cached_property
    def always(self) -> int:
        """The nodes that every feasible set holds: those that separate two terminals."""
        others = members(self.everything & ~self.never)
        return mask_of(v for v in others if self.is_blocking(1 << v))

    @cached_property
    def free(self) -> int:
        """The nodes that some feasible sets hold and others do not."""
        return self.everything & ~self.always & ~self.never

    def dominates(self, nodes: int) -> bool:
        """Say whether each terminal is in the set or next to it."""
        return all(group & nodes for group in self.groups)

    def components_without(self, nodes: int) -> list[int]:
        """Return the components of ``G − nodes``."""
        return components(self.adjacency, self.everything & ~nodes)

    def terminal_count(self, separator: int) -> int:
        """Return ``t_S``, the number of components of ``G − S`` with a terminal."""
        return sum(bool(part & self.terminals) for part in self.components_without(separator))

    def terminal_free_components(self, separator: int) -> list[int]:
        """Return ``N(S)``, the components of ``G − S`` without a terminal."""
        return [part for part in self.components_without(separator) if not part & self.terminals]

    def is_blocking(self, nodes: int) -> bool:
        """Say whether every feasible set meets the given one."""
        return bool(self.terminals) and not any(map(self.dominates, self.components_without(nodes)))

    def feasible_sets(self) -> Iterator[int]:
        """Yield each connected set that dominates the terminals once, with polynomial delay."""
        if not self.terminals:
            yield 0
        yield from connected_transversals(self.adjacency, self.groups)


problem_of = lru_cache(maxsize=256)(SteinerProblem)


def are_free(instance: Instance, *groups: Sequence[int]) -> bool:
    """Say whether each group holds only nodes that no equation fixes."""
    return not any(mask_of(group) & ~problem_of(instance).free for group in groups)


def terminal_edges(instance: Instance) -> list[Edge]:
    """Return the edges that join two terminals."""
    return instance.inside(instance["terminals"])


def irreducible_sets(instance: Instance) -> list[int]:
    """Return the feasible sets that hold no smaller one."""
    return minimal_sets(list(problem_of(instance).feasible_sets()))


def signs_of(row: Inequality) -> tuple[int, int]:
    """Return the nodes with ``a > 0`` and those with ``a < 0``, for a facet read as ``a·y ≥ b``.

    All equations of the polytope fix one variable. So every row for the facet has these signs,
    except on the fixed nodes, where the normal form is zero and another row may be anything.
    """
    positive = negative = 0
    for node, coefficient in enumerate(row.coefficients):
        positive |= (coefficient < 0) << node
        negative |= (coefficient > 0) << node
    return positive, negative


def at_least_one(instance: Instance, nodes: int) -> Inequality:
    """Return ``y(S) ≥ 1``."""
    return Inequality.at_least([nodes >> v & 1 for v in instance.nodes], 1)


def s_degrees(
    problem: SteinerProblem, separator: int, *, circular: bool = False
) -> dict[int, Number]:
    """Return ``δ_S(v)`` for each ``v`` in ``S`` (Definition 5.2, or 5.7 if `circular`).

    It is the number of components of ``G − S`` next to ``v``, plus the tree quotient
    ``1 − 1/|C|`` of its component ``C`` in ``G[S]``. The circular form rounds the quotient up.
    """
    degrees: dict[int, Number] = dict.fromkeys(members(separator), 0)
    for part in problem.components_without(separator):
        for v in members(neighbourhood(problem.adjacency, part)):
            degrees[v] += 1
    for piece in components(problem.adjacency, separator):
        if (size := piece.bit_count()) > 1:
            for v in members(piece):
                degrees[v] += 1 if circular else Fraction(size - 1, size)
    return degrees


def partition_inequality(
    instance: Instance,
    separator: Sequence[int],
    representatives: Sequence[int] = (),
    *,
    circular: bool = False,
) -> Inequality:
    """Return (6), or with representatives (7); `circular` takes the degrees of Definition 5.7."""
    problem, mask = problem_of(instance), mask_of(separator)
    terms = {v: degree - 1 for v, degree in s_degrees(problem, mask, circular=circular).items()}
    terms |= dict.fromkeys(representatives, -1)
    return instance.inequality(terms, ">=", problem.terminal_count(mask) - 1)
