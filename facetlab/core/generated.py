"""A family from nothing but a generator."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Literal

from facetlab.core import hooks, notation
from facetlab.core.family import Budget, Family, Member
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet, Polytope
from facetlab.core.witness import Shape, Witness, frozen
from facetlab.errors import InputError
from facetlab.geometry.rows import Inequality
from facetlab.runtime import notes

Generator = Callable[[Instance], Iterable[Inequality | tuple[Inequality, Witness]]]

_BLOCK = 512


class GeneratedFamily(Family):
    """What the `family` decorator makes. It checks what a generator's author could get wrong."""

    def __init__(self, generator: Generator, shape: Mapping[str, Shape] | None) -> None:
        self._generator: Generator = hooks.checked(generator, hooks.GENERATOR, is_method=False)
        self._numbered = shape is None
        self.shape = Record({"member": "value"} if shape is None else shape)

    def generate(self, instance: Instance) -> Iterator[Member]:
        for number, entry in enumerate(self._generator(instance), start=1):
            pair = (entry, {"member": number}) if self._numbered else entry
            if not (isinstance(pair, tuple) and len(pair) == 2 and isinstance(pair[0], Inequality)):
                raise InputError(
                    f"The family {self.name} yields {entry!r}; expected an inequality, and "
                    "beside it a witness exactly if the family declares a shape."
                )
            try:
                witness = frozen(self.shape, pair[1])
            except InputError as error:
                cause = str(error)
                raise InputError(
                    f"In the family {self.name}, {cause[0].lower()}{cause[1:]}"
                ) from None
            yield Member(self, instance, witness, pair[0])

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return (member.numbered_witness for member in self.generate(instance))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        wanted = frozen(self.shape, witness)
        for member in self.generate(instance):
            if member.numbered_witness == wanted:
                return member.inequality
        raise InputError(f"{dict(witness)} is no witness of the family {self.name}.")

    def recognise(self, facet: Facet, budget: Budget) -> Member | None:
        polytope = facet.polytope
        table, listed = polytope.cached((self, budget.steps), lambda: self._table(polytope, budget))
        if facet.inequality not in table:
            budget.spend(listed)
        return table.get(facet.inequality)

    def _table(self, polytope: Polytope, budget: Budget) -> tuple[dict[Inequality, Member], int]:
        """Return the members by normal form, and how many were listed: one too many if cut."""
        members = list(islice(self.generate(polytope.instance), budget.steps + 1))
        table: dict[Inequality, Member] = {}
        self._check_witnesses(polytope, members)
        for member in members:
            table.setdefault(polytope.points.normal_form(member.inequality), member)
        if polytope.holds_points:
            self._check_validity(polytope, list(table.values()))
            if len(members) <= budget.steps:
                self._check_symmetry(polytope, table)
        return table, len(members)

    def _check_witnesses(self, polytope: Polytope, members: list[Member]) -> None:
        """Warn of a witness with two rows: an audit rebuilds only the first."""
        rows: dict[str, Inequality] = {}
        for member in () if self._numbered else members:
            first = rows.setdefault(repr(member.numbered_witness), member.inequality)
            if first != member.inequality:
                notes.tell(
                    f"The family {self.name} gives one witness to {_text(first, polytope)} and "
                    f"{_text(member.inequality, polytope)}; a certificate needs one for each."
                )
                return

    def _check_validity(self, polytope: Polytope, members: list[Member]) -> None:
        for start in range(0, len(members), _BLOCK):
            block = members[start : start + _BLOCK]
            slacks = polytope.points.slack_matrix([member.inequality for member in block])
            for member, own in zip(block, slacks, strict=True):
                if (own < 0).any():
                    raise InputError(
                        f"The family {self.name} yields {_text(member.inequality, polytope)}, "
                        f"which the point {polytope.points.violator(member.inequality)} violates."
                    )

    def _check_symmetry(self, polytope: Polytope, table: dict[Inequality, Member]) -> None:
        """Refuse a family that has only part of an orbit, since one facet speaks for all."""
        points = polytope.points
        for permutation in polytope.group.on_variables:
            for member in table.values():
                image = member.inequality.permuted(permutation)
                if points.normal_form(image) not in table and points.is_facet(image):
                    raise InputError(
                        f"The family {self.name} yields {_text(member.inequality, polytope)} but "
                        f"not its image {_text(image, polytope)} under a symmetry of the instance."
                    )


def _text(row: Inequality, polytope: Polytope) -> str:
    return notation.written(row, polytope.instance.variable_names)


def family(
    name: str,
    *,
    formula: str = "",
    latex: str = "",
    source: str = "",
    sense: Literal["<=", ">="] = "<=",
    shape: Mapping[str, Shape] | None = None,
) -> Callable[[Generator], Family]:
    """Turn a generator of an instance's inequalities into a family.

    With a `shape`, it yields pairs of an inequality and its witness, and each member has a
    witness of its own. Without one, a member's witness is its place in the generator's order.

    >>> @family("edge", formula="y[u] + y[v] <= 1", shape={"edge": "edge"})
    ... def edge(instance):
    ...     for u, v in instance.edges:
    ...         yield instance.inequality({u: 1, v: 1}, "<=", 1), {"edge": (u, v)}
    >>> edge
    <family edge>
    """
    if not isinstance(name, str):
        raise InputError('A family needs a name, as in @family("clique").')
    if sense not in ("<=", ">="):
        raise InputError(f"The family {name} has the sense {sense!r}; it must be '<=' or '>='.")
    if not isinstance(shape, Mapping | None):
        raise InputError(
            f"The family {name} has the shape {shape!r}; expected a dict, as in {{'S': 'nodes'}}."
        )
    if not all(isinstance(text, str) for text in (formula, latex, source)):
        raise InputError(f"The formula, latex and source of the family {name} must be strings.")

    def decorate(generator: Generator) -> Family:
        made = GeneratedFamily(generator, shape)
        made.name, made.formula, made.latex = name, formula, latex
        made.source, made.sense, made.__doc__ = source, sense, generator.__doc__
        return made

    return decorate
