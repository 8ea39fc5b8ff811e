"""Reads what a source file declares from two of gfortran's dumps.

The compiler has by then applied its line length, preprocessor, includes, implicit rules and kinds,
so these are the types that the machine code uses. ``-fdump-fortran-original`` lists the symbols and
statements. ``-fdump-tree-original``, the same code as something like C, adds what that leaves out:
the order of blank COMMON, and the types of the expressions that are passed as arguments.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from harness.fortran import expressions
from harness.fortran.units import BLANK_COMMON, Actual, Symbol, Unit

_FIELD = re.compile(
    r"\s*(Namespace:|procedure name =|common:|symtree:|type spec :|attributes:|Array spec:|value:"
    r"|result:|Formal arglist:|Generic interfaces:|Equivalence:|code:|CONTAINS$"
    r"|PROCEDURE(?=[,(].* :: )|GENERIC(?=, .* :: ))\s*(.*)"
)
_OUTPUT = re.compile(r"\b(?:TRANSFER|READ|WRITE|OPEN|CLOSE|STOP)\b")
_TREE_FUNCTION = re.compile(r"^(?!__attribute__)[a-z_].*?([\w.$]+) \((.*)\)\n\{\n", re.M)
_TEMPORARY = re.compile(r"^ +(?:static )?(\w+)\(kind=(\d+)\) ([CD]\.\d+)\b", re.M)
_PROTOTYPE = re.compile(r"\(\*<T\w+>\) \(((?:[^()]|\([^()]*\))*)\) ([\w$]+)")


def read_units(file: Path, dump: str, tree: str) -> list[Unit]:
    """Parse a file's two dumps."""
    units = list(_units(file, dump))
    functions: dict[str, list[tuple[str, str]]] = defaultdict(list)
    parts = _TREE_FUNCTION.split(tree)
    for name, parameters, body in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        functions[name].append((parameters, body))
    for unit in units:
        # Procedures of different hosts can share a name. Their types are then left unknown.
        found = functions[unit.name]
        parameters, body = found[0] if len(found) == 1 else ("", "")
        _add_calls(unit, body)
        _add_blank_common(unit, body)
        for prototype, name in _PROTOTYPE.findall(parameters):
            kinds = filter(None, prototype.split(", "))
            if not all(each.endswith(("&", "*", "restrict")) for each in kinds):
                unit.by_value.add(name)
    return units


def _units(file: Path, dump: str) -> Iterator[Unit]:
    nested: list[tuple[int, Unit]] = []
    unit, symbol, in_code = Unit(file, None), Symbol(""), False
    for line in dump.splitlines():
        match = _FIELD.match(line)
        key, text = (match[1], match[2].strip()) if match else ("", "")
        if key == "Namespace:" and (not in_code or not line.startswith(" ")):
            depth = len(line) - len(line.lstrip())
            nested = [each for each in nested if each[0] < depth]
            unit, in_code = Unit(file, nested[-1][1] if nested else None), False
            nested.append((depth, unit))
            yield unit
        elif key in ("code:", "CONTAINS"):
            in_code = key == "code:"
        elif in_code:
            if line.strip("- ") and not key:
                unit.code.append(expressions.tidied(line.strip()))
                if "'" in line and not _OUTPUT.search(line):
                    unit.texts.update(re.findall(r"'([^'\\]{1,40})'", line))
        elif key == "symtree:":
            symbol = _new_symbol(unit, text)
        elif key:
            _read_field(unit, symbol, key, text)


def _new_symbol(unit: Unit, text: str) -> Symbol:
    local, name, *label = re.findall(r"'([^']*)'", text) + [""] * ("symbol" not in text)
    symbol = Symbol(name, label=label[0] if "binding_label" in text else "")
    if "from namespace" in text:
        return symbol
    if local[:1].isupper() and local != name:
        # Only a derived type has a capital, which keeps it apart from its constructor.
        unit.types[name] = symbol
    elif not local.startswith("@"):
        unit.symbols[local] = symbol
        # Code refers to a renamed symbol by its first name.
        unit.symbols.setdefault(name, symbol)
    return symbol


