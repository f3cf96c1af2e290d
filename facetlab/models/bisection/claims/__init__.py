"""Every statement of the paper, in its order. The paper's y is x here, and its y₀ is w."""

from facetlab.models.bisection.claims import (
    capacity_reduction,
    formulation,
    knapsack_trees,
    stars,
    tree_facets,
    walks,
)
from facetlab.models.bisection.claims.settings import STRICT, large, large_trees, unit, weighted

__all__ = ["CLAIMS", "STRICT", "large", "large_trees", "unit", "weighted"]

CLAIMS = (
    *formulation.CLAIMS,
    *knapsack_trees.CLAIMS,
    *tree_facets.CLAIMS,
    *walks.CLAIMS,
    *capacity_reduction.CLAIMS,
    *stars.CLAIMS,
    capacity_reduction.EXAMPLE_49,
)
