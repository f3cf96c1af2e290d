"""The paper's statements, in its order."""

from facetlab.claims import stated_in
from facetlab.models.k_cardinality_tree.claims import (
    appendix,
    complexity,
    equivalence,
    facets,
    formulation,
)
from facetlab.models.k_cardinality_tree.claims.settings import large_complete

__all__ = ["CLAIMS", "large_complete"]

CLAIMS = stated_in(complexity, formulation, facets, equivalence, appendix)
