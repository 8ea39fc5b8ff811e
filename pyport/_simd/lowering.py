"""Importing this tells Numba to compile the operations on packs as vector instructions."""

import itertools
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from pyport._simd.meanings import LANES, load, maximum, spread, store, total, where_less


class _PackType(types.Type):  # type: ignore[misc]
    pass


_PACK = _PackType("pack")
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)


@register_model(_PackType)
class _PackModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _declare_lanewise(function: Any, typer: Callable[..., Any], emit: Callable[..., Any]) -> None:
    """Compile a function of packs and floats as ``emit(builder, *vectors)``."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return emit(builder, *(v if kind == _PACK else _splat(builder, v) for kind, v in pairs))

    type_callable(function)(lambda _: typer)
    choices = [(_PackType, types.Float)] * typer.__code__.co_argcount
    for kinds in itertools.product(*choices):
        if _PackType in kinds or function is spread:
            lower_builtin(function, *kinds)(lower)


def _mixed(*kinds: Any) -> Any:
    """Return the type of a lanewise result, or None if these are not packs and doubles."""
    return _PACK if _PACK in kinds and set(kinds) <= {_PACK, types.float64} else None


def _splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(ir.Undefined), value, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


def _select(builder: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), then, otherwise)


for _function, _emit in (
    (operator.add, ir.IRBuilder.fadd),
    (operator.sub, ir.IRBuilder.fsub),
    (operator.mul, ir.IRBuilder.fmul),
    (operator.truediv, ir.IRBuilder.fdiv),
    (maximum, lambda builder, a, b: _select(builder, a, b, b, a)),
):
    _declare_lanewise(_function, lambda a, b: _mixed(a, b), _emit)
_declare_lanewise(where_less, lambda a, b, c, d: _mixed(a, b, c, d), _select)
_declare_lanewise(spread, lambda value: _mixed(value, _PACK), lambda _, vector: vector)


def _holds(array: Any, *dtypes: Any) -> bool:
    return isinstance(array, types.Array) and array.layout == "C" and array.dtype in dtypes


def _load_type(array: Any, index: Any) -> Any:
    return _PACK if _holds(array, types.float64) else None


def _store_type(array: Any, index: Any, pack: Any) -> Any:
    return types.none if _holds(array, types.float32, types.float64) else None


type_callable(total)(lambda _: lambda pack: types.float64 if pack == _PACK else None)
type_callable(load)(lambda _: _load_type)
type_callable(store)(lambda _: _store_type)


@lower_builtin(total, _PackType)  # type: ignore[untyped-decorator]
def _lower_total(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    vector, width = values[0], LANES
    while (width := width // 2) > 0:
        order = ir.VectorType(_INDEX, LANES)([lane ^ width for lane in range(LANES)])
        vector = builder.fadd(vector, builder.shuffle_vector(vector, vector, order))
    return builder.extract_element(vector, _INDEX(0))


@lower_builtin(load, types.Array, types.Integer)  # type: ignore[untyped-decorator]
def _lower_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature.args, values), align=8)


@lower_builtin(store, types.Array, types.Integer, _PackType)  # type: ignore[untyped-decorator]
def _lower_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pack = values[2]
    if signature.args[0].dtype == types.float32:
        pack = builder.fptrunc(pack, ir.VectorType(ir.FloatType(), LANES))
    builder.store(pack, _address(context, builder, signature.args, values), align=4)
    return context.get_dummy_value()


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    """Point to the pack at an index, checking its bounds if the kernel checks others."""
    array = context.make_array(kinds[0])(context, builder, values[0])
    offset = context.cast(builder, values[1], kinds[1], types.intp)
    if kinds[0].ndim > 1:
        offset = builder.mul(offset, offset.type(LANES))
    if context.enable_boundscheck:
        for end in (offset, builder.add(offset, offset.type(LANES - 1))):
            cgutils.do_boundscheck(context, builder, end, array.nitems)
    vector = ir.VectorType(context.get_data_type(kinds[0].dtype), LANES)
    return builder.bitcast(builder.gep(array.data, [offset]), vector.as_pointer())
