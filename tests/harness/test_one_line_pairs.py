"""``source.pair``: for each kind of input and output, a right port passes and a wrong one fails."""

import numpy as np
import pytest
from hypothesis import strategies as st

from harness import ArrayOf, Tolerance, check_pair
from harness.checking.suites import Suite, record, staleness


def failure(source, routine, port, **options):
    return check_pair(source.pair(routine, port, **options), examples=200).failure


DRAG = """
subroutine setup(w)
  real(8) w, wind, total
  common /air/ wind, total
  wind = w
end
subroutine drag(v, f)
  real(8) v, f, gust, sum
  common /air/ gust, sum
  f = 3*(v - gust)**2
  call add(f)
end
subroutine add(f)
  real(8) f, pad, total
  common /air/ pad, total
  total = total + f
end
"""


def drag(v, gust, sum):
    return {"f": 3 * (v - gust) ** 2, "sum": sum + 3 * (v - gust) ** 2}


def test_common_is_varied_and_compared_under_the_routines_own_names(source):
    code = source(DRAG)
    assert failure(code, "DRAG", drag) == ""
    calm = failure(code, "DRAG", lambda v, sum: drag(v, 0, sum))
    assert "DRAG also reads GUST (COMMON /AIR/), which the port does not take" in calm


def test_state_that_the_port_leaves_out_fails_by_name_unless_it_is_ignored(source):
    def port(v, gust):
        return {"f": 3 * (v - gust) ** 2}

    assert failure(source(DRAG), "DRAG", port).startswith("sum: DRAG changes it, and the port")
    assert failure(source(DRAG), "DRAG", port, ignore=["sum"]) == ""


def test_state_from_a_set_up_call_is_not_varied(source):
    def windy(f):
        f.call("SETUP", w=2.5)

    code = source(DRAG)
    assert failure(code, "DRAG", lambda v, sum: drag(v, 2.5, sum), setup=windy) == ""
    assert failure(code, "DRAG", drag, setup=windy) == ""
    assert failure(code, "DRAG", lambda v, sum: drag(v, 0, sum), setup=windy)


GRID = """
module grid
  real(8), allocatable :: z(:, :), table(:)
  real(8) :: step = 0.5d0
  integer, private :: calls = 0
contains
  subroutine load()
    table = [1d0, 4d0, 9d0]
  end
  subroutine build(n)
    if (allocated(z)) deallocate (z)
    allocate (z(2, n))
    z = reshape([(step*i, -step*i, i=1, n)], [2, n])
    calls = calls + 1
  end
  real(8) function lookup(i)
    lookup = table(i)
  end
end
"""


def build(n, step, calls):
    return {"z": np.outer([step, -step], np.arange(1, n + 1)), "calls": calls + 1}


@pytest.mark.parametrize(
    ("port", "wrong"),
    [
        (build, ""),
        (lambda n, calls: build(n, 0.5, calls), "z: "),
        (lambda n, step: build(n, step, 0), "calls: "),
        (lambda n, step, calls: build(n + 1, step, calls), "z: shapes"),
    ],
)
def test_module_variables_allocated_and_private(source, port, wrong):
    found = failure(source(GRID), "build", port, domain={"n": (1, 9)})
    assert (found[: len(wrong)], bool(found)) == (wrong, bool(wrong))


def test_a_table_is_loaded_by_a_named_routine_or_else_drawn(source):
    code, domain = source(GRID), {"i": (1, 3)}
    assert failure(code, "lookup", lambda i: i * i, domain=domain, setup="load") == ""
    assert failure(code, "lookup", lambda i: i + i, domain=domain, setup="load")
    assert failure(code, "lookup", lambda i, table: table[i - 1]) == ""


SAVED = """
function smooth(x)
  real(8) :: smooth, x, last = 0, weights(2) = [0.25d0, 0.75d0]
  smooth = weights(1)*last + weights(2)*x
  last = x
end
"""


