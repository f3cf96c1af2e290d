"""Every statement of the paper, in its order. The paper's y is x here, and its y₀ is w."""

from facetlab.claims import stated_in

from . import capacity_reduction, formulation, knapsack_trees, stars, tree_facets, walks
from .settings import STRICT, large, large_trees, unit, weighted

__all__ = ["CLAIMS", "STRICT", "large", "large_trees", "unit", "weighted"]

CLAIMS = stated_in(formulation, knapsack_trees, tree_facets, walks, capacity_reduction, stars)
