# cython: boundscheck=False, wraparound=False
"""The Howell form over Z/m, and skew arithmetic on the tables of a small ring."""

from libc.stdint cimport int64_t, uint8_t

import numpy as np

cdef extern from "Python.h":
    int check_signals "PyErr_CheckSignals"() except -1
    int signal_raised "PyErr_CheckSignals"() noexcept

cdef extern from "howell.hpp" namespace "skewcodes":
    cdef cppclass NarrowHowell:
        NarrowHowell(const int64_t*, size_t, size_t, int64_t) except +
        void clear_column(size_t) except +
        size_t rank()
        void write(int64_t*)

    cdef cppclass WideHowell:
        WideHowell(const int64_t*, size_t, size_t, int64_t) except +
        void clear_column(size_t) except +
        size_t rank()
        void write(int64_t*)

cdef extern from "skew.hpp" namespace "skewcodes":
    cdef cppclass SkewTables:
        const uint8_t *add
        const uint8_t *mul
        const uint8_t *neg
        const uint8_t *sigma
        const uint8_t *delta
        bint has_delta
        bint adds_by_xor

    ctypedef int (*Interrupted)() noexcept
    bint skew_multiply(
        const SkewTables&, const uint8_t*, size_t, const uint8_t*, size_t, uint8_t*, Interrupted) except +*
    bint skew_right_divide(
        const SkewTables&, uint8_t*, size_t, const uint8_t*, size_t, uint8_t*, Interrupted) except +*

ctypedef fused AnyHowell:
    NarrowHowell
    WideHowell

MODULUS_LIMIT = 2**31


cdef object finish(AnyHowell* form, size_t columns):
    cdef int64_t[:, ::1] view
    cdef size_t done
    try:
        for done in range(columns):
            form.clear_column(columns - 1 - done)
            check_signals()
        result = np.empty((form.rank(), columns), dtype=np.int64)
        if form.rank():
            view = result
            form.write(&view[0, 0])
        return result
    finally:
        del form


def howell_form(const int64_t[:, ::1] rows, int64_t modulus):
    """The Howell form of reduced rows. A pivot is its row's last nonzero entry, and pivots ascend."""
    cdef size_t count = rows.shape[0], columns = rows.shape[1]
    if not 1 <= modulus < MODULUS_LIMIT:
        raise ValueError(f"modulus must lie between 1 and 2^31 - 1, not {modulus}")
    if not count or not columns:
        return np.empty((0, columns), dtype=np.int64)
    if modulus < 2**15:
        return finish(new NarrowHowell(&rows[0, 0], count, columns, modulus), columns)
    return finish(new WideHowell(&rows[0, 0], count, columns, modulus), columns)


cdef class SkewKernel:
    """Products and right division of nonzero polynomials whose coefficients are element indices."""

    cdef SkewTables tables
    cdef uint8_t[:, ::1] storage

    def __init__(self, add, mul, sigma, delta):
        size = len(sigma)
        storage = np.zeros((515, 256), dtype=np.uint8)
        storage[:size, :size] = add
        storage[256:256 + size, :size] = mul
        storage[512:, :size] = [np.argmin(add, axis=1), sigma, delta]
        self.storage = storage
        self.tables.add = &self.storage[0, 0]
        self.tables.mul = &self.storage[256, 0]
        self.tables.neg = &self.storage[512, 0]
        self.tables.sigma = &self.storage[513, 0]
        self.tables.delta = &self.storage[514, 0]
        self.tables.has_delta = np.any(delta)
        self.tables.adds_by_xor = np.array_equal(add, np.arange(size)[:, None] ^ np.arange(size))

    def multiply(self, const uint8_t[::1] a, const uint8_t[::1] b):
        if not a.shape[0] or not b.shape[0]:
            raise ValueError("the factors must not be empty")
        product = np.zeros(a.shape[0] + b.shape[0] - 1, dtype=np.uint8)
        cdef uint8_t[::1] out = product
        skew_multiply(self.tables, &a[0], a.shape[0], &b[0], b.shape[0], &out[0], signal_raised)
        return product

    def right_divide(self, a, const uint8_t[::1] monic):
        remainder = np.array(a, dtype=np.uint8)
        cdef uint8_t[::1] rest = remainder
        if not 0 < monic.shape[0] <= rest.shape[0]:
            raise ValueError("the divisor must be neither empty nor longer than the dividend")
        quotient = np.empty(rest.shape[0] - monic.shape[0] + 1, dtype=np.uint8)
        cdef uint8_t[::1] out = quotient
        skew_right_divide(
            self.tables, &rest[0], rest.shape[0], &monic[0], monic.shape[0], &out[0], signal_raised)
        return quotient, remainder[:monic.shape[0] - 1]
