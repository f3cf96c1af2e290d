"""The paper's families."""

from facetlab.core import Bounds

from .connectivity import Domination, SteinerIndegree, SteinerSeparator
from .partitions import LiftedPartition, Partition

FAMILIES = (
    Bounds("y"),
    Domination(),
    SteinerSeparator(),
    Partition(),
    LiftedPartition(),
    SteinerIndegree(),
)
