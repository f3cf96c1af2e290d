"""Families that the paper does not have. They are reported beside its own, and change no count."""

from .binding_star import StarLoad, TiltedStar, WeightRange
from .cited import CycleWithTails, HeavyCycle, HeavyTree
from .clauses import ForestCover, JoinParity
from .covers import ExtendedCover
from .hypermetric import Hypermetric
from .parity_covers import ParityCover
from .routed import CliqueWalk, HypermetricWalk, TwoRootWalk
from .shells import Shell

ADDED_FAMILIES = (
    HeavyTree(),
    HeavyCycle(),
    CycleWithTails(),
    ForestCover(),
    JoinParity(),
    Hypermetric(),
    HypermetricWalk(),
    CliqueWalk(),
    ParityCover(),
    TwoRootWalk(),
    Shell(),
)
ADDED_CLUSTER_WEIGHT_FAMILIES = (WeightRange(), StarLoad(), TiltedStar())
ADDED_KNAPSACK_FAMILIES = (ExtendedCover(),)
