! CHGU as SciPy has always called it: a value that it flags as inaccurate becomes NaN.
subroutine checked_chgu(a, b, x, hu)
  use ieee_arithmetic, only: ieee_quiet_nan, ieee_value
  implicit none
  real(8), value :: a, b, x
  real(8), intent(out) :: hu
  integer :: method, flag

  call chgu(a, b, x, hu, method, flag)
  if (flag /= 0) hu = ieee_value(hu, ieee_quiet_nan)
end subroutine
