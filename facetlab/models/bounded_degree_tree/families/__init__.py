"""The paper's families. O is the set of nodes of capacity 1 other than the root r."""

from facetlab.core import Bounds

from .edge_counts import Capacity, SubtourElimination
from .matching_partition import MatchingPartition
from .rooted_cuts import Connectivity, StrongConnectivity, UnitUploadCapacity, UploadCapacity

FAMILIES = (
    Bounds("x", source="(2.4), (2.5)"),
    Capacity(),
    Connectivity(),
    StrongConnectivity(),
    SubtourElimination(),
    UploadCapacity(),
    UnitUploadCapacity(),
    MatchingPartition(),
)
