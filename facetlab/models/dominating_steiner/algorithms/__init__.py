"""The paper's formulations and algorithms, and our descriptions for cycles and cacti.

Each takes an instance of the model. Nodes in arguments and results are the instance's numbers.
"""

from .blocks import block_description as block_description, cactus_description as cactus_description
from .cycles import (
    alternating_cycle as alternating_cycle,
    circular_system as circular_system,
    cycle_description as cycle_description,
    extended_formulation as extended_formulation,
    integrality_gap as integrality_gap,
)
from .program import (
    lower_bound as lower_bound,
    relaxation as relaxation,
    separate as separate,
    solve as solve,
)
