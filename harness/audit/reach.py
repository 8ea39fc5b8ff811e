"""Which pairs run which parts of the port, Numba kernels included.

The port is imported once with a probe at the start of each region: a statement, a branch of a
conditional expression, the body of a comprehension or lambda, or a default argument.
"""

import ast
import functools
import inspect
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numba.extending
import numpy as np

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_fresh
from harness.audit.population import Module, assigned_names
from harness.audit.reloading import Package, reload_with
from harness.checking.sides import fortran_side
from harness.checking.tally import Tally
from harness.runtime.jobs import Lost


@dataclass(frozen=True)
class Reach:
    """For each node, the numbers of the pairs that run it on their Python and Fortran sides.

    A Fortran side runs the port where both engines share it, as in reading a deck.
    """

    python: Mapping[ast.AST, frozenset[int]]
    fortran: Mapping[ast.AST, frozenset[int]]


def measure_reach(port: Package, modules: Mapping[str, Module], pairs: Sequence[Baseline]) -> Reach:
    """Run the cases of ``verify`` on the probed port."""
    regions = [region for module in modules.values() for region in _regions(module.tree)]
    studies = list(dict.fromkeys(each.study for each in pairs))
    hits: dict[int, Any] = {}
    for result in map_fresh(lambda study: _trace(port, modules, regions, pairs, study), studies):
        if isinstance(result, Lost):
            raise RuntimeError(f"the port with probes in it {result}")
        hits |= result
    sides = [
        {
            region: frozenset(pair for pair, flags in hits.items() if flags[side][number])
            for number, region in enumerate(regions)
        }
        for side in (0, 1)
    ]
    return Reach(*(_by_node(modules, side) for side in sides))


def _regions(node: ast.AST, running: bool = False) -> Iterator[ast.AST]:
    """Yield the regions. Outside functions, only lambdas are: the rest runs on import."""
    running = running or isinstance(node, ast.FunctionDef | ast.Lambda)
    match node:
        case _ if not running:
            pass
        case ast.arguments(defaults=defaults, kw_defaults=keyword_defaults):
            yield from filter(None, [*defaults, *keyword_defaults])
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.BoolOp(values=[_, *later]):
            yield from later
        case ast.Lambda(body=one) | ast.ListComp(elt=one) | ast.GeneratorExp(elt=one):
            yield one
    for child in ast.iter_child_nodes(node):
        if running and isinstance(child, ast.stmt):
            yield child
        yield from _regions(child, running)


def _by_node(
    modules: Mapping[str, Module], hits: Mapping[ast.AST, frozenset[int]]
) -> dict[ast.AST, frozenset[int]]:
    """Spread the regions' pairs over their nodes. A constant has the pairs that read it."""
    reached: dict[ast.AST, frozenset[int]] = {}
    readers: dict[tuple[str, str], set[int]] = defaultdict(set)

    def spread(node: ast.AST, pairs: frozenset[int], module: Module, origins: Any) -> None:
        reached[node] = pairs = hits.get(node, pairs)
        match node:
            case _ if node in module.excluded:
                pass
            case ast.Name(id=name, ctx=ast.Load()):
                readers[origins.get(name, (module.name, name))] |= pairs
            case ast.Attribute(value=ast.Name(id=owner), attr=name) if owner in origins:
                readers[".".join(origins[owner]), name] |= pairs
        for child in ast.iter_child_nodes(node):
            spread(child, pairs, module, origins)

    imported = {name: _imports(module.tree) for name, module in modules.items()}
    known = -1
    while known < (known := sum(map(len, readers.values()))):
        for module in modules.values():
            for statement in module.tree.body:
                names, pairs = assigned_names(statement), frozenset[int]()
                # A function has its own regions; a class's defaults go with its name and methods.
                if isinstance(statement, ast.ClassDef):
                    names = {statement.name}
                    pairs = pairs.union(*(hits.get(node, ()) for node in ast.walk(statement)))
                pairs = pairs.union(*(readers[module.name, name] for name in names))
                spread(statement, pairs, module, imported[module.name])
    return reached


def _imports(tree: ast.Module) -> dict[str, tuple[str, str]]:
    return {
        alias.asname or alias.name: (node.module, alias.name)
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module
        for alias in node.names
    }


