! Fortran 90 and later, with kinds that only the compiler can work out.
module box
  implicit none
#ifdef SINGLE
  integer, parameter :: wp = 4
#else
  integer, parameter :: wp = selected_real_kind(precision(1d0))
#endif
  type cell
    real(wp) :: k = 2
  end type
  type(cell) :: here
  real(wp), allocatable :: kept(:)
  interface halve
    module procedure halve_real, halve_integer
  end interface
contains
  subroutine keep(x)
    real(wp), intent(in) :: x(:)
    kept = here%k*x
  end subroutine
  integer function quarters(x) result(r)
    real, intent(in) :: x
    r = int(4*x)
  end function
  subroutine reset(c)
    type(cell), intent(out) :: c
  end subroutine
  function corners(a, shift) result(r)
    real(wp), intent(in) :: a(:, :)
    real(wp), intent(in), optional :: shift
    real(wp) :: r(size(a, 1))
    r = a(:, size(a, 2))
    if (present(shift)) r = r + shift
  end function
  subroutine count_to(n, found)
    integer, value :: n
    integer, allocatable, intent(out) :: found(:)
    integer :: i
    found = [(i, i = 1, n)]
  end subroutine
  real(wp) function halve_real(x)
    real(wp), intent(in) :: x
    halve_real = x/2
  end function
  integer function halve_integer(x)
    integer, intent(in) :: x
    halve_integer = x/2
  end function
end module

subroutine thirds(n, x)
  use box
  integer, intent(in) :: n
  real(wp), intent(inout) :: x(n)
  x = x/3
end

subroutine with_root(x, y)
  real(8), value :: x
  real(8), intent(out) :: y(2)
  y = [x, sqrt(x)]
end
