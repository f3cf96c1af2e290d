"""The ledger: every statement of the paper, in its order."""

from facetlab.claims import Claim
from facetlab.models.dominating_steiner.claims import (
    alternating_cycles,
    any_cycles,
    facets,
    formulation,
    introduction,
    partitions,
)
from facetlab.models.dominating_steiner.claims.settings import JOINTS, NECKLACES

__all__ = ["CLAIMS", "JOINTS", "NECKLACES"]

CLAIMS: tuple[Claim, ...] = (
    *introduction.CLAIMS,
    *formulation.CLAIMS,
    *facets.CLAIMS,
    *partitions.CLAIMS,
    *alternating_cycles.CLAIMS,
    *any_cycles.CLAIMS,
)
