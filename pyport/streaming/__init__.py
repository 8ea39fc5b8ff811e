"""Blocks of a file through a method, on threads or on a Dask cluster."""
