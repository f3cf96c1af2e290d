"""An integer program as a model, so that all that a graph's model gets applies to it."""

from collections.abc import Hashable, Iterator, Sequence

from facetlab.core.file_models.base import FileInstance, FileModel
from facetlab.core.file_models.families import (
    RowCombination,
    families_of,
    family_name,
    restricted,
)
from facetlab.core.file_models.formulation import ProgramFormulation
from facetlab.core.instance import Instance
from facetlab.core.projection import Projection
from facetlab.core.symmetry import Group
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.program import Program
from facetlab.geometry.rows import Equation, Number, Vector
from facetlab.json_types import JsonObject
from facetlab.wording import count


class IntegerProgram(FileModel):
    """The hull of one program's solutions in the kept variables. It may be mixed, and unbounded."""

    name = "integer-program"
    description = "the solutions of an integer program"

    def __init__(self, program: Program, kept: Sequence[int], notes: Sequence[str] = ()) -> None:
        self.program, self.kept, self.notes = program, tuple(kept), tuple(notes)
        self._solutions = Projection(program, self.kept)
        self.summary = f"integer program with {count(len(program.constraints), 'row')}"
        self.families = families_of(program, self.kept)
        self.base = [f.name for f in self.families if not isinstance(f, RowCombination)]

    def content(self) -> Hashable:
        return self.program, self.kept

    def is_feasible(self, instance: Instance, point: Sequence[Number]) -> bool:
        return self._solutions.contains(point)

    def points(self, instance: Instance) -> Iterator[Vector]:
        return self._solutions.points()

    def rays(self, instance: Instance) -> list[Vector]:
        return self._solutions.rays()

    def formulation(self, instance: Instance) -> ProgramFormulation:
        return ProgramFormulation(instance, self.program, self.kept)

    def equations(self, instance: Instance) -> list[Equation]:
        rows = (restricted(row, self.kept) for _, row in self.program.constraints)
        return [row for row in rows if isinstance(row, Equation)]

    def symmetries(self, instance: Instance) -> Group:
        """Return the permutations of the variables that keep the bounds, and each row's family."""
        lines = [
            (
                (family_name(name), isinstance(row, Equation), half.rhs),
                [(j, a) for j, a in enumerate(half.coefficients) if a],
            )
            for name, row in self.program.constraints
            for half in (row.halves() if isinstance(row, Equation) else [row])
        ]
        columns = [column[1:] for column in self.program.columns]
        return self.group_of(instance, "the formulation's symmetries", columns, lines, self.kept)

    def written(self) -> JsonObject:
        """Return the variables with their bounds, the rows and the projection."""
        program = self.program
        return {
            "variables": [
                {
                    "name": name,
                    "lower": None if lower is None else number_to_json(lower),
                    "upper": None if upper is None else number_to_json(upper),
                    "integer": integer,
                }
                for name, lower, upper, integer in program.columns
            ],
            "rows": [
                {
                    "name": name,
                    "terms": {
                        v: a for v, a in zip(program.names, row.coefficients, strict=True) if a
                    },
                    "relation": "=" if isinstance(row, Equation) else "<=",
                    "rhs": row.rhs,
                }
                for name, row in program.constraints
            ],
            "project": [program.names[j] for j in self.kept],
        }


def program_instance(
    program: Program, kept: Sequence[int], *, notes: Sequence[str] = ()
) -> FileInstance:
    """Return the instance whose points are a program's solutions in the kept variables."""
    return IntegerProgram(program, kept, notes).instance_on(program.names[j] for j in kept)
