"""Families beyond the paper's."""

from .anchored_cover import AnchoredCover
from .blocking import Blocking, DoubleBlocking
from .odd_antihole import OddAntihole

ADDED_FAMILIES = (Blocking(), AnchoredCover(), DoubleBlocking(), OddAntihole())
