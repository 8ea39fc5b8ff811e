/* Observes one call: which variables it reads and writes, and which way it goes.

   The watched build is compiled for ThreadSanitizer, so it reports every load and store, and with
   sanitizer coverage, so it reports every block and comparison. This file takes the place of those
   run-time libraries. runtime/watching.py is its only client.

   A region is the memory of one variable, its owner. The library's state is listed once, and the
   arguments anew for each call. A byte that is read before it is written makes its owner an input.
   libgfortran reports nothing, so its commonest readers are wrapped below, and each region is also
   compared with a copy after the call. */
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* What a call did to an owner. OUTSIDE is an access to the margin beyond its ends. */
enum { READ = 1, WRITTEN = 2, OUTSIDE = 4, GIVEN = 8 };
enum { STATE, ARGUMENTS };

struct region {
    char *start, *copy, *written; /* `written` has a flag for each byte. */
    size_t size, margin;
    int owner, touched;
};
struct table {
    struct region *regions;
    size_t count, room;
};

#define MOST_OWNERS 1000000
unsigned char watch_flags[MOST_OWNERS];
int watch_owners[MOST_OWNERS]; /* Those that have flags. */
int watch_owner_count;
size_t watch_reach[MOST_OWNERS]; /* How many bytes from an argument's start the call went. */

static struct table tables[2];
static int watching, has_written_outside;
/* 0 for the usual rounding, 1 for up, 2 for down, or else the seed for either at random. */
static uint64_t rounding;

static void round_at_random(void) {
    rounding = (rounding * 6364136223846793005u + 1442695040888963407u) | 4;
    fesetround(rounding >> 63 ? FE_UPWARD : FE_DOWNWARD);
}

void *__real_memcpy(void *, const void *, size_t);
void *__real_memset(void *, int, size_t);
int __real_memcmp(const void *, const void *, size_t);
void __real_free(void *);
void *__real_realloc(void *, size_t);

static void flag(int owner, int what) {
    if (!watch_flags[owner]) watch_owners[watch_owner_count++] = owner;
    watch_flags[owner] |= what;
}

/* Returns the first region that ends after an address, with its margin. */
static struct region *first_after(struct table *table, const char *at) {
    size_t low = 0, high = table->count;
    while (low < high) {
        struct region *middle = &table->regions[(low + high) / 2];
        if (middle->start + middle->size + middle->margin <= at)
            low = middle - table->regions + 1;
        else
            high = middle - table->regions;
    }
    return table->regions + low;
}

static void note_in(struct region *region, const char *from, const char *to, int what) {
    char *end = region->start + region->size;
    if (region->margin && (from < region->start || to > end)) {
        flag(region->owner, OUTSIDE);
        has_written_outside |= what == WRITTEN;
    }
    from = from < region->start ? region->start : from;
    to = to > end ? end : to;
    if (from >= to) return;
    if ((size_t)(to - region->start) > watch_reach[region->owner]) watch_reach[region->owner] = to - region->start;
    if (what == WRITTEN) {
        if (!region->written) region->written = calloc(region->size, 1);
        region->touched = 1;
        for (; from < to; from++) region->written[from - region->start] = 1;
        flag(region->owner, WRITTEN);
    } else if (!(watch_flags[region->owner] & READ)) {
        if (!region->touched || memchr(region->written + (from - region->start), 0, to - from))
            flag(region->owner, READ);
    }
}

static void note(const void *address, size_t size, int what) {
    if (!watching) return;
    if (rounding > 2) round_at_random();
    const char *from = address, *to = from + size;
    for (struct table *table = tables; table < tables + 2; table++) {
        struct region *region = first_after(table, from), *last = table->regions + table->count;
        for (; region < last && region->start - region->margin < to; region++)
            note_in(region, from, to, what);
    }
}

/* Lists a region. With `copied`, a change to it is found even if no store reports it. */
void watch_add(int kind, char *start, size_t size, size_t margin, int owner, int copied) {
    struct table *table = &tables[kind];
    if (table->count == table->room)
        table->regions = __real_realloc(table->regions, (table->room = 2 * table->room + 64) * sizeof(struct region));
    char *copy = copied ? __real_memcpy(malloc(size + 1), start, size) : 0;
    table->regions[table->count++] = (struct region){start, copy, 0, size, margin, owner, 0};
    if (kind == ARGUMENTS) flag(owner, GIVEN);
    watch_reach[owner] = 0;
}

