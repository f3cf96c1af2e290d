"""What a family of inequalities is: a generator, a recogniser and a witness."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from heapq import nlargest
from itertools import islice
from operator import itemgetter
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from facetlab.core import hooks, witness as witnesses
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.witness import Shape, Witness
from facetlab.display import Displayable
from facetlab.errors import FacetlabError, InputError
from facetlab.geometry.numbers import rational
from facetlab.geometry.rows import Inequality, Number
from facetlab.runtime.limits import poll

DEFAULT_BUDGET = 200_000
#: By how much a solver's point must violate a row for it to be a cut.
TOLERANCE = 1e-6
_MOST_LISTED, _MOST_LISTED_VARIABLES = 20_000, 20

Floats = NDArray[np.float64]


class SearchCut(FacetlabError):
    """A search ended before it was exhaustive, so its answer is "undecided".

    >>> try:
    ...     Budget(10).spend(11)
    ... except SearchCut:
    ...     print("undecided")
    undecided
    """


class Budget:
    """The steps left to one search. Steps, not seconds, so that results repeat.

    >>> Budget(10).spend(11)
    Traceback (most recent call last):
    facetlab.core.family.SearchCut...
    """

    def __init__(self, steps: int = DEFAULT_BUDGET) -> None:
        self.steps = steps
        self.left = steps

    def spend(self, steps: int = 1) -> None:
        """Count some steps, each about the work of building one inequality.

        The limits of time and memory are polled too.
        """
        poll()
        self.left -= steps
        if self.left < 0:
            raise SearchCut(f"The search passed its budget of {self.steps:,} steps (--budget).")


@dataclass(frozen=True, repr=False)
class Member(Displayable):
    """One inequality of a family, with the witness that gives it.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> (member,) = path.model.family("separator").generate(path)
    >>> member.witness["separator"], member.inequality.coefficients
    ([1], (1, -1, 1))
    """

    family: Family
    instance: Instance
    numbered_witness: Witness
    inequality: Inequality

    @property
    def name(self) -> str:
        """The family's name."""
        return self.family.name

    @property
    def witness(self) -> dict[str, Any]:
        """A copy of the witness, in the user's node labels."""
        try:
            return witnesses.labelled(self.family.shape, self.numbered_witness, self.instance)
        except IndexError:
            raise self._out_of_range() from None

    def to_json(self) -> dict[str, Any]:
        """Return the keys ``name`` and ``witness``."""
        try:
            written = witnesses.to_json(self.family.shape, self.numbered_witness, self.instance)
        except IndexError:
            raise self._out_of_range() from None
        return {"name": self.name, "witness": written}

    def _out_of_range(self) -> InputError:
        return InputError(
            f"The family {self.name} gives the witness {self.numbered_witness}, which names an "
            "element that the instance lacks; a witness holds numbers from 0, and not labels."
        )

    def __repr__(self) -> str:
        return f"<{self.name} inequality with witness {self.witness}>"


def most_violated(members: Iterable[Member], point: Sequence[Number]) -> Member | None:
    """Return the member that a point violates most, or None if it violates none."""
    worst = min(members, key=lambda member: member.inequality.slack(point), default=None)
    return None if worst is None or worst.inequality.holds(point) else worst


def _check_length(instance: Instance, length: int) -> None:
    if length != len(instance.variables):
        raise InputError(
            f"The point has {length} coordinates for {len(instance.variables)} variables."
        )


