"""Compiling any Fortran, plainly or with instruments, and running it in isolation."""
