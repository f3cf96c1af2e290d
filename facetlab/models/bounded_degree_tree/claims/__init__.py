"""The paper's statements, first page to last, each with a check."""

from facetlab.claims import stated_in

from . import cycles, decomposition, formulation, new_inequalities, packing, trees
from .settings import assumption_holds, capacities, sampled, swept

__all__ = ["CLAIMS", "assumption_holds", "capacities", "sampled", "swept"]

CLAIMS = stated_in(formulation, new_inequalities, trees, cycles, decomposition, packing)
