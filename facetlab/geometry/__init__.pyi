# What the papers' packages use of this one. Type checkers read this file, and so does __init__.py.
from .cones import dual_cone as dual_cone
from .knapsack import Knapsack as Knapsack, KnapsackRow as KnapsackRow
from .lifting import lifting_coefficient as lifting_coefficient
from .linalg import Matrix as Matrix
from .lp import maximise as maximise, minimise as minimise
from .operations import (
    compare as compare,
    description as description,
    dominant as dominant,
    point_outside as point_outside,
    project as project,
)
from .points import Point as Point, PointSet as PointSet
from .polyhedron import Generators as Generators, System as System
from .rows import (
    Equation as Equation,
    Inequality as Inequality,
    Number as Number,
    Row as Row,
    dot as dot,
    exact as exact,
    primitive as primitive,
)
from .small_rows import SmallRows as SmallRows
from .tableau import Kernel as Kernel, guided_restriction as guided_restriction
from .truncation import (
    FixedTarget as FixedTarget,
    LooseTarget as LooseTarget,
    SignRange as SignRange,
    truncate as truncate,
)