static int by_start(const void *first, const void *second) {
    char *a = ((struct region *)first)->start, *b = ((struct region *)second)->start;
    return (a > b) - (a < b);
}

static void sort(struct table *table) {
    qsort(table->regions, table->count, sizeof(struct region), by_start);
}

static void forget(struct table *table) {
    for (struct region *region = table->regions; region < table->regions + table->count; region++) {
        __real_free(region->copy);
        __real_free(region->written);
    }
    table->count = 0;
}

void watch_forget_state(void) { forget(&tables[STATE]); }
void watch_sort_state(void) { sort(&tables[STATE]); }

/* Blocks: the way that a call goes. Each is known by its address's offset from `watch_origin`. */

#define BLOCK_SLOTS (1 << 18)
char *watch_origin;
uint32_t watch_blocks[BLOCK_SLOTS]; /* Those that ran, in the order of their first runs. */
uint32_t watch_block_count;
uint64_t watch_path;                /* A digest of every block that ran, in order. */
static uint32_t block_slots[BLOCK_SLOTS];

static uint32_t *slot_of(uint32_t block) {
    uint32_t slot = block * 2654435761u >> 14;
    while (block_slots[slot] && block_slots[slot] != block) slot = (slot + 1) % BLOCK_SLOTS;
    return &block_slots[slot];
}

void __sanitizer_cov_trace_pc(void) {
    if (!watching) return;
    uint32_t block = (char *)__builtin_return_address(0) - watch_origin, *slot = slot_of(block);
    if (!*slot && watch_block_count < BLOCK_SLOTS / 2) *slot = watch_blocks[watch_block_count++] = block;
    watch_path = (watch_path ^ block) * 1099511628211u;
    if (rounding > 2) round_at_random();
}

/* Comparisons: for each place, the two values at the moment when they were nearest. */

#define MOST_COMPARISONS 512
struct comparison {
    uint32_t place, is_real;
    double left, right;
} watch_comparisons[MOST_COMPARISONS];
uint32_t watch_comparison_count;
static int comparing;
static unsigned short comparison_slots[4096];

static double gap(double left, double right) {
    double size = __builtin_fabs(left) + __builtin_fabs(right);
    return size > 0 ? __builtin_fabs(left - right) / size : 0;
}

static void compared(void *address, double left, double right, int is_real) {
    if (!watching || !comparing) return;
    uint32_t place = (char *)address - watch_origin, slot = place * 2654435761u >> 20;
    for (; comparison_slots[slot]; slot = (slot + 1) % 4096) {
        struct comparison *known = &watch_comparisons[comparison_slots[slot] - 1];
        if (known->place != place) continue;
        if (gap(left, right) < gap(known->left, known->right)) known->left = left, known->right = right;
        return;
    }
    if (watch_comparison_count == MOST_COMPARISONS) return;
    watch_comparisons[watch_comparison_count++] = (struct comparison){place, is_real, left, right};
    comparison_slots[slot] = watch_comparison_count;
}

#define COMPARISON(name, type, is_real) \
    void __sanitizer_cov_trace_##name(type a, type b) { compared(__builtin_return_address(0), a, b, is_real); }
#define WHOLE(bytes, type) COMPARISON(cmp##bytes, type, 0) COMPARISON(const_cmp##bytes, type, 0)
WHOLE(1, int8_t) WHOLE(2, int16_t) WHOLE(4, int32_t) WHOLE(8, int64_t)
COMPARISON(cmpf, float, 1) COMPARISON(cmpd, double, 1)

void __sanitizer_cov_trace_switch(uint64_t value, uint64_t *cases) {
    for (uint64_t each = 0; each < cases[0] && each < 64; each++)
        compared((char *)__builtin_return_address(0) + (each << 24), (int32_t)value, (int32_t)cases[2 + each], 0);
}

/* One call. */

