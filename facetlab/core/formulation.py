"""An integer program whose solutions, projected, are a model's points."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from heapq import nlargest
from itertools import islice
from operator import itemgetter
from typing import Literal, NamedTuple, Self

import numpy as np

from facetlab.core import witness as witnesses
from facetlab.core.family import DEFAULT_BUDGET, TOLERANCE, Family, Floats, Member, SearchCut
from facetlab.core.instance import Instance, RowTerms
from facetlab.core.witness import Witness
from facetlab.errors import InputError
from facetlab.geometry.numbers import rational
from facetlab.geometry.program import Column
from facetlab.geometry.rows import Equation, Inequality, Number, Row, Vector, exact, primitive
from facetlab.wording import suggestion

Sense = Literal["<=", ">=", "="]
Bound = Number | float | None

_LISTED_ENTRIES = 2_000_000


class SparseRow(NamedTuple):
    """``Σ coefficients[i] · x[columns[i]] ≤ rhs``, or ``=``, in coprime integers.

    >>> SparseRow.of([(3, 2), (0, -4), (3, 0)], ">=", 6)
    SparseRow(columns=(0, 3), coefficients=(2, -1), rhs=-3, is_equation=False)
    """

    columns: tuple[int, ...]
    coefficients: tuple[int, ...]
    rhs: int
    is_equation: bool = False

    @classmethod
    def of(cls, terms: Iterable[tuple[int, Number]], sense: Sense, rhs: Number) -> Self:
        """Return a row from (column, coefficient) pairs. Terms with the same column add up."""
        if sense not in ("<=", ">=", "=", "=="):
            raise InputError(f"The sense is {sense!r}; it must be '<=', '>=' or '='.")
        sums: dict[int, Number] = {}
        for column, value in terms:
            sums[column] = sums.get(column, 0) + value
        columns = sorted(column for column, value in sums.items() if value)
        numbers = primitive([*map(sums.__getitem__, columns), rhs])
        if sense == ">=":
            numbers = tuple([-number for number in numbers])
        return cls(tuple(columns), numbers[:-1], numbers[-1], sense not in ("<=", ">="))

    @classmethod
    def from_dense(cls, row: Row) -> Self:
        """Return an inequality or an equation on the first columns."""
        columns = tuple([j for j, a in enumerate(row.coefficients) if a])
        values = tuple([row.coefficients[j] for j in columns])
        return cls(columns, values, row.rhs, isinstance(row, Equation))

    @property
    def terms(self) -> Iterator[tuple[int, int]]:
        """The (column, coefficient) pairs."""
        return zip(self.columns, self.coefficients, strict=True)

    def dense(self, width: int) -> Inequality | Equation:
        """Return the row with a coefficient for each of so many columns."""
        coefficients = [0] * width
        for column, value in self.terms:
            coefficients[column] = value
        return (Equation if self.is_equation else Inequality)(coefficients, self.rhs)

    def excess(self, point: Sequence[float]) -> float:
        """Return the left side less the right side, at a solver's point."""
        return sum([a * point[j] for j, a in self.terms]) - self.rhs

    def holds(self, point: Sequence[Number]) -> bool:
        """Say whether an exact point satisfies the row."""
        left = sum([a * point[j] for j, a in self.terms])
        return left == self.rhs if self.is_equation else left <= self.rhs


class Cut(NamedTuple):
    """A lazy row. `Formulation.rebuild` makes it again from the name and the JSON witness."""

    name: str
    witness: Witness
    row: SparseRow


class LazyRows:
    """Inequalities on any columns of a formulation, too many to write down."""

    name: str

    def witnesses(self, point: Floats, limit: int) -> Iterable[Witness]:
        """Yield JSON witnesses of rows that a point may violate, about `limit` at most.

        If the point has integers where it must, satisfies the formulation's written rows and
        violates one of these, then a violated one must be among them.
        """
        raise NotImplementedError

    def row(self, witness: Witness) -> SparseRow:
        """Return a witness's row. Raise `InputError` unless the witness meets the conditions."""
        raise NotImplementedError

    def cuts(self, point: Floats, limit: int, *, thorough: bool = False) -> list[Cut]:
        """Return violated rows, the worst first. `thorough` is set at an integer point."""
        values, found = point.tolist(), {}
        for witness in self.witnesses(point, limit):
            row = self.row(witness)
            if (excess := row.excess(values)) > TOLERANCE:
                found[row] = excess, Cut(self.name, witness, row)
        return [cut for _, cut in nlargest(limit, found.values(), key=itemgetter(0))]


