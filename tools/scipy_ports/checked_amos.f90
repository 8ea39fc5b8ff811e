! The Bessel routines of AMOS may leave half-made values in CY when they flag an overflow. SciPy
! never passes those on, so here they are wiped. Nor does it return NZ, the count of underflows.

subroutine checked_zbesh(zr, zi, fnu, kode, m, n, cyr, cyi, ierr)
  real(8) :: zr, zi, fnu, cyr(n), cyi(n)
  call zbesh(zr, zi, fnu, kode, m, n, cyr, cyi, nz, ierr)
  if (ierr == 2) cyr = 0
  if (ierr == 2) cyi = 0
end subroutine

subroutine checked_zbesi(zr, zi, fnu, kode, n, cyr, cyi, ierr)
  real(8) :: zr, zi, fnu, cyr(n), cyi(n)
  call zbesi(zr, zi, fnu, kode, n, cyr, cyi, nz, ierr)
  if (ierr == 2) cyr = 0
  if (ierr == 2) cyi = 0
end subroutine

subroutine checked_zbesj(zr, zi, fnu, kode, n, cyr, cyi, ierr)
  real(8) :: zr, zi, fnu, cyr(n), cyi(n)
  call zbesj(zr, zi, fnu, kode, n, cyr, cyi, nz, ierr)
  if (ierr == 2) cyr = 0
  if (ierr == 2) cyi = 0
end subroutine

subroutine checked_zbesk(zr, zi, fnu, kode, n, cyr, cyi, ierr)
  real(8) :: zr, zi, fnu, cyr(n), cyi(n)
  call zbesk(zr, zi, fnu, kode, n, cyr, cyi, nz, ierr)
  if (ierr == 2) cyr = 0
  if (ierr == 2) cyi = 0
end subroutine

subroutine checked_zbesy(zr, zi, fnu, kode, n, cyr, cyi, ierr)
  real(8) :: zr, zi, fnu, cyr(n), cyi(n), work(n, 2)
  call zbesy(zr, zi, fnu, kode, n, cyr, cyi, nz, work(:, 1), work(:, 2), ierr)
  if (ierr == 2) cyr = 0
  if (ierr == 2) cyi = 0
end subroutine
