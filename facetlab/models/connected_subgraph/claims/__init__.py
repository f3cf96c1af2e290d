"""The ledger of Wang, Buchanan and Butenko's paper, in the paper's order."""

from facetlab.models.connected_subgraph.claims import (
    fundamentals,
    indegree,
    introduction,
    separators,
    strength,
)

CLAIMS = (
    *introduction.CLAIMS,
    *fundamentals.CLAIMS,
    *separators.CLAIMS,
    *indegree.CLAIMS,
    *strength.CLAIMS,
)
