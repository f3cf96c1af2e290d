"""A family whose witnesses are checked against a condition, and not against a list."""

from collections.abc import Iterable, Iterator

from facetlab.core.family import Family
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.witness import Witness, fits, frozen
from facetlab.errors import InputError
from facetlab.graphs.masks import subsets


class ConditionFamily(Family):
    """A family on a graph, which admits each witness that `fits` and that `meets` its condition.

    A witness may come from a file. `fits` rules out gaps, and nodes or edges that the graph lacks,
    so that `meets` states only the mathematics.
    """

    def meets(self, instance: Instance, witness: Witness) -> bool:
        """Say whether a witness that fits the instance meets the family's condition."""
        raise NotImplementedError

    def admits(self, instance: Instance, witness: Witness) -> bool:
        if not isinstance(witness, Record):
            try:
                witness = frozen(self.shape, {key: witness.get(key) for key in self.shape})
            except InputError:
                return False
        return fits(self.shape, witness, instance) and self.meets(instance, witness)

    def admitted(self, instance: Instance, guesses: Iterable[Witness]) -> Iterator[Witness]:
        """Yield those of the family's own guesses that meet its condition."""
        return (guess for guess in guesses if self.meets(instance, guess))

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        """Try each node, or each node set. A family with any other shape has its own generator."""
        ((key, kind),) = self.shape.items()
        values = {"node": instance.nodes, "nodes": subsets(instance.nodes)}[str(kind)]
        return self.admitted(instance, ({key: value} for value in values))
