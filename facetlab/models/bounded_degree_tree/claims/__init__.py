"""The paper's statements, first page to last, each with a check."""

from facetlab.claims import Claim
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

CLAIMS: tuple[Claim, ...] = (
    *formulation.CLAIMS,
    *new_inequalities.CLAIMS,
    *trees.CLAIMS,
    *cycles.CLAIMS,
    *decomposition.CLAIMS,
    *packing.CLAIMS,
)