def _read_field(unit: Unit, symbol: Symbol, key: str, text: str) -> None:
    match key:
        case "procedure name =":
            unit.name = text
        case "common:":
            _, block, members = text.split("/", 2)
            unit.commons[block or BLANK_COMMON] = members.replace(",", " ").split()
        case "Equivalence:":
            unit.equivalences.append(expressions.REFERENCE.findall(text))
        case "type spec :":
            _read_type(symbol, text)
        case "attributes:":
            intent, module = (
                re.search(r"DUMMY\((\w+)\)", text),
                re.search(r"USE-ASSOC\((\w+)", text),
            )
            symbol.intent = intent[1].lower() if intent else ""
            symbol.module = module[1] if module else ""
            symbol.attributes = frozenset(re.sub(r"\([\w ]*\)", "", text[1:-1]).split())
        case "Array spec:":
            rank, _, form, *limits = [*expressions.words(expressions.tidied(text)[1:]), "", ""]
            symbol.form = form.removeprefix("AS_").lower()
            parsed = [expressions.parse(each) for each in limits]
            symbol.bounds = list(zip(parsed[::2], parsed[1::2], strict=False))[
                : max(int(rank or 0), 0)
            ]
        case "value:":
            symbol.value = text[:200]
        case "result:":
            symbol.result = text
        case "Formal arglist:":
            symbol.arguments = text.replace("[Alt Return]", "*").split()
        case "Generic interfaces:":
            symbol.specifics = text.split()
        case "PROCEDURE" | "GENERIC":
            name, _, targets = text.partition(" :: ")[2].partition(" => ")
            # A generic name leads to other bindings, which are marked as calls of them are.
            mark = "%" if key == "GENERIC" else ""
            symbol.bindings[name] = [mark + each for each in targets.replace(",", " ").split()]


def _read_type(symbol: Symbol, text: str) -> None:
    kind, *details = expressions.words(expressions.tidied(text)[1:])
    symbol.type = kind.lower()
    if symbol.type in ("derived", "class"):
        symbol.derived = details[0]
        return
    if symbol.type == "character" and len(details) > 1 and details[1].isdigit():
        symbol.length = expressions.parse(details.pop(0))
    symbol.deferred_length = "DEFERRED" in details
    symbol.kind = int(details[0]) if details and details[0].isdigit() else 0


def _add_calls(unit: Unit, body: str) -> None:
    """List a unit's calls. An expression has the type of the temporary that holds it."""
    calls = [
        (name, actuals)
        for statement in unit.code
        for name, actuals in expressions.calls_in(statement)
        if not name.startswith("__")
    ]
    temporaries = {name: (kind, int(size)) for kind, size, name in _TEMPORARY.findall(body)}
    waiting: dict[tuple[str, int], list[tuple[list[Actual], int]]] = defaultdict(list)
    for name, given in calls:
        actuals = [Actual(*(expressions.designated(each) or ())) for each in given]
        unit.calls.append((name, actuals))
        for position, text in enumerate(given):
            if text == "''":
                actuals[position] = Actual(type=Symbol("", "character", 1))
            elif not actuals[position].variable:
                waiting[name, position].append((actuals, position))
    passed = {name: list(_tree_arguments(body, name)) for name in {name for name, _ in waiting}}
    for (name, position), places in waiting.items():
        names = (each[position].removeprefix("&") for each in passed[name] if len(each) > position)
        types = [temporaries[each] for each in names if each in temporaries]
        if len(types) != len(places) and len(set(types)) == 1:
            types = types[:1] * len(places)
        if len(types) == len(places):
            for (actuals, _), found in zip(places, types, strict=True):
                actuals[position] = Actual(type=Symbol("", *found))


def _tree_arguments(body: str, name: str) -> Iterator[list[str]]:
    """Yield the arguments of each call of a procedure. One passed by value is left empty."""
    for call in re.finditer(rf"(?<![\w.$]){re.escape(name)} \(", body):
        line = body[call.end() : body.find("\n", call.end())]
        # With blanks left only after commas, the words are the arguments.
        words = expressions.words(re.sub(r"(?<!,) ", "", line))
        yield [word.removesuffix(",") if word.startswith("&") else "" for word in words]


def _add_blank_common(unit: Unit, body: str) -> None:
    listed = re.findall(r"\[value-expr: __BLNK__\.([\w$]+)\]", body)
    members = [name for name in listed if name in unit.symbols]
    # The list mixes in what is equivalenced to the block, so places after that are unknown.
    shared = {name for group in unit.equivalences for name in group}
    known = next((n for n, name in enumerate(members) if name in shared), len(members))
    if members[:known]:
        unit.commons[BLANK_COMMON] = members[:known]
