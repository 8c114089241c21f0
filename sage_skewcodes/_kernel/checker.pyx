"""Calls the standalone checker of certificates, ``checker_src/check_certificate.cpp``, within this process."""

from cython.operator cimport dereference as deref
from libc.stdint cimport int64_t, uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.string cimport string

cdef extern from "Python.h":
    int check_signals "PyErr_CheckSignals"() except -1

cdef extern from * nogil:
    """
    #define CERTIFICATE_WITHOUT_MAIN
    #include <sstream>
    #include "check_certificate.cpp"
    using certificate::Checker, certificate::Job;

    static Checker* checker_of(const std::string& text) {
        std::istringstream in(text);
        return new Checker(in);
    }
    static double words_of(const Checker& checker) { return checker.total(&Job::words); }
    static double seconds_of(const Checker& checker) { return checker.total(&Job::nanoseconds) / 1e9; }
    static void run_checker(Checker& checker, unsigned threads, double fraction, uint64_t seed,
                            int (*go_on)(void*, double), void* context) {
        checker.run(threads, fraction, seed, [=](double done) { return go_on(context, done); });
    }
    """
    cdef cppclass CChecker "Checker":
        int64_t distance

    CChecker* checker_of(const string&) except +
    double words_of(const CChecker&)
    double seconds_of(const CChecker&)
    void run_checker(CChecker&, unsigned, double, uint64_t, int (*)(void*, double) noexcept nogil, void*) except +


cdef class Checker:
    """It verifies the word and the argument at once, and the enumerations in ``run``. A flaw raises ``ValueError``."""

    cdef unique_ptr[CChecker] native
    cdef object tick, error
    cdef bint has_run

    def __cinit__(self, string text):
        with nogil:
            self.native.reset(checker_of(text))

    @property
    def distance(self):
        return deref(self.native).distance

    @property
    def words(self):
        return words_of(deref(self.native))

    @property
    def seconds(self):
        return seconds_of(deref(self.native))

    def run(self, unsigned threads, double fraction, uint64_t seed, tick):
        """It runs once. ``tick`` hears how many of the estimated seconds are done, and what it raises is passed on."""
        if self.has_run:
            raise RuntimeError("this check has run already")
        self.tick, self.has_run = tick, True
        try:
            with nogil:
                run_checker(deref(self.native), threads, fraction, seed, go_on, <void*>self)
        finally:
            error, self.error = self.error, None
            if error is not None:
                raise error from None


cdef int go_on(void* context, double done) noexcept nogil:
    with gil:
        try:
            check_signals()
            (<Checker>context).tick(done)
        except BaseException as error:
            (<Checker>context).error = error
            return 0
    return 1
