"""The ledger: every statement of the paper, in its order."""

from facetlab.claims import stated_in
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

CLAIMS = stated_in(introduction, formulation, facets, partitions, alternating_cycles, any_cycles)