void watch_start(uint64_t with_rounding, int with_comparisons) {
    sort(&tables[ARGUMENTS]);
    while (watch_block_count) *slot_of(watch_blocks[--watch_block_count]) = 0;
    if (watch_comparison_count) __real_memset(comparison_slots, 0, sizeof comparison_slots);
    watch_comparison_count = watch_path = 0;
    comparing = with_comparisons;
    rounding = with_rounding;
    if (rounding) fesetround(rounding == 1 ? FE_UPWARD : FE_DOWNWARD);
    watching = 1;
}

void watch_stop(void) {
    watching = rounding = 0;
    fesetround(FE_TONEAREST);
    for (int kind = STATE; kind <= ARGUMENTS; kind++) {
        struct table *table = &tables[kind];
        for (struct region *region = table->regions; region < table->regions + table->count; region++) {
            /* State that this call was given is judged by its copy among the arguments. */
            if (!region->copy || (kind == STATE && watch_flags[region->owner] & GIVEN)) continue;
            if (__real_memcmp(region->copy, region->start, region->size)) flag(region->owner, WRITTEN);
        }
    }
}

/* Puts the state back as it was when it was listed. Returns 0 if some of it cannot be. */
int watch_restore(void) {
    int whole = !has_written_outside;
    struct table *table = &tables[STATE];
    for (struct region *region = table->regions; region < table->regions + table->count; region++) {
        if (!(watch_flags[region->owner] & (WRITTEN | GIVEN))) continue;
        if (region->copy) __real_memcpy(region->start, region->copy, region->size);
        else whole = 0;
        if (region->touched) __real_memset(region->written, 0, region->size);
        region->touched = 0;
    }
    forget(&tables[ARGUMENTS]);
    while (watch_owner_count) watch_flags[watch_owners[--watch_owner_count]] = 0;
    return whole;
}

/* What the compiler's instrumentation calls. */

#define ACCESSES(prefix, bytes) \
    void __tsan_##prefix##read##bytes(void *at) { note(at, bytes, READ); } \
    void __tsan_##prefix##write##bytes(void *at) { note(at, bytes, WRITTEN); }
#define SIZES(prefix) ACCESSES(prefix, 1) ACCESSES(prefix, 2) ACCESSES(prefix, 4) ACCESSES(prefix, 8) ACCESSES(prefix, 16)
SIZES() SIZES(unaligned_) SIZES(volatile_)
void __tsan_read_range(void *at, size_t size) { note(at, size, READ); }
void __tsan_write_range(void *at, size_t size) { note(at, size, WRITTEN); }
/* OpenMP's reductions use these. A watched call has one thread, so plain operations serve. */
#define ATOMIC(bits, name, new) \
    int##bits##_t __tsan_atomic##bits##_##name(int##bits##_t *at, int##bits##_t value, int order) { \
        int##bits##_t old = __tsan_atomic##bits##_load(at, order); \
        __tsan_atomic##bits##_store(at, new, order); \
        return old; \
    }
#define EXCHANGE(bits, name) \
    int __tsan_atomic##bits##_##name(int##bits##_t *at, int##bits##_t *expected, int##bits##_t value) { \
        if (__tsan_atomic##bits##_load(at, 0) != *expected) return *expected = *at, 0; \
        return __tsan_atomic##bits##_store(at, value, 0), 1; \
    }
#define ATOMICS(bits) \
    int##bits##_t __tsan_atomic##bits##_load(int##bits##_t *at, int order) { return note(at, bits / 8, READ), *at; } \
    void __tsan_atomic##bits##_store(int##bits##_t *at, int##bits##_t value, int order) { note(at, bits / 8, WRITTEN), *at = value; } \
    ATOMIC(bits, exchange, value) ATOMIC(bits, fetch_add, old + value) ATOMIC(bits, fetch_sub, old - value) \
    ATOMIC(bits, fetch_and, old & value) ATOMIC(bits, fetch_or, old | value) ATOMIC(bits, fetch_xor, old ^ value) \
    EXCHANGE(bits, compare_exchange_strong) EXCHANGE(bits, compare_exchange_weak)
ATOMICS(8) ATOMICS(16) ATOMICS(32) ATOMICS(64)
void __tsan_atomic_thread_fence(int order) {}
void __tsan_init(void) {}
void __tsan_func_entry(void *caller) {}
void __tsan_func_exit(void) {}

