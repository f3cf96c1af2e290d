"""The ledger: every statement of the paper, in its order."""

from facetlab.claims import stated_in

from . import alternating_cycles, any_cycles, facets, formulation, introduction, partitions
from .settings import JOINTS, NECKLACES

__all__ = ["CLAIMS", "JOINTS", "NECKLACES"]

CLAIMS = stated_in(introduction, formulation, facets, partitions, alternating_cycles, any_cycles)
