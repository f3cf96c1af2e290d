"""The paper's algorithms. Nodes are numbers, as in `Instance.nodes`, and arithmetic is exact."""

from .canonical import *
from .heuristics import *
from .reduction import *
from .separation import *
from .subtrees import *
