"""Makes a routine's signature from what the compiler has read and built."""

import dataclasses
import functools
import re
from collections.abc import Iterator
from pathlib import Path

from harness.fortran import cache
from harness.fortran.bounds import Bound
from harness.fortran.building import Build
from harness.fortran.interface import Interface, Routine
from harness.fortran.layout import Layout, read_layout
from harness.fortran.signature import (
    RESULT,
    Argument,
    Array,
    Derived,
    Opaque,
    Passed,
    Polymorphic,
    Procedure,
    Reference,
    Scalar,
    Signature,
    Text,
    Type,
    element_of,
)
from harness.fortran.state import State
from harness.fortran.units import Actual, Symbol, Unit

# An argument's own length is passed apart. It is kept after room for the largest descriptor.
ARGUMENT_LENGTH_AT = 400
# gfortran names the wrapper of a CLASS variable for its module, type, rank and attribute.
_CLASS = re.compile(r"__class_\w*?_?([A-Z]\w*?)_(?:(\d+)_\d+)?([apt]?)")
_EXTENDS = re.compile(r"__vtype_\w+?_([A-Z]\w*)\(-?\d+ , \w+ , \w+:__vtab_")


@functools.cache
def signatures(build: Build, name: str) -> tuple[Signature, ...]:
    """Return what a name can mean in a library: several routines, if it is generic."""

    def make(_: Path) -> tuple[Signature, ...]:
        return tuple(_built_signature(build, each) for each in build.interface.named(name))

    return cache.step("signature", (build.folder, name.lower()), make, build.recipe.scratch)[1]


@functools.cache
def state_of(build: Build) -> State:
    """Return a library's state."""
    return State(build.interface, layout_of(build))


def outline(interface: Interface, routine: Routine) -> Signature:
    """Return a signature as far as it is known without building: no components, and no state."""
    return _signature(interface, routine, {})


def obstacle(signature: Signature) -> str:
    """Say which argument cannot be passed, and why; empty if all can."""
    for each in (*signature.arguments, *filter(None, [signature.result])):
        if isinstance(element := element_of(each.type), Opaque):
            subject = "its result" if each is signature.result else each.name.upper()
            return f"{subject} is {element.reason}"
    return ""


def layout_of(build: Build) -> Layout:
    """Return where things lie in a library."""

    def make(_: Path) -> Layout:
        tables = (
            each for unit in build.interface.modules.values() for each in unit.symbols.values()
        )
        extensions = {found[1].lower() for each in tables if (found := _EXTENDS.match(each.value))}
        return read_layout(build.product, extensions)

    return cache.step("layout", build.folder, make, build.recipe.scratch)[1]


def _built_signature(build: Build, routine: Routine) -> Signature:
    interface, layout = build.interface, layout_of(build)
    link_name = next((each for each in routine.link_names if each in layout.addresses), None)
    if link_name is None:
        raise LookupError(f"the compiler made no code for {routine.name.upper()}")
    signature = _signature(interface, routine, layout.derived.get(link_name, {}), built=True)
    reached = interface.reached([routine.unit])
    return dataclasses.replace(
        signature,
        address=layout.addresses[link_name],
        state=state_of(build).seen_from(reached, (each.name for each in signature.arguments)),
        uses_files=interface.uses_files(reached),
        texts=tuple(sorted({text for unit in reached for text in unit.texts})),
    )


def _signature(
    interface: Interface, routine: Routine, derived: dict[str, Derived], built: bool = False
) -> Signature:
    is_c = bool(routine.symbol.label) or routine.symbol.has("BIND")

    def type_of(symbol: Symbol, key: str) -> Type:
        found = _type(interface, symbol, derived.get(key), is_c)
        if built and isinstance(element_of(found), Derived) and key not in derived:
            return Opaque("of a type that the compiler has not described")
        return found

    arguments = [
        Argument(
            name="result_" if each.name == RESULT and routine.result else each.name,
            type=_procedure(interface, routine.unit, each.name)
            if each.is_procedure
            else type_of(each, f"argument {each.name}"),
            intent=each.intent,
            optional=each.has("OPTIONAL"),
            by_value=each.has("VALUE"),
            settable=interface.may_change(routine.unit, each.name),
        )
        for each in routine.arguments
    ]
    result = Argument(RESULT, type_of(routine.result, RESULT), "out") if routine.result else None
    return Signature(
        name=routine.name,
        arguments=tuple(arguments),
        result=result,
        alternate_returns="*" in routine.symbol.arguments,
        link_names=tuple(routine.link_names),
        interoperable=is_c,
    )


def _type(interface: Interface, symbol: Symbol, derived: Derived | None, is_c: bool) -> Type:
    if reason := _unsupported(symbol, is_c):
        return Opaque(reason)
    if symbol.type == "class":
        return _polymorphic(interface, symbol, derived)
    element: Type
    if symbol.derived in ("c_ptr", "c_funptr"):
        element = Scalar("address", 8)
    elif symbol.type == "derived":
        element = derived or Derived(symbol.derived)
    elif symbol.type == "character":
        element = Text(symbol.length, ARGUMENT_LENGTH_AT if symbol.deferred_length else None)
    elif symbol.scalar:
        element = symbol.scalar
    else:
        return Opaque(f"{symbol.spelling()}, for which NumPy has no type")
    if not symbol.bounds:
        return Reference(element) if symbol.has("ALLOCATABLE", "POINTER") else element
    if symbol.has("ALLOCATABLE"):
        return Array(element, tuple(symbol.bounds), "allocatable")
    if symbol.has("POINTER"):
        return Array(element, tuple(symbol.bounds), "pointer")
    if symbol.form == "assumed_shape":
        return Array(element, tuple(symbol.bounds), "assumed_shape")
    return Array(element, _declared_bounds(symbol))


