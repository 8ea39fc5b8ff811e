"""Draws the inputs of a call from its signature and its domain."""

import graphlib
import math
import random
import string
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.cases import numbers
from harness.cases.domains import GENERATOR, NO_RULE, Rule, parameters, python_name, types_in
from harness.fortran.bounds import evaluate, extents
from harness.fortran.signature import (
    Argument,
    Array,
    Derived,
    Opaque,
    Polymorphic,
    Procedure,
    Reference,
    Scalar,
    Signature,
    Text,
    Type,
    array_of,
    element_of,
    is_allocated,
)
from harness.runtime.values import same
from pyport.errors import InputError

# Where a domain says nothing.
WIDE_REALS, WIDE_INTEGERS, SIZES, COUNTS = (-1e6, 1e6), (-20, 100), (1, 40), (0, 40)
_TRIES = 2000
# A larger integer is no count of a matrix's rows.
_MOST_ROWS = 2000
_TIED_SHARE = 0.1
_DEEPEST = 4


@dataclass
class Draw:
    """One choice of inputs.

    Attributes
    ----------
    raw, values
        What was drawn, and what the domain's functions made of it.
    extent
        The length of every axis that nothing else decides.
    is_even
        Each number was drawn evenly from its range, so such draws measure shares of the domain.
    moved
        The variables in which it differs from the draw that it was made from.
    """

    raw: dict[str, Any]
    extent: int
    seed: int
    is_even: bool = False
    moved: tuple[str, ...] = ()
    values: dict[str, Any] = field(default_factory=dict)


@dataclass
class Plan:
    """What to draw: the ``varied`` names, and which of them may be ``absent`` or ``unallocated``.

    ``fixed`` has the state that is not drawn but that bounds or a domain's functions may need.
    """

    varied: Collection[str]
    absent: Collection[str] = ()
    unallocated: bool = False
    fixed: Mapping[str, Any] = field(default_factory=dict)


