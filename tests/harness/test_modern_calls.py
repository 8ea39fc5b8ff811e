"""``f.call`` on derived types and the rest of newer Fortran, and on callbacks and wide reals."""

import numpy as np
import pytest

from harness import FortranError, Pair, Tolerance, check_pair
from harness.fortran.signature import WIDEST_KIND
from harness.runtime.values import Unreadable

SHAPES = """
module shapes
  use iso_c_binding
  private
  public :: point, node, body, origin, title
  type point
    real :: x = 1, y = 2
  end type
  type mixed
    integer :: count
    real(8) :: size
  end type
  type node
    integer :: value = 0
    type(node), pointer :: next => null()
  end type
  type body
    real(8), allocatable :: grid(:)
    character(:), allocatable :: names(:)
    type(point), allocatable :: corners(:, :)
    class(point), allocatable :: centre
    procedure(), pointer, nopass :: hook => null()
  contains
    procedure :: first
  end type
  type, extends(point) :: weighted
    real :: weight = 3
  end type
  type(point) :: origin
  character(:), allocatable :: title
contains
  type(point) function flipped(p)
    type(point), value :: p
    flipped = point(p%y + origin%x, p%x)
  end
  type(mixed) function both(n)
    both = mixed(n, n/2d0)
  end
  subroutine fill(b, n)
    type(body), intent(out) :: b
    allocate (b%grid(0:n), source=[(1d0*i, i=0, n)])
    b%names = ['ab', 'cd']
    allocate (b%corners(1, 2))
    b%corners(1, 2)%x = 7
    b%centre = point(5, 6)
  end
  real(8) function first(self)
    class(body), intent(in) :: self
    first = self%grid(0) + self%corners(1, 2)%x + self%centre%y + len(self%names)
  end
  subroutine beyond(b, ring)
    type(body) :: b
    type(node), target :: ring
    b%centre = weighted()
    b%hook => nothing
    ring%next => ring
  end
  integer function total(list)
    type(node), target :: list
    type(node), pointer :: at
    total = 0
    at => list
    do while (associated(at))
      total = total + at%value
      at => at%next
    end do
  end
  subroutine rename(text, times)
    character(:), allocatable, intent(inout) :: text
    integer, value, optional :: times
    text = text//title
  end
  real function sum_x(points, extra)
    class(point), intent(in) :: points(:)
    real, value, optional :: extra
    sum_x = sum(points%x)
    if (present(extra)) sum_x = sum_x + extra
  end
  subroutine retitle(text)
    character(:), allocatable, intent(inout) :: text
    text = text//title
    title = 'a longer one'
  end
  function every_other(x) result(view)
    real, target :: x(:)
    real, pointer :: view(:)
    view => x(size(x):1:-2)
  end
  function letter(i) bind(c)
    integer(c_int), value :: i
    character(kind=c_char) :: letter
    letter = achar(64 + i)
  end
  subroutine nothing()
  end
  subroutine anything(x)
    class(*) :: x
  end
end
"""


@pytest.fixture
def shapes(source):
    with source(SHAPES).open() as f:
        yield f


def test_small_structures_pass_in_registers_and_take_their_defaults(shapes):
    assert shapes.call("flipped", p={"x": 5})["result"] == {"x": 3, "y": 5}
    shapes.shapes.origin = {"x": 10}
    assert shapes.call("flipped")["result"] == {"x": 12, "y": 1}
    assert shapes.call("both", n=3)["result"] == {"count": 3, "size": 1.5}


def test_what_a_routine_allocates_can_be_passed_back_with_its_bounds(shapes):
    body = shapes.call("fill", n=2)["b"]
    assert (body["grid"].tolist(), body["grid_lbound"]) == ([0, 1, 2], [0])
    assert (body["names"].tolist(), body["centre"]) == (["ab", "cd"], {"x": 5, "y": 6})
    assert body["corners"] == [[{"x": 1, "y": 2}, {"x": 7, "y": 2}]]
    assert shapes.call("body%first", self=body)["result"] == 0 + 7 + 6 + 2


