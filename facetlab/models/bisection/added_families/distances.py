"""What the families of one least distance from a pattern share."""

from collections.abc import Iterable, Iterator

from facetlab.core import Budget, ConditionFamily, Facet, Instance, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import odd_nodes
from facetlab.runtime.limits import poll

from ..terms.patterns import PatternRow
from ..terms.tight import own_row, small_rows, tight_cuts


class DistanceFamily(ConditionFamily):
    """A witness names a `PatternRow`: its edges by cost, and any `cut` and further `distance`."""

    sense = ">="
    separation = "heuristic"
    #: The witness's keys for the edges that count once, and for any that count twice.
    keys: tuple[str, ...]
    #: The right sides. Past 1, the edges that count once have even degrees.
    sides = range(1, 2)

    def allows(self, instance: Instance, row: PatternRow) -> bool:
        """Say whether a pattern on the graph meets the family's own condition."""
        raise NotImplementedError

    def _holds(self, instance: Instance, row: PatternRow) -> bool:
        return (
            row.least in self.sides
            and (not row.cut or "cut" in self.shape)
            and max(row.costs.values(), default=0) <= len(self.keys)
            and (row.least == 1 or (bool(once := row.costing(1)) and not odd_nodes(once)))
            and self.allows(instance, row)
        )

    def _row(self, witness: Witness) -> PatternRow:
        costs = {e: cost for cost, key in enumerate(self.keys, 1) for e in witness[key]}
        return PatternRow(costs, witness.get("cut", ()), self.sides[0] + witness.get("distance", 0))

    def _witness(self, edges: Iterable[object], cut: object = (), distance: int = 0) -> Witness:
        parts = dict(zip(self.keys, edges, strict=False), cut=cut, distance=distance)
        return {key: parts[key] for key in self.shape}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return self._row(witness).inequality(instance)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        if type(witness.get("distance", 0)) is not int:
            return False
        row, listed = self._row(witness), sum(len(witness[key]) for key in self.keys)
        is_pattern = len(row.costs) == listed and row.costs.keys() >= set(row.cut)
        return is_pattern and self._holds(instance, row)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        """Yield the facet's own row, or with equations each of its rows that is small enough."""
        rows: Iterable[PatternRow] = [own_row(facet)]
        if equations := facet.polytope.points.equations:
            most = self.sides[0]
            if most == 1 and "cut" in self.shape:
                patterns = tight_cuts(facet).patterns(budget.spend)
                rows = (PatternRow(dict.fromkeys(edges, 1), cut, 1) for edges, cut in patterns)
            else:
                entries = range(-most, 1 + most * ("cut" in self.shape))
                # The search is paid for in advance, so that a hopeless one ends at once.
                budget.spend(len(entries) ** (len(equations) + 1))
                rows = small_rows(facet, [entries] * len(facet.instance.edges), lambda _: poll())
        for row in rows:
            if self._holds(facet.instance, row):
                yield self._witness(map(row.costing, (1, 2)), row.cut, row.least - self.sides[0])
