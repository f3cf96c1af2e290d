"""The paper's inequalities. Its facet theorems assume a complete graph and 3 ≤ k ≤ n − 2."""

from .local import Degree, Trivial
from .subtours import GeneralisedSubtour, LargeSubtour, TwoNodeCut

FAMILIES = (Trivial(), GeneralisedSubtour(), LargeSubtour(), Degree(), TwoNodeCut())