def test_lists_class_arrays_pointer_results_and_texts_of_any_length(shapes):
    assert shapes.call("total", list={"value": 1, "next": {"value": 2}})["result"] == 3
    points = [{"x": 4}, {}]
    assert [shapes.call("sum_x", points=points, extra=x)["result"] for x in (None, 2)] == [5, 7]
    assert shapes.call("every_other", x=[1, 2, 3])["result"].tolist() == [3, 1]
    assert shapes.call("letter", i=2)["result"] == "B"
    shapes.shapes.title = "end"
    assert shapes.call("retitle", text="the ")["text"] == "the end"
    assert shapes.shapes.title == "a longer one"


def test_what_python_has_no_value_for_is_named_and_cannot_be_passed_back(shapes):
    out = shapes.call("beyond")
    assert out["b"]["centre"] == Unreadable("of a type that extends POINT")
    assert out["b"]["hook"] == Unreadable("a procedure pointer")
    assert out["ring"]["next"]["next"] == Unreadable("a pointer that leads back to its owner")
    with pytest.raises(FortranError, match="SELF%CENTRE is of a type that extends POINT"):
        shapes.call("body%first", self=out["b"])


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("anything", {}, r"X is CLASS\(\*\)"),
        ("rename", {"text": "a"}, "TIMES is OPTIONAL and VALUE, and follows a text"),
        ("flipped", {"p": {"z": 1}}, "P has no component Z, only X, Y"),
        ("body%last", {}, "BODY binds no LAST itself, only FIRST"),
        ("body%first", {"self": {"grid": [[1]]}}, "SELF%GRID has 1 axes"),
    ],
)
def test_what_is_out_of_reach_is_refused_by_name(shapes, name, arguments, message):
    with pytest.raises(FortranError, match=message):
        shapes.call(name, **arguments)


@pytest.mark.parametrize(
    ("expression", "passed"),
    [
        ("dble(i)", 3.0),
        ("cabs(z)", 5.0),
        ("float(i)", 3.0),
        ("0.d0", 0.0),
        ("0", 0),
        ("nint(aimag(z))", 4),
        ("i > 1", True),
    ],
)
def test_a_callback_gets_the_type_of_the_expression(source, expression, passed):
    seen = []
    with source(f"function g(f, i, z)\ncomplex z\ng = f({expression})\nend").open() as f:
        f.call("g", f=lambda x: seen.append(x) or 0, i=3, z=3 + 4j)
    assert [(type(each), each) for each in seen] == [(type(passed), passed)]


@pytest.mark.parametrize("dummy", ["real, value :: x", "real :: x(:)"])
def test_a_callback_that_takes_more_than_addresses_is_refused(source, dummy):
    actual = "[1.]" if "(:)" in dummy else "1."
    text = (
        f"function g(f)\ninterface\nfunction f(x)\n"
        f"{dummy}\nend\nend interface\ng = f({actual})\nend"
    )
    with source(text).open() as f, pytest.raises(FortranError, match="more than plain addresses"):
        f.call("g", f=np.sum)


def test_the_widest_reals_come_back_whole(source):
    text = (
        "complex function turn(z)\ncomplex z\n"
        "turn = z*(0., 1.)/3\nend\nfunction third()\nthird = 1./3\nend"
    )
    with source(text, flags=[f"-freal-4-real-{WIDEST_KIND}"]).open() as f:
        third = np.longdouble(1) / 3
        assert (f.call("turn", z=1 + 3j)["result"], f.call("third")["result"]) == (
            -1 + 1j * third,
            third,
        )
        assert f.turn(1 + 3j) == -1 + 1j / 3


OVERLOOKED = """
subroutine drag(v, f, seen, gain)
  real, optional :: gain
  logical seen
  common /air/ wind, total
  f = merge(-1, 1, seen)*(v - wind)
  seen = v > 5
  total = total + f
end
"""


def test_a_pair_written_by_hand_is_told_what_it_overlooks(source):
    def fortran(f, v):
        out = f.call("drag", v=v)
        return {"f": out["f"], "seen": out["seen"]}

    cases = {"slow": {"v": 1.0}, "fast": {"v": 7.0}}
    sides = fortran, lambda v: {"f": v, "seen": v > 5}
    check = check_pair(Pair("DRAG", source(OVERLOOKED), *sides, Tolerance(0, "exact"), cases))
    assert (check.failure, *check.notes) == (
        "",
        "SEEN is an input of DRAG, but was left out and so is zero",
        "DRAG was never given its OPTIONAL GAIN",
        "DRAG can read WIND (COMMON /AIR/), which the pair left at zero",
        "DRAG changed TOTAL (COMMON /AIR/), which the pair does not compare",
    )
