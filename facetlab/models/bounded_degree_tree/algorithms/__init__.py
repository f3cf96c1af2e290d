"""The paper's algorithms. Each takes an instance, and answers in node numbers.

Weights are integers or fractions: a list in the order of the edges, or a mapping from edges.
"""

from .cycles import *
from .decomposition import *
from .packing import *
from .trees import *
