"""The sum of walks and stars behind every knapsack inequality of P_B.

A walk from the root with length zero has its end in the root's cluster if it is even, and in the
other if it is odd (Lemma 23, Remark 26). `facetlab.graphs.walks` defines the length.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from facetlab.core import Floats, Instance
from facetlab.geometry import Inequality, Number
from facetlab.graphs import Edge, ParityPaths, PathKind, Walk

from .cuts import knapsack_of

#: The shape of a list of walks in a witness.
WALKS_SHAPE = {"walks": [{"path": "path", "complemented": "edges"}]}


class Variant(NamedTuple):
    """Which walk inequalities are meant: what their paths form, and what is done to them."""

    paths: PathKind = "walks"
    odd: bool = False
    reduced: bool = False
    truncated: bool = False

    def shortest(self, instance: Instance, x: Sequence[Number] | Floats) -> ParityPaths:
        """Return the shortest of the walks that are allowed, at a point."""
        return ParityPaths(len(instance.nodes), instance.edges, x, odd=self.odd, kind=self.paths)


class StarMinorant(NamedTuple):
    """A star, and by leaf the coefficients of a lower bound on the weight of either shore."""

    centre: int
    minorant: Mapping[int, Number]


@dataclass(frozen=True)
class WalkSum:
    """The inequality (26), or with `odd` that of Remark 26 with the same minorants.

    It puts lower bounds on one cluster's nodes into the knapsack inequality ``a·y ≤ a0``: the
    root's cluster, or with `odd` the other. V′ is the root and the ends of the walks.
    """

    root: int
    a: Mapping[int, Number]
    a0: Number
    walks: Sequence[Walk]
    stars: Sequence[StarMinorant] = ()
    odd: bool = False

    def inequality(self, instance: Instance) -> Inequality:
        """Return ``Σ a_v (1 − length of v's walk) + Σ minorants ≤ a0``."""
        rhs = self.a0 - (0 if self.odd else self.a.get(self.root, 0))
        terms: list[tuple[Edge, Number]] = []
        for walk in self.walks:
            weight = self.a.get(walk.path[-1], 0)
            rhs -= weight * (1 - len(walk.complemented))
            terms += [(e, -weight * sign) for e, sign in walk.signs()]
        for centre, minorant in self.stars:
            terms += [((centre, leaf), value) for leaf, value in minorant.items()]
        return instance.inequality(terms, "<=", rhs)

    def is_sound(self, instance: Instance) -> bool:
        """Say whether the parts meet the conditions of Definition 24 and Proposition 31."""
        used = [self.root, *(end for walk in self.walks for end in walk.path[-1:])]
        used += [node for centre, minorant in self.stars for node in (centre, *minorant)]
        return (
            len(set(used)) == len(used)
            and all(w.is_path_in(instance.columns) and w.path[0] == self.root for w in self.walks)
            and all(len(walk.complemented) % 2 == self.odd for walk in self.walks)
            and all(self._is_minorant(instance, star) for star in self.stars)
            and knapsack_of(instance).is_valid(self.a, self.a0)
        )

    def _is_minorant(self, instance: Instance, star: StarMinorant) -> bool:
        # These are exactly (29) and (31) for the coefficients a′ ≤ a with a′(leaf) = |γ(leaf)|
        # and a′(centre) = Σγ, and a′ is a valid knapsack inequality whenever a is.
        centre, minorant = star
        return (
            all(instance.graph.has_edge(centre, leaf) for leaf in minorant)
            and all(max(value, -value) <= self.a.get(leaf, 0) for leaf, value in minorant.items())
            and 0 <= sum(minorant.values()) <= self.a.get(centre, 0)
            and sum(self.a.get(node, 0) for node in (centre, *minorant)) <= self.a0
        )
