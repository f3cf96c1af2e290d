"""The paper's families."""

from facetlab.core.bounds import Bounds
from facetlab.models.dominating_steiner.families.connectivity import (
    Domination,
    SteinerIndegree,
    SteinerSeparator,
)
from facetlab.models.dominating_steiner.families.partitions import LiftedPartition, Partition

FAMILIES = (
    Bounds("y"),
    Domination(),
    SteinerSeparator(),
    Partition(),
    LiftedPartition(),
    SteinerIndegree(),
)
