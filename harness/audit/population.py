"""The rule for what counts as the port's numerical code.

It is every expression in the package, apart from:

- the modules in ``PLUMBING``, which read, write, draw or schedule;
- what refuses bad input: ``raise``, ``assert``, an ``if`` or a loop that only refuses,
  checking functions and the calls of them, and the fields and limits given to card readers;
- variables, arguments and constants that only such code uses;
- annotations and decorators, and the -1 that stands for "the rest" in ``reshape``.
"""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

PLUMBING = (
    "cli",
    "io",
    "plotting",
    "streaming",
    "blocks",
    "cores",
    "errors",
    "_fourier",
    "_jit",
    "_simd",
    "programs.answers",
    "programs.cards",
    "programs.job",
)

_CHECKER = re.compile(r"_?(require|check|refuse|as)(_|$)")
# These exceptions steer a computation; they refuse nothing.
_STEERING = re.compile(r"raise (StopIteration|_[A-Z])")
_READERS = {"card", "integer", "real", "reals", "positive"}


@dataclass(frozen=True)
class Module:
    """A module's source, its syntax tree, and the nodes of it that are not numerical code."""

    name: str
    path: Path
    source: str
    tree: ast.Module
    excluded: set[ast.AST]


def numerical_modules(package: str, folder: Path) -> dict[str, Module]:
    """Read a package's numerical modules."""
    modules = {}
    for path in sorted(folder.rglob("*.py")):
        inner = ".".join(path.relative_to(folder).with_suffix("").parts)
        if not any(f"{inner}.".startswith(f"{each}.") for each in PLUMBING):
            name = f"{package}.{inner}".removesuffix(".__init__")
            modules[name] = read_module(name, path)
    while _exclude_feeders(modules):
        pass
    return modules


def read_module(name: str, path: Path, by_name: bool = True) -> Module:
    """Read a module, and exclude what refuses bad input.

    Only in our own package does a name such as ``check_size`` tell that, so a user's modules are
    not read ``by_name``.
    """
    source = path.read_text("utf-8")
    tree = ast.parse(source)
    excluded = {
        node for root in (_checks if by_name else _refusals)(tree) for node in ast.walk(root)
    }
    return Module(name, path, source, tree, excluded)


def assigned_names(statement: ast.AST) -> set[str]:
    """Return the names that a statement assigns, if it assigns nothing else."""
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return set()
    targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
    nodes = [node for target in targets for node in ast.walk(target)]
    if any(isinstance(node, ast.Subscript | ast.Attribute) for node in nodes):
        return set()
    return {node.id for node in nodes if isinstance(node, ast.Name)}


def loaded_name(node: ast.AST) -> str | None:
    """Return the variable or attribute that a node reads."""
    if isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load):
        return node.id if isinstance(node, ast.Name) else node.attr
    return None


def _refusals(tree: ast.AST) -> Iterator[ast.AST]:
    """Yield what does nothing but raise, and annotations and decorators."""
    for node in ast.walk(tree):
        match node:
            case ast.Raise() | ast.Assert():
                yield node
            case ast.If(test=head, body=[ast.Raise()]):
                yield head
            case ast.FunctionDef() | ast.ClassDef():
                yield from node.decorator_list
                yield from filter(None, [getattr(node, "returns", None)])
            case ast.arg(annotation=ast.AST() as hint) | ast.AnnAssign(annotation=hint):
                yield hint
            case ast.Call(func=function, args=args) if loaded_name(function) == "reshape":
                yield from (each for each in args if ast.unparse(each) == "-1")


def _checks(tree: ast.AST) -> Iterator[ast.AST]:
    """Yield the refusals, and what this package's own habits mark as checks."""
    yield from _refusals(tree)
    for node in ast.walk(tree):
        match node:
            case ast.If(test=head, body=body) | ast.For(iter=head, body=body) if _refuse(body):
                yield from (head, *body)
            case ast.Try(body=[ast.Expr() as probe], handlers=[only]) if _refuse(only.body):
                yield probe
            case ast.FunctionDef(name=name) if _CHECKER.match(name):
                yield node
            case ast.Call():
                yield from _unchecked_parts(node)


def _refuse(statements: Sequence[ast.stmt]) -> bool:
    """Tell whether a block does nothing but refuse input, or prepare to."""
    # Before a certain refusal, an assignment can only serve its message.
    certain = isinstance(statements[-1], ast.Raise)
    return all(_refuses(each) or (certain and assigned_names(each)) for each in statements)


def _refuses(statement: ast.stmt) -> bool:
    match statement:
        case ast.Raise():
            return not _STEERING.match(ast.unparse(statement))
        case ast.If(body=body, orelse=[]) | ast.For(body=body, orelse=[]):
            return _refuse(body)
        case ast.Expr(value=ast.Call(func=function)):
            return bool(_CHECKER.match(loaded_name(function) or ""))
    return False


def _unchecked_parts(call: ast.Call) -> Iterator[ast.AST]:
    name = loaded_name(call.func) or ""
    if _CHECKER.match(name):
        # A conversion passes its first argument on.
        is_conversion = name.lstrip("_").startswith("as")
        yield from (*(call.args[1:] if is_conversion else call.args), *call.keywords)
    elif isinstance(call.func, ast.Attribute) and name in _READERS:
        is_numpy = loaded_name(call.func.value) == "np"
        yield from () if is_numpy else (*call.args, *call.keywords)


def _exclude_feeders(modules: Mapping[str, Module]) -> bool:
    """Exclude the assignments that only excluded code reads, and tell whether there were any."""
    reads = {name: _reads(module.tree, module) for name, module in modules.items()}
    everywhere = (
        set().union(*(used for used, _ in reads.values())),
        set().union(*(checked for _, checked in reads.values())),
    )
    found = False
    for name, module in modules.items():
        scopes: list[tuple[ast.AST, tuple[set[str], set[str]]]] = [
            (statement, reads[name] if min(names).startswith("_") else everywhere)
            for statement in module.tree.body
            if (names := assigned_names(statement))
        ]
        for function in ast.walk(module.tree):
            if isinstance(function, ast.FunctionDef):
                local = _reads(function, module)
                scopes += [(node, local) for node in ast.walk(function) if assigned_names(node)]
        for statement, (used, checked) in scopes:
            names = assigned_names(statement)
            if statement not in module.excluded and names & checked and not names & used:
                module.excluded.update(ast.walk(statement))
                found = True
        for argument in _checking_arguments(module):
            found |= argument not in module.excluded
            module.excluded.update(ast.walk(argument))
    return found


def _checking_arguments(module: Module) -> Iterator[ast.AST]:
    """Yield what is passed to those parameters of a module's functions that only checks read."""
    functions = {each.name: each for each in module.tree.body if isinstance(each, ast.FunctionDef)}
    for call in ast.walk(module.tree):
        match call:
            case ast.Call(func=ast.Name(id=name), args=args) if name in functions:
                used, checked = _reads(functions[name], module)
                for parameter, argument in zip(functions[name].args.args, args, strict=False):
                    if isinstance(argument, ast.Starred):
                        break
                    if parameter.arg in checked - used:
                        yield argument


def _reads(scope: ast.AST, module: Module) -> tuple[set[str], set[str]]:
    """Return the names that numerical code reads, and those that the other code reads."""
    reads: tuple[set[str], set[str]] = set(), set()
    for node in ast.walk(scope):
        if name := loaded_name(node):
            reads[node in module.excluded].add(name)
    return reads