def test_a_saved_local_is_state_and_a_table_of_constants_is_not(source):
    def port(x, last):
        return {"result": 0.25 * last + 0.75 * x, "last": x}

    assert failure(source(SAVED), "smooth", port) == ""
    assert failure(source(SAVED), "smooth", lambda x: port(x, 0)).startswith("result: ")
    assert failure(source(SAVED), "smooth", lambda x: 0.75 * x).startswith("last: ")
    assert failure(source(SAVED), "smooth", lambda x: 0.75 * x, ignore=["last"]) == ""


CACHED = """
function area(r)
  real(8) :: area, r, pi = 0
  integer :: calls = 0
  if (pi == 0) pi = acos(-1d0)
  calls = calls + 1
  area = pi*r*r
end
"""


def test_a_first_call_cache_needs_no_port_but_a_counter_does(source):
    check = check_pair(
        source(CACHED).pair("area", lambda r: np.pi * r * r, ignore=["calls"]), examples=50
    )
    assert (check.failure, "it saves PI (saved in AREA)" in " ".join(check.notes)) == ("", True)
    assert failure(source(CACHED), "area", lambda r: np.pi * r * r).startswith("calls: ")


OPTIONAL = """
module rock
contains
  subroutine half(x, y, gain, ierr)
    real(8), intent(in) :: x
    real(8), intent(out) :: y
    real(8), intent(in), optional :: gain
    integer, intent(out), optional :: ierr
    y = x/2
    if (present(gain)) y = x*gain
    if (present(ierr)) ierr = 0
  end
end
"""


def test_optional_arguments_are_tried_present_and_absent(source):
    code = source(OPTIONAL)
    assert failure(code, "half", lambda x, gain=0.5: {"y": x * gain, "ierr": 0}) == ""
    assert failure(code, "half", lambda x, gain: {"y": x * gain, "ierr": 0}) == ""
    assert failure(code, "half", lambda x, gain=1.0: {"y": x * gain, "ierr": 0})
    assert "also reads GAIN" in failure(code, "half", lambda x: {"y": x / 2, "ierr": 0})
    assert failure(code, "half", lambda x, gain: {"y": x * gain}).startswith("ierr: HALF sets it")


IN_AND_OUT = """
subroutine clip(x, seen, y)
  real(8) x, y
  logical seen
  if (x > 5) then
    seen = .true.
    y = 5
  else
    y = merge(-x, x, seen)
  end if
end
subroutine turn(a, x)
  real(8) a(3, 3), x(3)
  x = matmul(a, x)
end
subroutine flag(x, ier)
  if (x < 0) ier = 1
end
subroutine scale(n, x, y, mode)
  real(8) x(*), y(1)
  character(*) mode
  y(1:n) = x(1:n)
  if (mode == 'TWICE') y(1:n) = 2*x(1:n)
end
"""


def test_an_argument_that_is_read_on_one_branch_is_an_input(source):
    def port(x, seen):
        return {"seen": True, "y": 5} if x > 5 else {"y": -x if seen else x}

    assert failure(source(IN_AND_OUT), "clip", port) == ""
    assert failure(source(IN_AND_OUT), "clip", lambda x: port(x, False))


def test_an_input_that_only_the_run_time_library_reads_is_found(source):
    assert failure(source(IN_AND_OUT), "turn", lambda a, x: {"x": a @ x}) == ""
    assert failure(source(IN_AND_OUT), "turn", lambda a: {"x": np.zeros(3)})


def test_an_output_that_is_left_alone_must_stay_zero(source):
    assert failure(source(IN_AND_OUT), "flag", lambda x: {"ier": int(x < 0)}) == ""
    assert failure(source(IN_AND_OUT), "flag", lambda x: {"ier": int(x <= 0)})


def test_open_arrays_get_the_length_that_is_used_and_texts_the_routines_constants(source):
    def port(x, mode):
        return {"y": x * (2 if mode == "TWICE" else 1)}

    assert failure(source(IN_AND_OUT), "scale", port) == ""
    assert "mode = 'TWICE'" in failure(source(IN_AND_OUT), "scale", lambda x: {"y": x})


