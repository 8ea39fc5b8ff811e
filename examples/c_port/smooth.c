/* SMOOTH in C. Like the Fortran, it takes every argument by address. */
void smooth(const int *n, const double *x, const double *alpha, double *y, double *work, int *ier) {
    *ier = !(*alpha > 0 && *alpha <= 1);
    if (*ier) return;
    double level = x[0];
    for (int i = 0; i < *n; i++) y[i] = level += *alpha * (x[i] - level);
    for (int i = *n - 1; i >= 0; i--) y[i] = level += *alpha * (y[i] - level);
}
