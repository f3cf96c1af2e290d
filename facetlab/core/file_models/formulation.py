"""A program is its own formulation."""

from collections.abc import Sequence

from facetlab.core.formulation import Formulation, SparseRow
from facetlab.core.instance import Instance
from facetlab.geometry.program import Program


class ProgramFormulation(Formulation):
    """The kept variables in their order, and then those that are projected away."""

    is_definition = True

    def __init__(self, instance: Instance, program: Program, kept: Sequence[int]) -> None:
        super().__init__(instance)
        order = [*kept, *sorted(set(range(len(program.columns))).difference(kept))]
        position = {j: i for i, j in enumerate(order)}
        self.columns = [program.columns[j] for j in order]
        for _, dense in program.constraints:
            row = SparseRow.from_dense(dense)
            terms = [(position[j], a) for j, a in row.terms]
            self.rows.append(SparseRow.of(terms, "=" if row.is_equation else "<=", row.rhs))
