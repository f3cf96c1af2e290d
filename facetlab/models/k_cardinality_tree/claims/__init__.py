"""The paper's statements, in its order."""

from facetlab.claims import stated_in

from . import appendix, complexity, equivalence, facets, formulation
from .settings import large_complete

__all__ = ["CLAIMS", "large_complete"]

CLAIMS = stated_in(complexity, formulation, facets, equivalence, appendix)