class Sampler:
    """Draws the same inputs for the same seed."""

    def __init__(
        self,
        signature: Signature,
        rules: Mapping[str, Rule],
        where: Callable[..., Any] | None,
        seed: int,
    ) -> None:
        self.signature, self.rules, self._where = signature, rules, where
        self.rng = random.Random(seed)
        self.types = types_in(signature)
        described = (*signature.arguments, *filter(None, [signature.result]))
        self.sizes = {name for each in described for name in each.size_names}
        self._arguments = {each.name: each for each in signature.arguments}
        arrays = [array for each in signature.arguments if (array := array_of(each.type))]
        self._has_open_arrays = any(
            a.storage == "explicit" and a.bounds[-1][1] is None for a in arrays
        )
        self._leading = _leading_dimensions(signature, rules)
        self._lone_array = len(arrays) == 1
        self._parameters: dict[Any, list[str]] = {}
        self.plan = Plan(())
        self._order: list[str] = []

    def use(self, plan: Plan) -> None:
        """Draw by another plan from now on."""
        self.plan = plan
        needs = {
            name: [each for each in self.needs(name) if each in plan.varied]
            for name in self.types
            if name in plan.varied
        }
        try:
            self._order = list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError as error:
            circle = " and ".join(dict.fromkeys(error.args[1]))
            raise InputError(
                f"the domain of {self.signature.title}: {circle} need each other"
            ) from None

    def needs(self, name: str) -> list[str]:
        """Return the other variables that a variable's size or value depends on."""
        own = (rule for path, rule in self.rules.items() if path.partition(".")[0] == name)
        names = [
            *Argument(name, self.types[name]).size_names,
            *(n for rule in own for n in rule.needs()),
        ]
        roots = (each.partition(".")[0] for each in (*names, *self._leading.get(name, ())))
        return [each for each in roots if each != name and each in self.types]

    def draw(self) -> Draw:
        """Draw afresh."""
        for _ in range(_TRIES):
            extent = numbers.whole(self.rng, *SIZES)
            if found := self.completed(
                Draw({}, extent, self.rng.getrandbits(63), self.rng.random() < 0.25)
            ):
                return self._tied(found) or found
        raise InputError(
            f"the domain of {self.signature.title} is empty: "
            f"none of {_TRIES} inputs met its condition"
        )

    def _tied(self, draw: Draw) -> Draw | None:
        """Now and then give one real the value of another, such as a knot in a table."""
        if draw.is_even or self.rng.random() > _TIED_SHARE:
            return None
        singles = [name for name, value in draw.raw.items() if type(value) is float]
        if not singles:
            return None
        name = self.rng.choice(singles)
        others = list(_reals_in({key: x for key, x in draw.values.items() if key != name}))
        scalar = element_of(self.types[name])
        assert isinstance(scalar, Scalar), "it is a real"
        values = (as_stored(scalar, each) for each in self.rng.sample(others, min(len(others), 40)))
        value = next((each for each in values if self.allows(name, each)), None)
        return None if value is None else self.changed(draw, {name: value})

    def changed(
        self, draw: Draw, changes: Mapping[str, Any], redrawn: Collection[str] = ()
    ) -> Draw | None:
        """Return a draw with other raw values, or None if it would break the domain's condition."""
        raw = {name: value for name, value in draw.raw.items() if name not in redrawn} | dict(
            changes
        )
        return self.completed(Draw(raw, draw.extent, draw.seed, moved=tuple(changes)))

    def completed(self, draw: Draw) -> Draw | None:
        """Draw whatever is missing or no longer has the right shape, and apply the functions."""
        values = draw.values = dict(self.plan.fixed)
        for name in self._order:
            type_, rule = self.types[name], self.rules.get(name, NO_RULE)
            if not rule.compute or name in self._names_for(rule.compute):
                if name not in draw.raw or not self._fits(name, draw):
                    draw.raw[name] = self._top_level(name, type_, draw)
                values[name] = draw.raw[name]
            if rule.compute:
                values[name] = self._apply(rule.compute, draw)
                if isinstance(element := element_of(type_), Scalar) and values[name] is not None:
                    computed = (
                        np.array(values[name]) if isinstance(values[name], list) else values[name]
                    )
                    values[name] = as_stored(element, computed)
        if self._where and not self._apply(self._where, draw):
            return None
        draw.values = {name: values[name] for name in self._order}
        draw.raw = {name: value for name, value in draw.raw.items() if name in draw.values}
        return draw

    def span(self, path: str, scalar: Scalar) -> tuple[Any, Any]:
        """Return the range of a number, or of each part of a complex one."""
        low, high = self.rules.get(path, NO_RULE).span or self.default_span(path, scalar)
        if not scalar.is_floating:
            return int(low), int(high)
        most = float(np.finfo("f" if scalar.kind == 4 else "d").max)
        if scalar.base == "real":
            return max(float(low), -most), min(float(high), most)
        if not (isinstance(low, complex) or isinstance(high, complex)):
            low, high = complex(low, low), complex(high, high)
        return complex(max(low.real, -most), max(low.imag, -most)), complex(
            min(high.real, most), min(high.imag, most)
        )

    def allows(self, path: str, value: Any) -> bool:
        """Tell whether a drawn value lies within the domain."""
        if isinstance(value, dict) and path not in self.rules:
            return all(self.allows(f"{path}.{name}", each) for name, each in value.items())
        rule = self.rules.get(path, NO_RULE)
        if value is None or path.partition(".")[0] not in self.types:
            return value is None
        if rule.choices is not None:
            is_elements = isinstance(value, np.ndarray) and not np.ndim(rule.choices[0])
            return (
                bool(np.isin(value, rule.choices).all())
                if is_elements
                else any(same(value, each) for each in rule.choices)
            )
        if rule.span is None:
            return True
        low, high = rule.span
        if np.iscomplexobj(value) and not np.iscomplexobj(rule.span):
            low, high = complex(low, low), complex(high, high)
        return all(
            np.all((part(low) <= part(value)) & (part(value) <= part(high)))
            for part in (np.real, np.imag)
        )

    def default_span(self, path: str, scalar: Scalar) -> tuple[Any, Any]:
        """Return the range of a number of which the domain says nothing."""
        if scalar.is_floating:
            return WIDE_REALS
        if path in self.sizes:
            return SIZES
        # Beside an X(*), and among state and components, most integers count elements.
        is_argument = path in self._arguments
        return WIDE_INTEGERS if is_argument and not self._has_open_arrays else COUNTS

    def shape(self, path: str, array: Array, draw: Draw) -> tuple[int, ...]:
        """Return an array's shape. The open last axis of an X(*) is made amply long."""
        known = {**self.plan.fixed, **draw.values}
        if stated := self.rules.get(path, NO_RULE).shape:
            sizes = (
                known[x.lower()]
                if isinstance(x, str)
                else self._apply(x, draw)
                if callable(x)
                else x
                for x in stated
            )
            return tuple(max(int(each), 0) for each in sizes)
        if array.storage != "explicit":
            if self._lone_array and path in self._arguments:
                lengths = random.Random(draw.seed)
                return draw.extent, *(numbers.whole(lengths, 1, 12) for _ in array.bounds[1:])
            # Arrays that are used together must conform, and equal axes always do.
            return (min(draw.extent, round(10_000 ** (1 / len(array.bounds)))),) * len(array.bounds)
        declared = extents(array.bounds, known)
        counts = [abs(each) for each in known.values() if type(each) is int and abs(each) < 10**7]
        ample = 16 + 4 * max(counts, default=0)
        return tuple(ample if each is None else each for each in declared)

    def _fits(self, name: str, draw: Draw) -> bool:
        array, raw = array_of(self.types[name]), draw.raw[name]
        if name in self._leading:
            return bool(raw >= self._least_rows(name, draw))
        if array is None or raw is None or self._whole_choices(name, self.types[name]):
            return True
        return bool(np.shape(raw) == self.shape(name, array, draw))

    def _names_for(self, function: Callable[..., Any]) -> list[str]:
        if function not in self._parameters:
            self._parameters[function] = parameters(function)
        return self._parameters[function]

    def _apply(self, function: Callable[..., Any], draw: Draw) -> Any:
        known = {**self.plan.fixed, **draw.values}
        names = self._names_for(function)
        if GENERATOR in names and GENERATOR not in known:
            known[GENERATOR] = np.random.default_rng([draw.seed, len(draw.values)])
        try:
            return function(**{python_name(name): known[name] for name in names})
        except Exception as error:
            raise InputError(
                f"a function in the domain of {self.signature.title} "
                f"raised {type(error).__name__}: {error}"
            ) from error

    def _top_level(self, name: str, type_: Type, draw: Draw) -> Any:
        if name in self.plan.absent and self.rng.random() < 0.4:
            return None
        if self.plan.unallocated and is_allocated(type_) and name not in self.rules:
            return None
        value = self._value(name, type_, draw, ())
        return max(value, self._least_rows(name, draw)) if name in self._leading else value

    def _least_rows(self, leading: str, draw: Draw) -> int:
        counts = (draw.values.get(name) or 0 for name in self._leading[leading])
        return int(max((each for each in counts if each <= _MOST_ROWS), default=0))

    def _whole_choices(self, path: str, type_: Type) -> bool:
        """Tell whether a variable's choices are for all of it, and not for each element."""
        choices = self.rules.get(path, NO_RULE).choices
        if choices is None or array_of(type_) is None:
            return choices is not None
        return choices[0] is None or isinstance(choices[0], np.ndarray | list | tuple)

    def _value(self, path: str, type_: Type, draw: Draw, within: tuple[Derived, ...]) -> Any:
        rule = self.rules.get(path, NO_RULE)
        if rule.choices is not None and self._whole_choices(path, type_):
            choice = self.rng.choice(rule.choices)
            is_numbers = isinstance(choice, list | tuple) and isinstance(element_of(type_), Scalar)
            choice = np.array(choice) if is_numbers else choice
            element = element_of(type_)
            if isinstance(element, Scalar) and element.is_floating and choice is not None:
                return as_stored(element, choice * (1.0 if element.base == "real" else 1 + 0j))
            return choice
        match type_:
            case Scalar():
                return self._number(path, type_, draw)
            case Text():
                return self._text(type_, draw)
            case Derived():
                parts = (each for each in type_.components if _can_be_drawn(each.type))
                return {
                    p.name: self._value(f"{path}.{p.name}", p.type, draw, (*within, type_))
                    for p in parts
                }
            case Polymorphic(data=data):
                return self._value(path, data, draw, within)
            case Array() | Reference() if element_of(type_) in within:
                # A list or a tree must end somewhere.
                if len(within) >= _DEEPEST or self.rng.random() < 0.4:
                    return None
                inner = self._value(path, element_of(type_), draw, within)
                return (
                    inner
                    if isinstance(type_, Reference)
                    else np.full((1,) * len(type_.bounds), inner).tolist()
                )
            case Reference(target=target):
                return self._value(path, target, draw, within)
            case Array():
                return self._array(path, type_, draw, within)
        return None

    def _array(self, path: str, array: Array, draw: Draw, within: tuple[Derived, ...]) -> Any:
        shape, element = self.shape(path, array, draw), array.element
        if isinstance(element, Scalar):
            return as_stored(element, self._numbers(path, element, shape, draw))
        if isinstance(element, Derived) and within and array.storage != "explicit":
            shape = tuple(min(each, 3) for each in shape)
        items = [self._value(path, element, draw, within) for _ in range(math.prod(shape))]
        if isinstance(element, Text):
            return np.array(items, str).reshape(shape)
        return np.array(items, object).reshape(shape).tolist()

    def _numbers(self, path: str, scalar: Scalar, shape: tuple[int, ...], draw: Draw) -> Any:
        truths = [False, True] if scalar.base == "logical" else None
        if choices := self.rules.get(path, NO_RULE).choices or truths:
            return np.random.default_rng(self.rng.getrandbits(64)).choice(choices, shape)
        low, high = self.span(path, scalar)
        if scalar.base == "real":
            return numbers.reals(self.rng, shape, low, high, draw.is_even)
        if scalar.base == "complex":
            real = numbers.reals(self.rng, shape, low.real, high.real, draw.is_even)
            return real + 1j * numbers.reals(self.rng, shape, low.imag, high.imag, draw.is_even)
        if path not in self.rules and draw.seed % 2:
            low, high = 1, draw.extent  # They may be indices.
        return numbers.wholes(self.rng, shape, low, high)

    def _number(self, path: str, scalar: Scalar, draw: Draw) -> Any:
        rng = self.rng
        if scalar.base == "logical":
            return rng.random() < 0.5
        if scalar.base == "address":
            return 0
        low, high = self.span(path, scalar)
        if scalar.base == "integer":
            if path not in self.rules and not draw.is_even and draw.seed % 3 == 0:
                # Counts must often agree with each other, and with the arrays beside them.
                return draw.extent if rng.random() < 0.75 else rng.randint(1, draw.extent)
            return rng.randint(low, high) if draw.is_even else numbers.whole(rng, low, high)
        if scalar.base == "real":
            value: Any = (numbers.uniform if draw.is_even else numbers.real)(rng, low, high)
        elif draw.is_even:
            value = complex(
                numbers.uniform(rng, low.real, high.real), numbers.uniform(rng, low.imag, high.imag)
            )
        else:
            value = numbers.complex_number(rng, low, high)
        return as_stored(scalar, value)

    def _text(self, text: Text, draw: Draw) -> str:
        length = evaluate(text.length, draw.values)
        known = [each for each in self.signature.texts if length is None or len(each) <= length]
        if known and self.rng.random() < 0.7:
            return self.rng.choice(known).rstrip(" ")
        count = (
            self.rng.randint(1, 8)
            if length is None
            else self.rng.randint(min(length, 1), min(length, 12))
        )
        return "".join(self.rng.choices(string.ascii_letters + string.digits, k=count))


