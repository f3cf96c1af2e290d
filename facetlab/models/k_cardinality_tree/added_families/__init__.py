"""Families beyond the paper's. Each is valid because a tree has only k + 1 nodes."""

from .conflicts import Conflict
from .forests import Jump, LargeForest
from .stars import StarDegree
from .terminals import Distance, SteinerCover

ADDED_FAMILIES = (StarDegree(), LargeForest(), Distance(), SteinerCover(), Jump(), Conflict())
