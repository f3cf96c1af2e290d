"""The paper's families.

The polytope is full-dimensional (Proposition 1), so a facet has one row, and each recogniser
reads its witness off the coefficients.
"""

from facetlab.core import Bounds

from .nodes import Clique, Indegree, Separator

__all__ = ["FAMILIES", "Indegree", "Separator"]

FAMILIES = (Bounds("y", source="Proposition 1"), Clique(), Separator(), Indegree())
