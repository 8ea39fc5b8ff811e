"""The default solver stated a second time, slowly and plainly, around the Fortran's routines.

No listing has this solver, so its pairs compare the library with this statement of its method.
It calls nothing in the library. Derivatives are differences, and products are dense matrices.
Agreement shows that the library follows the method, not that the method's constants are the best.
"""
