"""What the audit needs to know of the studies: their port, and which routines must have pairs."""

import functools
import re
from collections.abc import Sequence
from pathlib import Path

import pyport
from harness.audit.coverage import Execution
from harness.audit.package_port import PackagePort
from harness.audit.report import Finding
from harness.audit.running import Subject
from harness.audit.scoring import Reasons
from harness.studies.catalogue import study_suite
from harness.studies.restored import Restored
from legacy_fortran import sources

_TRANSFER = re.compile(r"^.{6}.*\b(READ|WRITE|PRINT|OPEN)\b", re.M)
_ARITHMETIC = re.compile(r"^ {5}[ &](?! *(?:DO|PARAMETER) ).*=.*[\w)] *[-+*/]", re.M)
PORT = PackagePort(
    package="pyport",
    folder=Path(pyport.__file__).parent,
    pairs=lambda study: study_suite(study).pairs,
    reasons=Reasons.read(Path(__file__).with_name("survivors.toml")),
    users=("harness.studies",),
)


def studies_subject(studies: Sequence[str]) -> Subject:
    """Return some studies as the subject of an audit."""
    modules = [each.module for each in sources.targets(studies)]
    return Subject(
        list(map(study_suite, studies)), PORT, functools.partial(completeness, modules=modules)
    )


def completeness(execution: Execution, modules: Sequence[str]) -> Finding:
    """Demand a pair for each numerical routine and program, and that all the rest are run."""
    own = [(m, each) for m in modules for each in sources.routines(m).values() if each.module == m]
    exposed = [(module, each) for module in modules for each in sources.wrapped(module)]
    called = {
        (source.module, name.upper())
        for source, name in execution.called
        if isinstance(source, Restored)
    }
    paired = {each.path for module, each in exposed if (module, each.name) in called}
    routines = {each.path: (module, each) for module, each in exposed + own}
    gaps = []
    for path, (module, routine) in routines.items():
        if routine.wrapped and path not in paired:
            gaps.append(f"{module} {routine.name}: no pair calls it")
        elif not any(execution.counts.get(path, {}).values()):
            gaps.append(f"{module} {routine.name}: no pair runs it")
        elif not routine.wrapped and _only_computes(module, routine):
            gaps.append(f"{module} {routine.name}: numerical, but not exposed to any pair")
    programs = sum(routine.is_program for _, routine in routines.values())
    summary = (
        f"{len(routines) - len(gaps)} of {len(routines)} routines and programs are checked "
        f"({len(paired)} routines called directly, {programs} programs)"
    )
    figures = {"fortran_routines": len(routines), "unpaired": gaps}
    return Finding("completeness", not gaps, summary, gaps, figures)


def _only_computes(module: str, routine: sources.Routine) -> bool:
    """Tell whether it does arithmetic, and neither it nor what it calls reads, writes or draws."""
    texts = [
        "\n".join(line for line in each.path.read_text().splitlines() if line.startswith(" "))
        for each in sources.reached(module, routine.name)
    ]
    return bool(_ARITHMETIC.search(texts[0])) and not any(map(_TRANSFER.search, texts))
