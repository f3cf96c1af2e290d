"""The family that every 0/1 model has."""

from collections.abc import Iterator, Sequence

from facetlab.core.family import Budget, Family, Floats
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.listing import defines
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality
from facetlab.runtime import notes
from facetlab.wording import listed


class Bounds(Family):
    """``0 ≤ v ≤ 1`` for each variable ``v``, or only for those with the given symbols.

    These are a list, one symbol, or several letters in one string, such as ``"xy"``.

    They are valid because every point is 0/1. Which of them are facets depends on the instance.
    Separation tries each variable.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> len(list(Bounds("y").generate(path)))
    6
    """

    shape = Record({"variable": "variable", "bound": "value"})
    trivial = True

    def __init__(
        self, symbols: Sequence[str] = "", *, name: str = "bounds", source: str = ""
    ) -> None:
        self.name, self.source = name, source
        self._symbols = set(symbols)
        is_word = isinstance(symbols, str) and len(symbols) > 2
        shown = str(symbols) if is_word else ", ".join(symbols)
        self.formula = f"0 <= {shown or 'each variable'} <= 1"
        self.latex = rf"0 \le {shown or 'x'} \le 1"
        self._word = symbols if isinstance(symbols, str) else None

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        present = {variable.symbol for variable in instance.variables}
        chosen = {self._word} if self._word in present else self._symbols or present
        if present and present.isdisjoint(chosen) and defines(instance.model, "variables"):
            notes.tell(
                f"The family {self.name} is on {listed(sorted(chosen))}, "
                f"but the variables are called {listed(sorted(present))}."
            )
        for column, variable in enumerate(instance.variables):
            if variable.symbol in chosen:
                yield {"variable": column, "bound": "lower"}
                yield {"variable": column, "bound": "upper"}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        term = {instance.variables[witness["variable"]]: 1}
        if witness["bound"] == "lower":
            return instance.inequality(term, ">=", 0)
        return instance.inequality(term, "<=", 1)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness] | None:
        if type(self).inequality is not Bounds.inequality:
            return None
        outside = {j for j, value in enumerate(point.tolist()) if not 0 <= value <= 1}
        return (
            w for w in (self.witnesses(instance) if outside else ()) if w["variable"] in outside
        )
