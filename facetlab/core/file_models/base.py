"""What a program and a list of points share: named variables, and families that users attach."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

from facetlab.core.family import Family
from facetlab.core.file_models.symmetry import TRIVIAL, Line, matrix_group
from facetlab.core.instance import INSTANCE_VERSION, Instance
from facetlab.core.labels import Labels
from facetlab.core.model import Model
from facetlab.core.structure import IndexSet, Structure
from facetlab.core.symmetry import Group
from facetlab.core.variables import Key, Variable
from facetlab.errors import InputError
from facetlab.json_types import JsonObject
from facetlab.wording import suggestion

#: A larger family is not listed to see which symmetries keep it.
_MOST_MEMBERS = 20_000


class FileModel(Model):
    """The model of one file. It has one instance, whose variables have the file's names."""

    structure = (IndexSet("variables"),)
    #: The user's own families, which count like the file's.
    attached: tuple[Family, ...] = ()
    notes: tuple[str, ...] = ()
    #: What the file holds, in a few words.
    summary: str

    def content(self) -> Hashable:
        """Return what tells this file's polyhedron from another's."""
        raise NotImplementedError

    def written(self) -> JsonObject:
        """Return the keys of the instance's JSON that hold the file."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FileModel) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> Hashable:
        return self.name, self.content(), self.attached, tuple(self.added_families)

    def variables(self, instance: Instance) -> list[Variable]:
        return instance.variables_over("", "variables")

    def broken_assumptions(self, instance: Instance) -> Sequence[str]:
        return self.notes

    def attaching(self, families: Iterable[Family]) -> Self:
        """Return a copy of the model that counts these families after the file's own."""
        given = (families,) if isinstance(families, Family) else tuple(families)
        self.with_families(*given)  # It refuses what is no family, and a name that is taken.
        wider = copy(self)
        wider.families, wider.attached = (*self.families, *given), (*self.attached, *given)
        return wider

    def group_of(
        self,
        instance: Instance,
        name: str,
        columns: Sequence[Hashable],
        lines: Iterable[Line],
        kept: Sequence[int],
    ) -> Group:
        """Return the file's symmetries that also keep each of the user's families.

        One facet of an orbit speaks for all, and a family by names need not be symmetric.
        """
        own = [*self.attached, *self.added_families]
        members: list[Line] = []
        for family in own:
            listed = list(islice(family.generate(instance), _MOST_MEMBERS + 1))
            if len(listed) > _MOST_MEMBERS or not family.lists_every_facet:
                return TRIVIAL
            members += [
                (("member", family.name, row.rhs), _terms(kept, row.coefficients))
                for row in (member.inequality for member in listed)
            ]
        name += " that keep your families" * bool(own)
        return matrix_group(name, columns, [*lines, *members], kept)

    def instance_on(self, names: Iterable[str]) -> "FileInstance":
        """Return the one instance."""
        return FileInstance(self, Structure(self.parts, (Labels(names, "variables"),)), ())


def _terms(columns: Sequence[int], numbers: Sequence[int]) -> Iterator[tuple[int, int]]:
    return ((j, a) for j, a in zip(columns, numbers, strict=True) if a)


@dataclass(frozen=True, repr=False)
class FileInstance(Instance):
    """The instance of a file. Its JSON carries the whole file, and a variable's key is its name."""

    model: FileModel

    @cached_property
    def variable_names(self) -> tuple[str, ...]:
        """The user's own names."""
        return self.labels.names

    @cached_property
    def _columns(self) -> dict[Key, int]:
        found: dict[Key, int] = {}
        for column, name in enumerate(self.variable_names):
            # The variable x[1,a] also has the key ("x", 1, "a"), as in any other model.
            if parts := re.fullmatch(r"([^[(]+)[\[(](.+)[\])]", name):
                words = (int(w) if re.fullmatch(r"\d{1,18}", w) else w for w in parts[2].split(","))
                found[parts[1], *words] = column
            found |= {name: column, self.variables[column]: column, column: column}
        return found

    def column(self, key: Key) -> int:
        if isinstance(key, str) and key not in self._columns:
            hint = suggestion(key, self.variable_names)
            raise InputError(f"The file has no variable '{key}'; {hint}")
        return super().column(key)

    def with_families(self, families: Iterable[Family]) -> Self:
        """Return the instance with the user's families among those that count."""
        return replace(self, model=self.model.attaching(families))

    def to_json(self) -> JsonObject:
        """Return the file's content, and its objective."""
        objective: JsonObject = {"objective": self.objective.to_json()} if self.objective else {}
        head: JsonObject = {"version": INSTANCE_VERSION, "model": self.model.name}
        return head | self.model.written() | objective

    def __repr__(self) -> str:
        return f"<{self.model.summary} on {len(self.variable_names)} variables>"
