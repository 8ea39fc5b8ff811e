! DOPRI5 on Van der Pol's oscillator, with the settings that scipy.integrate.ode gives it.
subroutine van_der_pol(mu, y, xend, rtol, atol, idid)
  implicit none
  real(8), intent(in) :: mu, xend, rtol, atol
  real(8), intent(inout) :: y(2)
  integer, intent(out) :: idid
  real(8) :: x, work(37)
  integer :: iwork(21)
  external :: slope, no_output

  x = 0
  work = 0
  work(2:4) = [0.9d0, 0.2d0, 10d0]
  iwork = 0
  iwork(1) = 500
  iwork(3) = -1
  call dopri5(2, slope, x, y, xend, [rtol], [atol], 0, no_output, 0, &
              work, size(work), iwork, size(iwork), [mu], [0], idid)
end subroutine

subroutine slope(n, x, y, f, mu, unused)
  implicit none
  integer :: n, unused(1)
  real(8) :: x, y(n), f(n), mu(1)

  f(1) = y(2)
  f(2) = mu(1)*(1 - y(1)*y(1))*y(2) - y(1)
end subroutine

subroutine no_output()
end subroutine