class Family:
    """A family of valid inequalities.

    A subclass sets the attributes and defines `witnesses` and `inequality`. A large family also
    defines `admits` and `candidates`, so that nothing has to list it. The family must be closed
    under the instance's symmetries, because one facet of each orbit is classified.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> list(path.model.family("separator").generate(path))
    [<separator inequality with witness {'a': 0, 'b': 2, 'separator': [1]}>]
    """

    name: str
    #: The inequality in plain text and in LaTeX, and where it is defined.
    formula: str = ""
    latex: str = ""
    source: str = ""
    #: What the symbols of `latex` mean, beyond those in `Model.symbols`. The keys are LaTeX.
    symbols: Mapping[str, str] = Record({})
    #: Keys into the bibliography. A paper's own family does not repeat that paper's.
    references: Sequence[str] = ()
    #: A closed form has a condition on its witness that is checked in polynomial time, and that is
    #: not validity under another name. A shape holds every valid row that has some pattern.
    kind: Literal["closed-form", "shape"] = "closed-form"
    #: The side on which the family is usually written.
    sense: Literal["<=", ">="] = "<="
    #: The witness's keys, each with its shape (see `facetlab.core.witness`).
    shape: Mapping[str, Shape] = Record({})
    #: Whether these are the variables' bounds, which no derivation may start from.
    trivial: bool = False
    #: False if the family is infinite, so that its generator lists only some of its facets.
    lists_every_facet: bool = True
    #: How `cuts` finds members: by a routine that misses no violation, by one that may, or by
    #: listing as many as its budget allows.
    separation: Literal["exact", "heuristic", "listed"] = "listed"

    def __init_subclass__(cls) -> None:
        hooks.check_class(cls, Family, hooks.FAMILY_HOOKS, ("name", "formula", "latex", "source"))

    def witnesses(self, instance: Instance) -> Iterable[Witness]:
        """Yield a witness for every member, in a fixed order."""
        raise InputError(f"The family {self.name} does not define witnesses(self, instance).")

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        """Return the inequality of a witness."""
        raise InputError(f"The family {self.name} does not define inequality(self, ...).")

    def admits(self, instance: Instance, witness: Witness) -> bool:
        """Say whether a witness meets the family's conditions."""
        wanted = witnesses.frozen(self.shape, witness)
        return any(witnesses.frozen(self.shape, w) == wanted for w in self.witnesses(instance))

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness] | None:
        """Yield witnesses that may give the facet; wrong guesses are filtered out.

        The search must be exhaustive: if any member defines the facet, one is yielded. It calls
        `budget.spend` as it goes, and raises `SearchCut` if it cannot tell. None, the default,
        has the facet looked up among the generated members.
        """
        return None

    def separate(self, instance: Instance, point: Sequence[Number | float]) -> Member | None:
        """Return a member that a fractional point violates, or None if there is none.

        The answer is exact. It raises `SearchCut` if it finds none and the family may have one.
        """
        numbers = [rational(value) for value in point]
        _check_length(instance, len(numbers))
        return self.most_violated(instance, numbers)

    @property
    def has_routine(self) -> bool:
        """Whether `separate` has a routine of its own, and need not list the members."""
        own = type(self)
        return own.separate is not Family.separate or own.most_violated is not Family.most_violated

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        """Answer `separate` for a checked, exact point.

        The default tries `cuts` if the family has a routine for them, and then the first members.
        """
        limit = DEFAULT_BUDGET
        if self.separation != "listed":
            if (found := most_violated(self.cuts(instance, point), point)) is not None:
                return found
            # Such a family is large, and its generator may search long between two members.
            if len(point) > _MOST_LISTED_VARIABLES:
                raise SearchCut(
                    f"No violated member of {self.name} was found, but there may be one."
                )
            limit = _MOST_LISTED
        members = self.generate(instance)
        worst = most_violated(islice(members, limit), point)
        if worst is None and (not self.lists_every_facet or next(members, None) is not None):
            raise SearchCut(f"No listed member of {self.name} is violated, but there are others.")
        return worst

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterable[Witness] | None:
        """Yield witnesses of members that a solver's point may violate, about `limit` at most.

        This is the fast routine behind `cuts`, which checks each witness and ranks the members.
        None, the default, has the first members listed.
        """
        return None

    def cuts(
        self,
        instance: Instance,
        point: Iterable[Number | float],
        *,
        limit: int = 50,
        budget: int = DEFAULT_BUDGET,
    ) -> list[Member]:
        """Return up to `limit` members that a floating-point point violates, the worst first.

        Each is rebuilt from its witness in integers, so it is valid whatever the floats did. An
        empty list proves nothing: `separate` gives exact answers.
        """
        values = np.array(point if isinstance(point, np.ndarray) else list(point), dtype=float)
        _check_length(instance, len(values))
        found: dict[Inequality, tuple[float, Member]] = {}
        with suppress(SearchCut):
            guesses = self.cut_candidates(instance, values, limit, Budget(budget))
            if guesses is None:
                members: Iterable[Member] = islice(self.generate(instance), budget)
            else:
                members = (self._built(instance, guess) for guess in guesses)
            for member in members:
                row = member.inequality
                excess = float(np.dot(row.coefficients, values)) - row.rhs
                if excess <= TOLERANCE or row in found:
                    continue
                if guesses is None or self.admits(instance, member.numbered_witness):
                    found[row] = excess, member
        return [member for _, member in nlargest(limit, found.values(), key=itemgetter(0))]

    def generate(self, instance: Instance) -> Iterator[Member]:
        """Yield every member."""
        return (self._built(instance, witness) for witness in self.witnesses(instance))

    def member(self, instance: Instance, witness: Witness) -> Member:
        """Return the member of a witness, which must meet the family's conditions."""
        if not self.admits(instance, witnesses.frozen(self.shape, witness)):
            raise InputError(f"{dict(witness)} is no witness of the family {self.name}.")
        return self._built(instance, witness)

    def recognise(self, facet: Facet, budget: Budget) -> Member | None:
        """Return a member that defines the facet, or None; raise `SearchCut` if undecided."""
        instance = facet.instance
        guesses = self.candidates(facet, budget)
        if guesses is None:
            table = facet.polytope.cached((self, budget.steps), lambda: _Table(self, facet, budget))
            witness = table.find(facet.inequality)
            return None if witness is None else self._built(instance, witness)
        for guess in guesses:
            member = self._built(instance, guess)
            if facet.is_defined_by(member.inequality) and self.admits(
                instance, member.numbered_witness
            ):
                return member
        return None

    def _built(self, instance: Instance, witness: Witness) -> Member:
        witness = witnesses.frozen(self.shape, witness)
        return Member(self, instance, witness, self.inequality(instance, witness))

    def __repr__(self) -> str:
        return f"<family {self.name}>"


class _Table:
    """A family's first members by normal form, generated only as far as look-ups need."""

    def __init__(self, family: Family, facet: Facet, budget: Budget) -> None:
        instance, normal_form = facet.instance, facet.polytope.points.normal_form
        self._rest = (
            (normal_form(family.inequality(instance, witness)), witness)
            for witness in family.witnesses(instance)
        )
        self._budget = Budget(budget.steps)
        self._found: dict[Inequality, Witness] = {}
        self._ended = False
        self._broken = False

    def find(self, facet: Inequality) -> Witness | None:
        while facet not in self._found and not self._ended:
            # A generator that was interrupted looks exhausted, which must not read as "no member".
            if self._broken:
                raise SearchCut("The family's generator was interrupted.")
            self._budget.spend()
            self._broken = True
            entry = next(self._rest, None)
            self._broken = False
            if entry is None:
                self._ended = True
            else:
                self._found.setdefault(*entry)
        return self._found.get(facet)