def _trace(
    port: Package,
    modules: Mapping[str, Module],
    regions: Sequence[ast.AST],
    baselines: Sequence[Baseline],
    study: str,
) -> dict[int, Any]:
    flags = np.zeros(len(regions), np.uint8)
    prober = _Prober({region: number for number, region in enumerate(regions)})
    code = {
        name: compile(ast.fix_missing_locations(prober.visit(module.tree)), module.path, "exec")
        for name, module in modules.items()
    }
    probe = _make_probe(flags)
    reload_with(port, code, probe_=probe, probe_defaults_=functools.partial(_watched, probe))
    hits = {}
    for number, baseline in enumerate(baselines):
        if baseline.study != study:
            continue
        pair = port.pair(study, baseline.pair.name)
        _reset(port, flags)
        if not (tally := Tally(pair)).replay(baseline.cases):
            raise RuntimeError(f"{baseline.label}: {tally.failure}")
        python = flags.copy()
        _reset(port, flags)
        with fortran_side(pair) as live:
            for case in baseline.cases:
                live(case.inputs)
        hits[number] = python, flags.copy()
    return hits


def _reset(port: Package, flags: Any) -> None:
    flags[:] = 0
    # A remembered result would hide its code from the next pair.
    for name, module in list(sys.modules.items()):
        if name.startswith((port.package, *port.users)):
            for value in list(vars(module).values()):
                if hasattr(value, "cache_info"):
                    value.cache_clear()


def _make_probe(flags: Any) -> Callable[[int], None]:
    def probe(number: int) -> None:
        flags[number] = 1

    def store(_typing: Any, address: Any) -> Any:
        def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            one = context.get_constant(numba.uint8, 1)
            builder.store(one, builder.inttoptr(arguments[0], one.type.as_pointer()))
            return context.get_dummy_value()

        return numba.void(numba.intp), emit

    # Numba freezes global arrays, so compiled code sets a flag through its address.
    set_flag, start = numba.extending.intrinsic(store), flags.ctypes.data
    numba.extending.overload(probe)(lambda number: lambda number: set_flag(start + number))
    return probe


def _watched(probe: Callable[[int], None], defaults: Mapping[str, int]) -> Callable[..., Any]:
    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(function)

        @functools.wraps(function)
        def watched(*args: Any, **kwargs: Any) -> Any:
            for name in defaults.keys() - signature.bind(*args, **kwargs).arguments.keys():
                probe(defaults[name])
            return function(*args, **kwargs)

        return watched

    return decorate


class _Prober(ast.NodeTransformer):
    def __init__(self, numbers: Mapping[ast.AST, int]) -> None:
        self._numbers = numbers

    def visit(self, node: Any) -> Any:
        if isinstance(node, ast.arguments):
            return node
        self.generic_visit(node)
        if isinstance(node, ast.FunctionDef | ast.Lambda):
            self._probe_defaults(node)
        if node not in self._numbers:
            return node
        if isinstance(node, ast.stmt):
            return [ast.Expr(self._probe(node)), node]
        both = ast.Tuple([self._probe(node), node], ast.Load())
        return ast.Subscript(both, ast.Constant(1), ast.Load())

    def _probe(self, node: ast.AST) -> ast.expr:
        return _expression(f"probe_({self._numbers[node]})")

    def _probe_defaults(self, function: ast.FunctionDef | ast.Lambda) -> None:
        given = function.args
        named = [
            *zip([*given.posonlyargs, *given.args][::-1], given.defaults[::-1], strict=False),
            *zip(given.kwonlyargs, given.kw_defaults, strict=True),
        ]
        defaults = {name.arg: value for name, value in named if value is not None}
        if isinstance(function, ast.Lambda):
            both = ast.Tuple([*map(self._probe, defaults.values()), function.body], ast.Load())
            function.body = ast.Subscript(both, ast.Constant(len(defaults)), ast.Load())
        elif _is_kernel(function):
            # A kernel cannot be wrapped, so its defaults count as used whenever it runs.
            function.body[:0] = [ast.Expr(self._probe(value)) for value in defaults.values()]
        elif defaults:
            numbers = {name: self._numbers[value] for name, value in defaults.items()}
            function.decorator_list.append(_expression(f"probe_defaults_({numbers})"))


def has_kernels(tree: ast.AST) -> bool:
    """Tell whether a module has a function that Numba compiles."""
    return any(isinstance(node, ast.FunctionDef) and _is_kernel(node) for node in ast.walk(tree))


def _is_kernel(function: ast.FunctionDef) -> bool:
    marks = map(ast.unparse, function.decorator_list)
    return any("kernel" in mark or "jit" in mark for mark in marks)


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body