def test_a_leading_dimension_is_at_least_the_rows_that_are_used(source):
    code = source(
        "function trace(a, lda, n)\nreal(8) trace, a(lda, *)\ntrace = sum([(a(i, i), i=1, n)])\nend"
    )
    check = check_pair(code.pair("trace", lambda a, n: np.trace(a[:n, :n])), examples=100)
    assert (check.failure, check.apart) == ("", {})


TYPES = """
module cells
  type base
    real(8) :: gain = 2
  end type
  type, extends(base) :: cell
    real(8), allocatable :: mass(:)
    real(8), pointer :: heat => null()
    type(base) :: walls(2)
    character(:), allocatable :: label
  contains
    procedure :: grow => grow_cell
  end type
contains
  subroutine grow_cell(self, by)
    class(cell), intent(inout) :: self
    real(8), intent(in) :: by
    self%mass = self%mass*self%gain + by
    self%heat = self%heat + self%walls(2)%gain
    self%label = self%label//'+'
  end
  function heaviest(all) result(found)
    type(cell), intent(in) :: all(:)
    type(base) :: found
    found%gain = maxval([(maxval(all(i)%mass), i=1, size(all))])
  end
  function signs(x) result(text)
    real(8), intent(in) :: x
    character(:), allocatable :: text
    text = trim(merge('positive', 'not     ', x > 0))
  end
  function positive(x) result(kept)
    real(8), intent(in) :: x(:)
    real(8), allocatable :: kept(:)
    kept = pack(x, x > 0)
  end
end
"""


def grow(self, by, wall=1):
    mass, heat = self["mass"] * self["gain"] + by, self["heat"] + self["walls"][wall]["gain"]
    return {"self": {"mass": mass, "heat": heat, "label": self["label"] + "+"}}


def test_a_type_bound_procedure_on_nested_allocatable_and_pointer_components(source):
    def without_heat(self, by):
        return {"self": grow(self, by)["self"] | {"heat": self["heat"]}}

    code = source(TYPES)
    assert failure(code, "cell%grow", grow) == ""
    assert failure(code, "cell%grow", lambda self, by: grow(self, by, 0)).startswith("self.heat: ")
    assert failure(code, "cell%grow", lambda self: {}).startswith("self.")
    assert failure(code, "cell%grow", without_heat, ignore=["self.heat"]) == ""


@pytest.mark.parametrize(
    ("routine", "right", "wrong"),
    [
        (
            "heaviest",
            lambda all: {"gain": max(each["mass"].max() for each in all)},
            lambda all: {"gain": all[0]["mass"].max()},
        ),
        (
            "signs",
            lambda x: "positive" if x > 0 else "not",
            lambda x: "positive" if x >= 0 else "not",
        ),
        ("positive", lambda x: x[x > 0], lambda x: x[x >= 0]),
    ],
)
def test_results_that_are_derived_allocatable_or_text(source, routine, right, wrong):
    assert failure(source(TYPES), routine, right) == ""
    assert failure(source(TYPES), routine, wrong).startswith("result")


TOTAL = """
function total(f, n, x)
  real(8) total, f, x(n)
  total = sum([(f(x(i)), i=1, n)])
end
function root(x)
  real(8) root, x
  if (x < 0) stop 'NEGATIVE'
  root = sqrt(x)
end
subroutine pick(k, y)
  real(8) table(5), y
  common /t/ table
  y = table(k)
end
"""


def test_a_procedure_argument_comes_from_the_domain(source):
    domain = {"f": np.tanh, "n": (1, 5)}
    assert failure(source(TOTAL), "total", lambda f, x: f(x).sum(), domain=domain) == ""
    assert failure(source(TOTAL), "total", lambda x: x.sum(), domain=domain)
    assert "give a function for it" in failure(source(TOTAL), "total", lambda x: 0)


def test_inputs_that_the_fortran_refuses_are_counted_apart_unless_the_port_must_refuse_too(source):
    code = source(TOTAL)
    check = check_pair(code.pair("root", lambda x: abs(x) ** 0.5), examples=100)
    assert (check.passed, check.cases, list(check.apart)) == (True, 100, ["the Fortran stops"])
    assert "STOP NEGATIVE" in " ".join(check.notes)
    strict = failure(code, "root", lambda x: abs(x) ** 0.5, stop_matches=ValueError)
    assert strict.startswith("only the Fortran side refused")
    assert "accepted none" in failure(code, "root", lambda x: 0, domain={"x": (-2.0, -1.0)})
    assert "STOP NEGATIVE" in failure(code, "root", lambda x: 0, published={"a": {"x": -1}})


