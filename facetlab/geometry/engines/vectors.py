"""How kernels are compiled, and a vector of eight 64-bit integers for them to work with.

The operations are LLVM's portable ones. They become AVX-512, AVX2, SSE2 or NEON instructions,
whichever the host has, and plain integer instructions where it has none. Nothing checks bounds.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core.base import BaseContext as Context
from numba.core.typing.templates import Signature
from numba.extending import intrinsic, models, overload, register_model

from facetlab.runtime.jit import compiled

#: The arguments of an intrinsic's code, and what the intrinsic returns: its type and that code.
Values = Sequence[ir.Value]
Intrinsic = tuple[Signature, Callable[[Context, ir.IRBuilder, Signature, Values], ir.Value]]

# Kernels allocate nothing, so they can do without reference counts.
_OPTIONS: dict[str, bool | str] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_SOURCES = tuple(
    f"geometry/{name}.py"
    for name in (
        *("engines/vectors", "engines/atomics", "engines/cone", "engines/elimination"),
        *("engines/pairs", "engines/kernel", "engines/sharing", "engines/ordering"),
        *("symmetry/canonical", "decomposition/flips"),
    )
)


def kernel(function: Callable[..., object]) -> Any:
    """Compile one of the hull's kernels on its first call, and keep it on disk."""
    return compiled(function, sources=_SOURCES, **_OPTIONS)


def inner(function: Callable[..., object]) -> Any:
    """Compile a function into the kernels that call it."""
    return njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)


_WORD = ir.IntType(64)
_LANES = ir.VectorType(_WORD, 8)


class VectorType(types.Type):  # type: ignore[misc]
    """Numba's name for the vector."""

    def __init__(self) -> None:
        super().__init__(name="facetlab.vector")


_vector = VectorType()


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: object, kind: types.Type) -> None:
        super().__init__(manager, kind, _LANES)


def _address(builder: ir.IRBuilder, data: ir.Value, index: ir.Value) -> ir.Value:
    return builder.bitcast(builder.gep(data, [index]), _LANES.as_pointer())


@intrinsic
def load(_: object, array: types.Type, index: types.Type) -> Intrinsic:
    """Return the eight words from a position of a `raw` array."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        return builder.load(_address(builder, *values), align=8)

    return _vector(array, types.int64), emit


@intrinsic
def store(_: object, array: types.Type, index: types.Type, vector: types.Type) -> Intrinsic:
    """Write eight words from a position of a `raw` array."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        builder.store(values[2], _address(builder, *values[:2]), align=8)
        return context.get_dummy_value()

    return types.none(array, types.int64, _vector), emit


@intrinsic
def spread(_: object, word: types.Type) -> Intrinsic:
    """Return eight copies of a word."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        lane = ir.IntType(32)
        first = builder.insert_element(ir.Constant(_LANES, None), values[0], lane(0))
        return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(lane, 8), None))

    return _vector(types.int64), emit


def _comparison(relation: str) -> Any:
    def lanes(_: object, vector: types.Type) -> Intrinsic:
        def emit(
            context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
        ) -> ir.Value:
            truth = builder.icmp_signed(relation, values[0], ir.Constant(_LANES, None))
            return builder.zext(builder.bitcast(truth, ir.IntType(8)), _WORD)

        return types.int64(_vector), emit

    return intrinsic(lanes)


# Each gives one bit a lane.
negative_lanes = _comparison("<")
positive_lanes = _comparison(">")
nonzero_lanes = _comparison("!=")


@intrinsic
def is_zero(_: object, vector: types.Type) -> Intrinsic:
    """Say whether no bit is set."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        whole = ir.IntType(512)
        return builder.icmp_unsigned("==", builder.bitcast(values[0], whole), whole(0))

    return types.boolean(_vector), emit


def _define(symbol: Callable[..., object], instruction: str) -> None:
    @intrinsic
    def apply(_: object, left: types.Type, right: types.Type) -> Intrinsic:
        def emit(
            context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
        ) -> ir.Value:
            return getattr(builder, instruction)(*values)

        return _vector(_vector, _vector), emit

    @overload(symbol)
    def _(left, right):  # type: ignore[no-untyped-def]
        if left == _vector and right == _vector:
            return lambda left, right: apply(left, right)
        return None


for _symbol, _instruction in (
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.add, "add"),
    (operator.sub, "sub"),
    (operator.mul, "mul"),
):
    _define(_symbol, _instruction)


@intrinsic
def add_bits(_: object, first: types.Type, second: types.Type, third: types.Type) -> Intrinsic:
    """Add three bits in each of the 512 places; return the low bits and the carries."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        a, b, c = values
        odd = builder.xor(b, c)
        carry = builder.or_(builder.and_(b, c), builder.and_(odd, a))
        return context.make_tuple(builder, signature.return_type, [builder.xor(odd, a), carry])

    return types.UniTuple(_vector, 2)(_vector, _vector, _vector), emit


@intrinsic
def popcount(_: object, word: types.Type) -> Intrinsic:
    """Return the number of set bits."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        return builder.ctpop(values[0])

    return types.int64(types.int64), emit


@intrinsic
def lowest(_: object, word: types.Type) -> Intrinsic:
    """Return the position of the lowest set bit of a word that is not zero."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        return builder.cttz(values[0], ir.IntType(1)(1))

    return types.int64(types.int64), emit


@intrinsic
def raw(_: object, array: types.Type) -> Intrinsic:
    """Return a pointer to an array's data: indexing it skips the test for a negative index."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        return context.make_array(array)(context, builder, values[0]).data

    return types.CPointer(array.dtype)(array), emit


@intrinsic
def zero_bits(
    _: object,
    array: types.Type,
    first: types.Type,
    factor: types.Type,
    second: types.Type,
    other: types.Type,
) -> Intrinsic:
    """Return eight bits: where ``array[first + i] * factor == array[second + i] * other``.

    The entries and the factors have 32 bits, and the products 64.
    """

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        half = ir.IntType(32)
        halves = ir.VectorType(half, 8)

        def product(index: ir.Value, factor: ir.Value) -> ir.Value:
            address = builder.bitcast(builder.gep(values[0], [index]), halves.as_pointer())
            one = builder.insert_element(
                ir.Constant(halves, None), builder.trunc(factor, half), half(0)
            )
            factors = builder.shuffle_vector(one, one, ir.Constant(halves, None))
            entries = builder.load(address, align=4)
            return builder.mul(builder.sext(entries, _LANES), builder.sext(factors, _LANES))

        equal = builder.icmp_signed("==", product(*values[1:3]), product(*values[3:]))
        return builder.zext(builder.bitcast(equal, ir.IntType(8)), _WORD)

    return types.int64(array, *[types.int64] * 4), emit