def _declared_bounds(symbol: Symbol) -> tuple[Bound, ...]:
    if symbol.ends_in_one and symbol.has("DUMMY"):
        return (*symbol.bounds[:-1], (1, None))
    return tuple(symbol.bounds)


def _unsupported(symbol: Symbol, is_c: bool) -> str:
    is_text = symbol.type == "character"
    described = symbol.form in ("assumed_shape", "deferred") or (is_text and symbol.length is None)
    reasons = {
        "of assumed rank": symbol.form == "assumed_rank",
        "of assumed type": symbol.type in ("type(*)", "assumed", "unknown"),
        "a coarray": symbol.has("CODIMENSION"),
        "a procedure pointer": symbol.has("PROC-POINTER"),
        "of a parameterised type": symbol.derived.startswith(("Pdt", "PDT")),
        "text of a wide kind": is_text and symbol.kind != 1,
        "text passed by value": is_text and symbol.has("VALUE") and symbol.length != 1,
        "an array or CLASS passed by value": symbol.has("VALUE")
        and bool(symbol.bounds or symbol.type == "class"),
        "both OPTIONAL and VALUE, and no number": symbol.has("VALUE")
        and symbol.has("OPTIONAL")
        and not symbol.scalar,
        "passed by a C descriptor": is_c and described,
    }
    return next((reason for reason, applies in reasons.items() if applies), "")


def _polymorphic(interface: Interface, symbol: Symbol, derived: Derived | None) -> Type:
    if symbol.derived.startswith("__class__STAR"):
        return Opaque("CLASS(*)")
    named = _CLASS.fullmatch(symbol.derived)
    declared = derived or Derived(named[1].lower() if named else symbol.derived)
    modules = interface.modules.values()
    if any(
        unit.types[declared.name].has("ABSTRACT") for unit in modules if declared.name in unit.types
    ):
        return Opaque(f"of the abstract type {declared.name.upper()}")
    if not symbol.bounds:
        return Polymorphic(Reference(declared), declared, symbol.derived.endswith(("_a", "_p")))
    if symbol.form not in ("assumed_shape", "deferred"):
        return Opaque("a CLASS array of explicit shape")
    if symbol.form == "deferred":
        return Polymorphic(Array(declared, tuple(symbol.bounds), "allocatable"), declared)
    return Polymorphic(Array(declared, tuple(symbol.bounds), "assumed_shape"), declared, False)


def _procedure(interface: Interface, unit: Unit, name: str) -> Type:
    """Describe a procedure argument. FORTRAN 77 does not declare it, so its calls must tell."""
    if unit.symbols[name].has("PROC-POINTER", "POINTER"):
        return Opaque("a procedure pointer")
    title, calls, result = name.upper(), [], None
    try:
        for home, local, actuals in _calls(interface, unit, name, set()):
            declared = home.find(local)
            assert declared is not None, "it is an argument there"
            if declared.has("FUNCTION"):
                if declared.type not in ("real", "integer", "logical") or not declared.scalar:
                    raise ValueError(
                        f"a Python function cannot return the {declared.spelling()} of {title}"
                    )
                result = declared.scalar
            calls.append(tuple(_passed(home, each, title) for each in actuals))
    except ValueError as error:
        return Procedure(refusal=str(error))
    if len({tuple(each.element for each in call) for call in calls}) > 1:
        return Procedure(refusal=f"{title} is called with different types in different places")
    # Where several calls differ, that with the most whole arrays tells most.
    return Procedure(result, tuple(sorted(calls, key=lambda call: -sum(x.whole for x in call))))


def _calls(
    interface: Interface, unit: Unit, name: str, seen: set[tuple[Unit, str]]
) -> Iterator[tuple[Unit, str, list[Actual]]]:
    """Yield each call of a procedure argument, here and in the routines that it is passed to."""
    if (unit, name) in seen or name not in unit.symbols:
        return
    seen.add((unit, name))
    if unit.symbols[name].has("ALWAYS-EXPLICIT", "BIND", "IS-BIND-C") or name in unit.by_value:
        raise ValueError(f"the interface of {name.upper()} needs more than plain addresses")
    for scope in interface.with_inner(unit):
        yield from ((scope, name, actuals) for called, actuals in scope.calls if called == name)
        for callee, there in interface.passed_to(scope, name):
            yield from _calls(interface, callee.unit, there, seen)


def _passed(unit: Unit, actual: Actual, title: str) -> Passed:
    symbol = unit.type_of(actual)
    if symbol is None:
        raise ValueError(f"cannot tell from these files what {title} is given")
    if symbol.is_procedure or not symbol.scalar:
        given = "procedure" if symbol.is_procedure else symbol.spelling()
        raise ValueError(f"{title} is given a {given}, which Python cannot take")
    return Passed(
        symbol.name, symbol.scalar, _declared_bounds(symbol), actual.subscripts == "(FULL)"
    )