def test_a_drawn_index_beyond_a_table_is_not_the_ports_fault(source):
    assert failure(source(TOTAL), "pick", lambda k, table: {"y": table[k - 1]}) == ""
    assert failure(source(TOTAL), "pick", lambda k, table: {"y": table[k - 2]})


def test_published_cases_and_strategies_may_leave_out_sizes_and_set_state(source):
    code = source(DRAG + IN_AND_OUT)
    published = {"windy": {"V": 3, "gust": 1.0}}
    check = check_pair(code.pair("drag", drag, published=published, share=0))
    assert (check.failure, check.cases) == ("", 1)
    wrong = failure(code, "drag", lambda v, sum: drag(v, 0, sum), published=published, share=0)
    assert "input (windy):" in wrong
    strategy = st.fixed_dictionaries({"v": st.floats(0, 9), "gust": st.floats(0, 9)})
    assert failure(code, "drag", drag, strategy=strategy) == ""
    assert failure(code, "drag", lambda v, sum: drag(v, 0, sum), strategy=strategy)
    assert "gives speed" in failure(code, "drag", drag, published={"a": {"speed": 1}})


def test_a_stated_tolerance_holds_but_never_for_a_whole_number(source):
    code = source("subroutine next(seed, x)\ninteger seed\nseed = seed + 2**30\nx = seed\nend")
    loose = {"tolerance": Tolerance(1e-3, "rounding")}

    def port(slip, gain):
        return lambda seed: {"seed": seed + 2**30 + slip, "x": (seed + 2**30) * gain}

    assert failure(code, "next", port(0, 1.0001), **loose) == ""
    assert "exceeds 0.001" in failure(code, "next", port(0, 1.01), **loose)
    assert failure(code, "next", port(1, 1), **loose).startswith("seed: ")


@pytest.mark.parametrize(
    ("port", "message"),
    [
        (lambda speed: {}, "the port takes speed, which is no argument of SUBROUTINE DRAG(V, F)"),
        (lambda v, gust, sum: drag(v, gust, sum) | {"g": 0}, "the port returns g"),
        (lambda v, gust, sum: drag(v, gust, sum) | {"v": v + 1}, "v: the port changes it"),
        (lambda v: (1, 2), "the port must return a dict of f, sum"),
        (lambda v: 1 / 0, "the port raised ZeroDivisionError"),
        (lambda v: {"f": "none", "sum": None}, "f: the port gives 'none'"),
    ],
)
def test_a_port_of_the_wrong_form_is_told_what_is_wrong(source, port, message):
    assert message in failure(source(DRAG), "drag", port)


def test_a_recording_judges_the_port_without_a_compiler(source, tmp_path, monkeypatch):
    code = source(TYPES)
    pair = code.pair("cell%grow", grow)
    assert record(Suite("mine", [pair], tmp_path)) == ["CELL%GROW"]
    assert staleness(pair, tmp_path) == ""
    assert "another domain" in staleness(code.pair("cell%grow", grow, domain={"by": 1}), tmp_path)
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("FC", raising=False)
    assert check_pair(pair, recorded=tmp_path).failure == ""
    wrong = code.pair("cell%grow", lambda self, by, wall=0: grow(self, by, wall))
    assert check_pair(wrong, recorded=tmp_path).failure.startswith("self.heat: ")


def test_a_shape_from_the_domain_replaces_the_observed_one(source):
    seen = set()

    def port(n, x):
        seen.add(len(x) - n)
        return {"y": x[:n]}

    domain = {"n": (1, 5), "x": ArrayOf((0.0, 1.0), lambda n: n + 2), "mode": "ONCE"}
    assert (failure(source(IN_AND_OUT), "scale", port, domain=domain), seen) == ("", {2})
