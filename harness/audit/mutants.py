"""The faults that can be planted, and a seeded sample of them."""

import ast
import contextlib
import copy
import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from types import CodeType
from typing import Any

from harness.audit.population import Module, loaded_name

_ARITHMETIC: dict[type, tuple[str, Any]] = {
    ast.Add: ("sign", ast.Sub),
    ast.Sub: ("sign", ast.Add),
    ast.Mult: ("operator", ast.Div),
    ast.Div: ("operator", ast.Mult),
    ast.FloorDiv: ("operator", ast.Mult),
}
# An order gains or loses its tie, or is turned round.
_COMPARISONS: dict[type, tuple[Any, ...]] = {
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
}
_EXTREMES = {"min": "max", "max": "min", "minimum": "maximum", "maximum": "minimum"}
_BOTH_WAYS = (ast.Add(), ast.Sub())
_CONTEXT_CHARACTERS = 24


@dataclass(frozen=True, eq=False)
class Mutant:
    """One fault. ``key`` describes it by its code, so that it outlasts edits to other lines."""

    key: str
    kind: str
    module: Module
    node: Any
    parent: ast.AST
    replacement: ast.AST

    @property
    def place(self) -> str:
        """The file and line."""
        return f"{self.module.name.replace('.', '/')}.py:{self.node.lineno}"

    def code(self) -> CodeType:
        """Compile the module with the fault in it."""
        with _replaced(self.parent, self.node, self.replacement):
            return compile(ast.fix_missing_locations(self.module.tree), self.module.path, "exec")


def all_mutants(module: Module) -> list[Mutant]:
    """Return every fault that can be planted in a module's numerical code."""
    parents = {kid: node for node in ast.walk(module.tree) for kid in ast.iter_child_nodes(node)}
    seen: Counter[str] = Counter()
    mutants = []
    for node, parent in parents.items():
        if node in module.excluded or isinstance(parent, ast.pattern):
            continue
        for kind, replacement in [*_changes(node), *_shifted_bounds(node, parent)]:
            ast.copy_location(replacement, node)
            key = f"{_owner(node, parents, module)}: {_describe(node, replacement, parents)}"
            seen[key] += 1
            key += f" #{seen[key]}" if seen[key] > 1 else ""
            mutants.append(Mutant(key, kind, module, node, parent, replacement))
    return mutants


def sample(mutants: Iterable[Mutant], count: int, seed: int) -> list[Mutant]:
    """Draw uniformly, by a hash of each key, so that an edit elsewhere leaves the draw alone."""
    ranked = sorted(mutants, key=lambda m: hashlib.sha256(f"{seed} {m.key}".encode()).digest())
    return ranked[:count]


def _changes(node: Any) -> Iterator[tuple[str, ast.AST]]:
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in _ARITHMETIC:
            kind, swapped = _ARITHMETIC[type(op)]
            yield kind, _with(node, op=swapped())
        case ast.UnaryOp(op=ast.USub()):
            yield "sign", _with(node, op=ast.UAdd())
        case ast.Constant(value=int() as value) if not isinstance(value, bool):
            yield from (("constant", ast.Constant(value + step)) for step in (1, -1))
        case ast.Constant(value=float() | complex() as value):
            yield "constant", ast.Constant(type(value)(f"{value * 1.5 or 1.0:.15g}"))
        case ast.Compare(ops=ops):
            for index, relation in enumerate(ops):
                for other in _COMPARISONS.get(type(relation), ()):
                    yield "comparison", _with(node, ops=[*ops[:index], other(), *ops[index + 1 :]])
        case ast.Call(func=function) if (name := loaded_name(function)) in _EXTREMES:
            field = "id" if isinstance(function, ast.Name) else "attr"
            yield "comparison", _with(node, func=_with(function, **{field: _EXTREMES[name]}))


def _shifted_bounds(node: Any, parent: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    """Move a limit of a slice or a range by one, unless a change of a constant already does."""
    match parent:
        case ast.Slice(lower=lower, upper=upper):
            limits = [lower, upper]
        case ast.Call(func=function, args=args) if loaded_name(function) in ("range", "arange"):
            limits = [*args[:2]]
        case _:
            return
    match node:
        case ast.Constant() | ast.Starred() | ast.UnaryOp(operand=ast.Constant()):
            pass
        case ast.BinOp(op=ast.Add() | ast.Sub(), right=ast.Constant(value=int())):
            pass
        case _ if node in limits:
            yield from (("bound", ast.BinOp(node, op, ast.Constant(1))) for op in _BOTH_WAYS)


def _with(node: Any, **fields: Any) -> Any:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


@contextlib.contextmanager
def _replaced(parent: ast.AST, node: ast.AST, replacement: ast.AST) -> Iterator[None]:
    before = dict(ast.iter_fields(parent))
    for name, value in before.items():
        if isinstance(value, list):
            setattr(parent, name, [replacement if each is node else each for each in value])
        elif value is node:
            setattr(parent, name, replacement)
    try:
        yield
    finally:
        vars(parent).update(before)


def _owner(node: ast.AST, parents: Mapping[ast.AST, ast.AST], module: Module) -> str:
    names: list[str] = []
    while node in parents:
        node = parents[node]
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.insert(0, node.name)
    return ".".join([module.name.partition(".")[2] or module.name, *names])


def _describe(node: ast.AST, replacement: ast.AST, parents: Mapping[ast.AST, ast.AST]) -> str:
    """Show the change within enough of its line to know it by, without what stays at either end."""
    context = node
    while len(ast.unparse(context)) < _CONTEXT_CHARACTERS and not isinstance(context, ast.stmt):
        if isinstance(getattr(parents[context], "body", None), list):
            break
        context = parents[context]
    before = ast.unparse(context)
    with _replaced(parents[node], node, replacement):
        after = ast.unparse(replacement if context is node else context)
    differ = (i for i, (old, new) in enumerate(zip(before, after, strict=False)) if old != new)
    start = max(next(differ, len(before)) - 40, 0)
    return " -> ".join(text[start : start + 70].strip() for text in (before, after))
