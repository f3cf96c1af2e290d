"""The paper's statements, first page to last, each with a check."""

from facetlab.claims import stated_in
from facetlab.models.bounded_degree_tree.claims import (
    cycles,
    decomposition,
    formulation,
    new_inequalities,
    packing,
    trees,
)
from facetlab.models.bounded_degree_tree.claims.settings import (
    assumption_holds,
    capacities,
    sampled,
    swept,
)

__all__ = ["CLAIMS", "assumption_holds", "capacities", "sampled", "swept"]

CLAIMS = stated_in(formulation, new_inequalities, trees, cycles, decomposition, packing)
