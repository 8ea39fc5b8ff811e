"""Fortran that stands between f2py's 8-byte reals and a routine built in another way.

A shim takes the routine's name. It converts the arguments, since f2py has no 16-byte real,
and can turn on floating-point traps, which ``-ffpe-trap`` does only in a main program.
"""

import contextlib
import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

Signature = Mapping[str, Any]

_FLOATING = ("real", "complex")


def read_signatures(files: Sequence[Path]) -> list[Signature]:
    """Return f2py's description of each routine."""
    from numpy.f2py import crackfortran

    parser: Any = crackfortran
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        parser.reset_global_f2py_vars()
        return list(parser.crackfortran([str(file) for file in files]))


def renaming_flags(signatures: Sequence[Signature]) -> list[str]:
    """Return the flags that move the routines, and the calls among them, out of the shims' way."""
    names = [each["name"].upper() for each in signatures]
    return ["-cpp", "-ffixed-line-length-none", *(f"-D{name}={name}_INNER" for name in names)]


def shim(signature: Signature, kind: int, traps: bool) -> str:
    """Return free-form source that calls the renamed routine with reals of ``kind`` bytes."""
    name, arguments, variables = signature["name"], signature["args"], signature["vars"]
    floating = [each for each in arguments if variables[each]["typespec"] in _FLOATING]
    passed = ", ".join(f"{each}_copy" if each in floating else each for each in arguments)
    declared, call = [], f"call {name}_inner({passed})"
    if signature["block"] == "function":
        result = {"typespec": variables[signature.get("result", name)]["typespec"]}
        declared = [_declare(name, result, 8), _declare(f"{name}_inner", result, kind)]
        call = f"{name} = {name}_inner({passed})"
    # Scalars first, since they give the arrays' sizes.
    for each in sorted(arguments, key=lambda each: "dimension" in variables[each]):
        declared.append(_declare(each, variables[each], 8))
    declared += [_declare(f"{each}_copy", variables[each], kind) for each in floating]
    lines = [
        f"{signature['block']} {name}({', '.join(arguments)})",
        *["use, intrinsic :: ieee_exceptions"] * traps,
        *declared,
        f"external {name}_inner",
        *["logical raised_flags(size(ieee_usual))"] * traps,
        *(f"{each}_copy = {each}" for each in floating),
        *(_trapped(call) if traps else [call]),
        *(f"{each} = {each}_copy" for each in floating),
        "end",
    ]
    return "\n".join(lines) + "\n"


def _declare(name: str, variable: Signature, kind: int) -> str:
    size = f"({kind})" if variable["typespec"] in _FLOATING else ""
    shape = f"({', '.join(variable['dimension'])})" if "dimension" in variable else ""
    return f"{variable['typespec']}{size} {name}{shape}"


def _trapped(call: str) -> list[str]:
    # The flags serve processors that cannot halt. Fortran restores the mode on return.
    return [
        "if (ieee_support_halting(ieee_invalid)) call ieee_set_halting_mode(ieee_usual, .true.)",
        call,
        "call ieee_get_flag(ieee_usual, raised_flags)",
        "if (any(raised_flags)) error stop 'floating-point exception'",
    ]