def as_stored(scalar: Scalar, value: Any) -> Any:
    """Round to what the Fortran's variable can hold, so that both sides start from one number."""
    if not (scalar.is_floating and scalar.kind == 4):
        return value
    with np.errstate(all="ignore"):
        rounded = (
            np.asarray(value).astype(scalar.code).astype("d" if scalar.base == "real" else "D")
        )
    return rounded if rounded.ndim else rounded.item()


def _leading_dimensions(signature: Signature, rules: Mapping[str, Rule]) -> dict[str, list[str]]:
    """Return each unstated LDA, as in ``A(LDA,*)``, with the integers that may count its rows.

    A matrix with fewer rows than are used would overlap itself, without going outside its array.
    """
    integers = [
        x.name
        for x in signature.arguments
        if isinstance(x.type, Scalar) and x.type.base == "integer"
    ]
    arrays = (array for each in signature.arguments if (array := array_of(each.type)))
    matrices = [each.bounds for each in arrays if len(each.bounds) > 1]
    leading = {
        rows
        for (_, rows), *_, (_, columns) in matrices
        if isinstance(rows, str) and rows in integers and (columns is None or rows.startswith("ld"))
    }
    counts = [
        name for name in integers if name not in leading and not rules.get(name, NO_RULE).compute
    ]
    return {name: counts for name in leading if name not in rules}


def _reals_in(value: Any) -> Iterator[float]:
    """Yield a value's reals, but only the first few of each array."""
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value[:8]:
            yield from _reals_in(each)
    elif isinstance(value, float | np.ndarray) and np.asarray(value).dtype.kind == "f":
        yield from np.ravel(value)[:8].tolist()


def _can_be_drawn(type_: Type) -> bool:
    element = element_of(type_)
    return not isinstance(element, Opaque | Procedure) and element != Scalar("address", 8)
