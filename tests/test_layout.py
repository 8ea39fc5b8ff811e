"""The rules of the layout that import-linter cannot state."""

import ast
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = [
    p for each in ("harness", "legacy_fortran", "pyport") for p in (ROOT / each).rglob("*.py")
]


def _private_imports(path):
    """Yield what a module imports from a private name of a package that it is not inside."""
    inside = path.relative_to(ROOT).with_suffix("").parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and (ROOT / node.module.partition(".")[0]).is_dir():
            for alias in node.names:
                parts = (*node.module.split("."), alias.name)
                private = [n for n, part in enumerate(parts) if part.startswith("_")]
                if private and parts[: private[-1]] != inside[: private[-1]]:
                    yield f"{'.'.join(inside)} imports {'.'.join(parts)}"


def test_no_package_imports_another_s_private_module():
    assert [found for path in SOURCES for found in _private_imports(path)] == []