/* What the C library and libgfortran read and write for the Fortran. The linker sends each call
   of NAME to __wrap_NAME. */

#define WRAP(result, name, parameters, arguments, notes) \
    result __real_##name parameters; \
    result __wrap_##name parameters { notes; return __real_##name arguments; }
#define TWO_TEXTS size_t n, char *a, size_t m, char *b
#define BOTH_READ note(a, n, READ); note(b, m, READ)

WRAP(void *, memcpy, (void *to, const void *from, size_t n), (to, from, n), note(from, n, READ); note(to, n, WRITTEN))
WRAP(void *, memmove, (void *to, const void *from, size_t n), (to, from, n), note(from, n, READ); note(to, n, WRITTEN))
WRAP(void *, memset, (void *to, int byte, size_t n), (to, byte, n), note(to, n, WRITTEN))
WRAP(int, memcmp, (const void *a, const void *b, size_t n), (a, b, n), note(a, n, READ); note(b, n, READ))
WRAP(int, _gfortran_compare_string, (TWO_TEXTS), (n, a, m, b), BOTH_READ)
WRAP(size_t, _gfortran_string_index, (TWO_TEXTS, int back), (n, a, m, b, back), BOTH_READ)
WRAP(size_t, _gfortran_string_scan, (TWO_TEXTS, int back), (n, a, m, b, back), BOTH_READ)
WRAP(size_t, _gfortran_string_verify, (TWO_TEXTS, int back), (n, a, m, b, back), BOTH_READ)
WRAP(size_t, _gfortran_string_len_trim, (size_t n, char *a), (n, a), note(a, n, READ))
WRAP(void, _gfortran_string_trim, (size_t *length, char **to, size_t n, char *a), (length, to, n, a), note(a, n, READ))
WRAP(void, _gfortran_concat_string, (size_t length, char *to, TWO_TEXTS), (length, to, n, a, m, b), BOTH_READ)
WRAP(int, _gfortran_select_string, (void *table, int cases, char *a, size_t n), (table, cases, a, n), note(a, n, READ))

/* Memory that is freed may be used again for something else, so it stops being a region. */
static void released(char *start) {
    for (struct table *table = tables; watching && start && table < tables + 2; table++) {
        struct region *region = first_after(table, start);
        if (region == table->regions + table->count || region->start != start) continue;
        flag(region->owner, WRITTEN);
        __real_free(region->copy);
        region->copy = 0;
        region->size = region->margin = 0;
    }
}

WRAP(void, free, (void *start), (start), released(start))
WRAP(void *, realloc, (void *start, size_t size), (start, size), released(start))

/* The C library's functions ignore the rounding mode, so their results are moved by a bit here.
   Those at zero are exact, and so is a whole power. */
#define ROUNDED(type, name, next, parameters, arguments, is_exact) \
    type __real_##name parameters; \
    type __wrap_##name parameters { \
        if (!rounding) return __real_##name arguments; \
        int mode = fegetround(); \
        fesetround(FE_TONEAREST); \
        type value = __real_##name arguments; \
        if (isnormal(value) && !(is_exact)) value = next(value, mode == FE_UPWARD ? INFINITY : -INFINITY); \
        fesetround(mode); \
        return value; \
    }
#define OF_ONE(name) \
    ROUNDED(double, name, nextafter, (double x), (x), x == 0) \
    ROUNDED(float, name##f, nextafterf, (float x), (x), x == 0)
#define OF_TWO(name) \
    ROUNDED(double, name, nextafter, (double x, double y), (x, y), value == floor(value) && fabs(value) < 1e15) \
    ROUNDED(float, name##f, nextafterf, (float x, float y), (x, y), value == floorf(value) && fabsf(value) < 1e7f)
OF_ONE(sin) OF_ONE(cos) OF_ONE(tan) OF_ONE(asin) OF_ONE(acos) OF_ONE(atan) OF_ONE(sinh) OF_ONE(cosh)
OF_ONE(tanh) OF_ONE(exp) OF_ONE(log) OF_ONE(log10) OF_ONE(erf) OF_ONE(erfc) OF_ONE(tgamma) OF_ONE(lgamma)
OF_TWO(pow) OF_TWO(atan2) OF_TWO(hypot)
