"""The paper's families for each of its three polytopes, simplest first."""

from facetlab.core import Bounds

from .odd_cycle import OddCycle
from .stars import HeavyCentre, StarTriple
from .walks import WALK_FAMILIES
from .weight import WeightInequality

FAMILIES = (Bounds("x"), OddCycle(), *WALK_FAMILIES)
CLUSTER_WEIGHT_FAMILIES = (
    Bounds("x", source="(27), Proposition 39"),
    StarTriple("upper"),
    StarTriple("lower"),
    HeavyCentre("upper"),
    HeavyCentre("lower"),
)
KNAPSACK_FAMILIES = (Bounds("y"), WeightInequality())
