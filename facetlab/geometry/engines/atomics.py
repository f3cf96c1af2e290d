"""What compiled threads need to meet: sequentially consistent operations on a `raw` array."""

import os
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext as Context
from numba.core.typing.templates import Signature
from numba.extending import intrinsic

from facetlab.geometry.engines.vectors import Intrinsic, Values


@intrinsic
def read(_: object, array: types.Type, index: types.Type) -> Intrinsic:
    """Return a word, and see all that was written before it."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        return builder.load_atomic(builder.gep(values[0], [values[1]]), "seq_cst", 8)

    return types.int64(array, types.int64), emit


def _update(operation: str) -> Any:
    def update(_: object, array: types.Type, index: types.Type, word: types.Type) -> Intrinsic:
        def emit(
            context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
        ) -> ir.Value:
            address = builder.gep(values[0], [values[1]])
            return builder.atomic_rmw(operation, address, values[2], "seq_cst")

        return types.int64(array, types.int64, types.int64), emit

    return intrinsic(update)


# Each returns the word as it was.
add = _update("add")
publish = _update("xchg")


@intrinsic
def give_way(_: object) -> Intrinsic:
    """Let another thread have the core, if one is waiting for it."""

    def emit(
        context: Context, builder: ir.IRBuilder, signature: Signature, values: Values
    ) -> ir.Value:
        if hasattr(os, "sched_yield"):
            kind = ir.FunctionType(ir.IntType(32), [])
            builder.call(cgutils.get_or_insert_function(builder.module, kind, "sched_yield"), [])
        return context.get_dummy_value()

    return types.none(), emit