class FamilyRows(LazyRows):
    """A family's members, as rows on the instance's variables."""

    def __init__(self, family: Family, instance: Instance) -> None:
        self.name, self.family, self.instance = family.name, family, instance

    def row(self, witness: Witness) -> SparseRow:
        numbered = witnesses.from_json(self.family.shape, witness, self.instance)
        return SparseRow.from_dense(self.family.member(self.instance, numbered).inequality)

    def cuts(self, point: Floats, limit: int, *, thorough: bool = False) -> list[Cut]:
        family, own = self.family, point[: len(self.instance.variables)]
        if type(family).cut_candidates is not Family.cut_candidates:
            members = family.cuts(self.instance, own, limit=limit)
        elif family.has_routine:
            members, thorough = self._separated(own, may_miss=not thorough), False
        else:
            members = self._listing.violated(own, limit)
            thorough &= not self._listing.is_complete
        # A float search may miss a violated member, which at an integer point would be an error.
        if thorough and not members:
            members = self._separated(own, may_miss=False)
        return [
            Cut(self.name, member.to_json()["witness"], SparseRow.from_dense(member.inequality))
            for member in members
        ]

    def _separated(self, point: Floats, *, may_miss: bool) -> list[Member]:
        near = [exact(Fraction(value).limit_denominator(10**6)) for value in point.tolist()]
        try:
            member = self.family.separate(self.instance, near)
        except SearchCut:
            if may_miss:
                return []
            raise
        return [] if member is None or member.inequality.slack(near) > -TOLERANCE else [member]

    @cached_property
    def _listing(self) -> _FirstMembers:
        return _FirstMembers(self.family, self.instance)


