"""The paper's inequalities. Its facet theorems assume a complete graph and 3 ≤ k ≤ n − 2."""

from facetlab.models.k_cardinality_tree.families.local import Degree, Trivial
from facetlab.models.k_cardinality_tree.families.subtours import (
    GeneralisedSubtour,
    LargeSubtour,
    TwoNodeCut,
)

FAMILIES = (Trivial(), GeneralisedSubtour(), LargeSubtour(), Degree(), TwoNodeCut())
