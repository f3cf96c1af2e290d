"""The canonical form of Definition 4.6."""

from facetlab.core import Instance
from facetlab.errors import InputError
from facetlab.geometry import Inequality

__all__ = ["canonical_form"]


def canonical_form(instance: Instance, inequality: Inequality) -> Inequality:
    """Return the equivalent coprime row with least edge and greatest node coefficient 0.

    Two rows are equivalent modulo (3.1) and (3.2) exactly when these forms are equal (Theorem
    4.7). A combination of the two equations gives ``0 ≤ 0``. Outside the paper's assumptions the
    polytope may have more equations: compare `PointSet.normal_form` there.

    >>> import facetlab
    >>> triangle = facetlab.instance("k-cardinality-tree", "complete:3", k=1)
    >>> canonical_form(triangle, triangle.inequality({0: 1}, "<=", 1))
    Inequality(coefficients=(0, 0, 0, 0, -1, -1), rhs=-1)
    """
    row, split, k = inequality.coefficients, len(instance.edges), instance["k"]
    if len(row) != len(instance.variables):
        raise InputError(f"Found {len(row)} coefficients for {len(instance.variables)} variables.")
    alpha, beta = row[:split], row[split:]
    least, greatest = min(alpha, default=0), max(beta, default=0)
    shifted = [*(a - least for a in alpha), *(b - greatest for b in beta)]
    return Inequality(shifted, inequality.rhs - least * k - greatest * (k + 1))
