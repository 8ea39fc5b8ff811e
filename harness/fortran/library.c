/* Linked into every library that is built from a user's Fortran. */
#define _GNU_SOURCE
#include <complex.h>
#include <fenv.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

extern int seisport_start(int, char **);
extern void *__libc_stack_end;

__attribute__((constructor)) static void start(void) {
    static char *arguments[] = {"fortran", 0};
    seisport_start(1, arguments);
#ifdef EXECUTABLE_STACK
    /* An internal procedure that is passed as an argument runs a few instructions on the stack.
       glibc 2.41 no longer loads a library that asks for that, so it is arranged here. */
    uintptr_t page = sysconf(_SC_PAGESIZE);
    void *top = (void *)((uintptr_t)__libc_stack_end & -page);
    mprotect(top, page, PROT_READ | PROT_WRITE | PROT_EXEC | PROT_GROWSDOWN);
#endif
}

/* Traps are on only during a call, since Python and NumPy do not expect them. */
#define TRAPPED (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)

void seisport_set_traps(void) {
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(TRAPPED);
}

/* Returns whether one was raised, for the processors that cannot halt at it. */
int seisport_clear_traps(void) {
    fedisableexcept(TRAPPED);
    return fetestexcept(TRAPPED) != 0;
}

/* x86 returns a complex long double in two registers that ctypes cannot read. The callee ignores
   the words beyond its own arguments. */
#define EIGHT(at) w[at], w[at + 1], w[at + 2], w[at + 3], w[at + 4], w[at + 5], w[at + 6], w[at + 7]
#define WORDS void *, void *, void *, void *, void *, void *, void *, void *

void seisport_call_wide_complex(void *function, void **w, long double complex *result) {
    long double complex (*call)(WORDS, WORDS, WORDS, WORDS) = function;
    *result = call(EIGHT(0), EIGHT(8), EIGHT(16), EIGHT(24));
}
