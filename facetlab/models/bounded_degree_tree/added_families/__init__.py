"""Families from outside the paper, for facets that its own leave unexplained."""

from .blossoms import Blossom
from .full_trees import CrowdedTree, SaturatedTree
from .loads import LoadPartition
from .rooted_subtours import RootedSubtour
from .stranded import StrandedForest

ADDED_FAMILIES = (
    RootedSubtour(),
    LoadPartition(),
    Blossom(),
    SaturatedTree(),
    CrowdedTree(),
    StrandedForest(),
)
