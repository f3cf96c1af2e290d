"""How the double description's kernels hold a cone.

Incidences are held twice: by ray, and by row in blocks of 512 rays. The second form lets one
vector operation treat 512 rays, both to count common tight rows and to look for a third ray.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.int64]

BLOCK = 512
# Positions in `Cone.state`.
NEXT, USED, BLOCKS, RAYS, LARGEST, LIMIT, WORK, VIOLATED, RANK = range(9)
# Positions in `Scratch.tally`.
PAIRS, EFFORT, BUSY, SIZE, PLACE, MIDWAY = range(6)


class Cone(NamedTuple):
    """The extreme rays of a cone, in numbered slots.

    Rows that cut something off are numbered from 1 as they are inserted. No ray is tight on row 0,
    which pads lists.
    """

    state: Words
    values: Words  # [slot // 8, coordinate, slot % 8]; after the coordinates, the slack
    by_ray: Words  # [slot, word]
    by_row: Words  # [block, row, word]
    sizes: Words  # the number of tight rows of each ray
    signs: Words  # bit sets of the live, the positive and the negative slots
    violated: Words  # the negative slots, listed
    last: Words  # the row that the slacks refer to, and room for two more


class Scratch(NamedTuple):
    """What one thread needs to find adjacent pairs."""

    tally: Words
    pairs: Words  # [pair, (negative slot, positive slot, new slot)]
    lists: Words  # four lists of rows
    near: Words  # bit sets: the candidates for a neighbour; the positive rays not yet paired
    busy: Words  # the blocks in which `near` is not empty