class _FirstMembers:
    """The first members of a family without a routine, listed once for all rounds of cuts."""

    def __init__(self, family: Family, instance: Instance) -> None:
        width = len(instance.variables)
        most = min(DEFAULT_BUDGET, _LISTED_ENTRIES // (width + 1))
        self._members = list(islice(family.generate(instance), most))
        self.is_complete = len(self._members) < most
        rows = [(*m.inequality.coefficients, -m.inequality.rhs) for m in self._members]
        self._matrix = np.array(rows, dtype=float).reshape(-1, width + 1)

    def violated(self, point: Floats, limit: int) -> list[Member]:
        excess = self._matrix @ np.append(point, 1)
        found = np.flatnonzero(excess > TOLERANCE)
        return [self._members[i] for i in found[np.argsort(-excess[found], kind="stable")[:limit]]]


class Presolved(NamedTuple):
    """A problem with the same optimum: the most of ``gains·x + offset`` over a formulation.

    `restore` turns each of its points into a point of the original that is at least as good.
    """

    formulation: Formulation
    gains: Sequence[Number]
    offset: Number
    restore: Callable[[Vector], Vector]


class Formulation:
    """An integer program for an instance, which `Model.formulation` returns.

    Its first columns are the instance's variables, each 0 or 1 until `set_bounds` says otherwise.
    Its solutions, without the extra variables, must be exactly the model's points.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> program = Formulation(path)
    >>> program.add_row({0: 1, 2: 1, 1: -1}, "<=", 1)
    >>> program.add_lazy("separator")
    >>> program
    <formulation with 3 variables, 1 row and lazy rows: separator>
    """

    #: True if the rows define the points, so that the model's `is_feasible` has nothing to add.
    is_definition = False
    #: True if the lazy rows and `heuristic` leave a solver's general-purpose ones little to do.
    is_tight = False
    #: Builds a larger formulation with a better bound, for a search that does not end soon.
    stronger: Callable[[], Formulation] | None = None

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        #: How many of the columns are the instance's variables.
        self.size = len(instance.variables)
        self.columns = [Column(name, 0, 1, True) for name in instance.variable_names]
        self.rows: list[SparseRow] = []
        #: The lazy rows without which there would be other solutions, and those that only cut.
        self.lazy: list[LazyRows] = []
        self.cutting: list[LazyRows] = []
        self._extra: dict[Hashable, int] = {}

    def column(self, key: Hashable) -> int:
        """Return the position of an extra variable, or of one of the instance's, by its key."""
        if isinstance(key, Hashable) and key in self._extra:
            return self._extra[key]
        return self.instance.column(key)

    def set_bounds(
        self, key: Hashable, lower: Bound, upper: Bound, *, integer: bool = True
    ) -> None:
        """Give a variable other bounds. None is no bound."""
        column = self.column(key)
        self.columns[column] = _column(self.columns[column].name, lower, upper, integer)

    def add_variable(
        self,
        key: Hashable,
        lower: Bound = 0,
        upper: Bound = 1,
        *,
        integer: bool = False,
    ) -> int:
        """Add an extra variable with a key such as ``("flow", u, v)``, and return its position."""
        if key in self._extra or key in self.instance.columns:
            raise InputError(f"The formulation already has a variable for {key!r}.")
        parts = key if isinstance(key, tuple) and key else (key,)
        name = f"{parts[0]}[{','.join(map(str, parts[1:]))}]" if parts[1:] else str(parts[0])
        self._extra[key] = len(self.columns)
        self.columns.append(_column(name, lower, upper, integer))
        return len(self.columns) - 1

    def add_row(self, terms: RowTerms, sense: Sense, rhs: Number | float) -> None:
        """Add a row, from coefficients by key as for `Instance.inequality`."""
        pairs = terms.items() if isinstance(terms, Mapping) else terms
        numbered = [(self.column(key), rational(value)) for key, value in pairs]
        self.rows.append(SparseRow.of(numbered, sense, rational(rhs)))

    def add_family(self, family: Family | str) -> None:
        """Write down every member of a small family."""
        members = self._family(family).generate(self.instance)
        self.rows += [SparseRow.from_dense(member.inequality) for member in members]

    def add_lazy(self, rows: Family | LazyRows | str, *, needed: bool = True) -> None:
        """Add a family whose members enter once they are violated.

        Set `needed` to False if it cuts off fractional points only.
        """
        if not isinstance(rows, LazyRows):
            rows = FamilyRows(self._family(rows), self.instance)
        if any(rows.name == other.name for other in (*self.lazy, *self.cutting)):
            raise InputError(f"The formulation already has lazy rows called '{rows.name}'.")
        (self.lazy if needed else self.cutting).append(rows)

    def _family(self, family: Family | str) -> Family:
        return family if isinstance(family, Family) else self.instance.model.family(family)

    def is_integral(self, point: Floats) -> bool:
        """Say whether a solver's point is near an integer in every integer column."""
        values = point[[column.integer for column in self.columns]]
        return bool((np.abs(values - np.rint(values)) <= TOLERANCE).all())

    def violated(self, point: Iterable[Number | float], *, limit: int = 50) -> list[Cut]:
        """Return lazy rows that a point on all columns violates, up to `limit` of each kind.

        At an integer point that satisfies the written rows, none means that it is a solution.
        """
        values = np.array(point if isinstance(point, np.ndarray) else list(point), dtype=float)
        found = [cut for rows in (*self.lazy, *self.cutting) for cut in rows.cuts(values, limit)]
        if found or not self.is_integral(values):
            return found
        return [cut for rows in self.lazy for cut in rows.cuts(values, limit, thorough=True)]

    def rebuild(self, name: str, witness: Witness) -> SparseRow:
        """Return the lazy row, or the member of a family of the model, that a witness gives.

        It raises `InputError` if the witness does not meet the conditions.
        """
        model = self.instance.model
        known: dict[str, LazyRows] = {
            f.name: FamilyRows(f, self.instance) for f in (*model.families, *model.added_families)
        }
        known |= {rows.name: rows for rows in (*self.lazy, *self.cutting)}
        if not isinstance(name, str) or name not in known:
            hint = suggestion(str(name), known)
            raise InputError(f"The formulation has no lazy rows called {name!r}; {hint}")
        try:
            return known[name].row(witness)
        except InputError:
            raise
        except (TypeError, ValueError, LookupError, AttributeError):
            raise InputError(f"{witness!r} is no witness of the lazy rows '{name}'.") from None

    def satisfies(self, point: Sequence[Number]) -> bool:
        """Say whether an exact point on all columns keeps the bounds and the written rows."""
        return all(
            (lower is None or lower <= value)
            and (upper is None or value <= upper)
            and (not integer or value.denominator == 1)
            for (_, lower, upper, integer), value in zip(self.columns, point, strict=True)
        ) and all(row.holds(point) for row in self.rows)

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterable[Sequence[int]]:
        """Yield points of the model with a large ``gains·x``; each is checked before it counts.

        `guide` is None at first, and later the relaxation's optimum on all columns.
        """
        return ()

    def reduced(self, gains: Sequence[Number]) -> Presolved | None:
        """Return an easier problem with the same maximum of ``gains·x``, if there is one."""
        return None

    def plain(self) -> Formulation:
        """Return the formulation against which the model's families are tried as cuts."""
        return self

    def __repr__(self) -> str:
        names = ", ".join(rows.name for rows in (*self.lazy, *self.cutting))
        rows = f"{len(self.rows)} row{'s' * (len(self.rows) != 1)}"
        lazy = f"lazy rows: {names}" if names else "no lazy rows"
        return f"<formulation with {len(self.columns)} variables, {rows} and {lazy}>"


def _column(name: str, lower: Bound, upper: Bound, integer: bool) -> Column:
    low, high = (
        None if bound is None or bound == infinite else rational(bound)
        for bound, infinite in ((lower, -np.inf), (upper, np.inf))
    )
    return Column(name, low, high, integer)
