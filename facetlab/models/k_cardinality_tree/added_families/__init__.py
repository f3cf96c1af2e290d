"""Families beyond the paper's. Each is valid because a tree has only k + 1 nodes."""

from facetlab.models.k_cardinality_tree.added_families.conflicts import Conflict
from facetlab.models.k_cardinality_tree.added_families.forests import Jump, LargeForest
from facetlab.models.k_cardinality_tree.added_families.stars import StarDegree
from facetlab.models.k_cardinality_tree.added_families.terminals import Distance, SteinerCover

ADDED_FAMILIES = (StarDegree(), LargeForest(), Distance(), SteinerCover(), Jump(), Conflict())
