"""The paper's formulations and algorithms, and our descriptions for cycles and cacti.

Each takes an instance of the model. Nodes in arguments and results are the instance's numbers.
"""

from .blocks import *
from .cycles import *
from .program import *
