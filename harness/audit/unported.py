"""Finds the code that a port marks as having no counterpart in the Fortran.

A pair may check the final answer of such code, but cannot judge its route, so no fault is planted
in it. The marks are comments, which cost the port no import and work inside a Numba kernel::

    # Unported module: the listing solves by another method.

    # Unported: the listing does not bound its step.
    if bounded:
        ...

The second kind covers the statement below it, which may be a function or a class. A private
constant or function that only marked code uses is covered too.
"""

import ast
import re
from collections.abc import Iterator

from harness.audit.population import Module, assigned_names, loaded_name

_MARK = re.compile(r"\s*# Unported( module)?: \S")


def unported_nodes(module: Module) -> set[ast.AST]:
    """Return the nodes that a module's marks cover."""
    covered = {node for marked in _marked(module) for node in ast.walk(marked)}
    while helpers := _private_helpers(module.tree, covered):
        covered.update(node for helper in helpers for node in ast.walk(helper))
    return covered


def _marked(module: Module) -> Iterator[ast.AST]:
    lines = module.source.splitlines()
    statements: dict[int, ast.stmt] = {}
    for node in ast.walk(module.tree):
        if isinstance(node, ast.stmt):
            first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
            statements.setdefault(first, node)
    for number, line in enumerate(lines, 1):
        if not (mark := _MARK.match(line)):
            continue
        below = number + 1
        while below <= len(lines) and lines[below - 1].lstrip().startswith("#"):
            below += 1
        if mark[1]:
            yield module.tree
        elif below in statements:
            yield statements[below]
        else:
            raise ValueError(f"{module.path}, line {number}: no statement starts below this mark")


def _private_helpers(tree: ast.Module, covered: set[ast.AST]) -> list[ast.stmt]:
    """Return the private definitions, not yet covered, that only covered code reads."""
    read_inside = {loaded_name(node) for node in covered}
    read_outside = {loaded_name(node) for node in ast.walk(tree) if node not in covered}
    only_inside = {name for name in read_inside - read_outside if name and name.startswith("_")}
    helpers = []
    for statement in tree.body:
        names = assigned_names(statement)
        if isinstance(statement, ast.FunctionDef):
            names = {statement.name}
        if names and names <= only_inside and statement not in covered:
            helpers.append(statement)
    return helpers
