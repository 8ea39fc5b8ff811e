"""The commands that need the Fortran or the studies, one to a module."""
