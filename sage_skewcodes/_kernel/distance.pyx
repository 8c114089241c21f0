# cython: boundscheck=False, wraparound=False
"""
Distances and weight distributions of additive codes, whose symbols are given as bit patterns.

Each class wraps the C++ class of its name in ``distance_src/``. ``docs/algorithms/distance.md`` has the proofs.
"""

from cython.operator cimport dereference as deref
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

import numpy as np

cdef extern from "Python.h":
    int check_signals "PyErr_CheckSignals"() except -1

cdef extern from "batch.hpp" namespace "skewcodes" nogil:
    const int64_t KERNEL_NO_WEIGHT "skewcodes::NO_WEIGHT"
    ctypedef int (*Poll)(void*) noexcept nogil

    cdef cppclass Control:
        Control(Poll, void*, double, unsigned)
        bint halted()

    const int GO_ON "skewcodes::Control::GO_ON"
    const int HALT "skewcodes::Control::HALT"
    const int PAUSE "skewcodes::Control::PAUSE"

    cdef cppclass Filter:
        bint exact

    cdef cppclass CAlphabet "skewcodes::Alphabet":
        CAlphabet(vector[unsigned], vector[int64_t], vector[unsigned]) except +
        Filter filter

    cdef cppclass Symmetry:
        vector[uint32_t] orbits
        size_t width
        bint on_pairs

    cdef cppclass StopCondition:
        int64_t floor, ceiling

    cdef cppclass RowSource:
        const uint16_t *rows
        size_t count
        const uint16_t* (*next)(void*) noexcept nogil
        void* context

    cdef cppclass Problem:
        size_t length
        RowSource generators, images, excluded, excluded_images, cosets

    # Cython turns these into dicts and back.
    cdef struct KeyWindow:
        size_t begin, length
        unsigned errors

    cdef struct Plan:
        int64_t level, target, split
        vector[KeyWindow] windows
        size_t spare
        bint by_checks, forced
        double overhead, words, nanoseconds

    cdef struct Place:
        size_t number "pass"
        uint64_t rank

    cdef struct Share:
        Place begin
        uint64_t end
        double pairs, nanoseconds

    cdef struct SetState:
        vector[uint32_t] columns
        int64_t level

    cdef struct LevelState:
        size_t set
        Plan plan
        Place place
        double pairs_done

    cdef struct Course:
        vector[int64_t] goal_levels
        double goal_nanoseconds
        int64_t goal_target
        bint goal_rough
        uint32_t random
        unsigned redraws
        double on_levels, on_extras, words, log_missed

    cdef struct SearchState:
        int64_t lower, valid_up_to_weight
        vector[uint16_t] witness
        vector[SetState] sets
        vector[LevelState] running
        Course course

    cdef cppclass Words:
        const uint32_t* lane(size_t)

    cdef cppclass Code:
        size_t rank, lanes
        Words free_envelope
        vector[unsigned] multipliers

    cdef cppclass CBrouwerZimmermann "skewcodes::BrouwerZimmermann":
        CBrouwerZimmermann(const CAlphabet&, const Problem&, const Symmetry&, Control&) except +
        Code code
        int64_t lower, upper, divisor, residue
        vector[uint16_t] witness
        bint symmetric
        void advance(Control&, StopCondition, double, double) except +
        bint is_midway()
        double spent()
        double left()
        double level_nanoseconds()
        double left_in_level()
        void aim(StopCondition) except +
        double words_covered()
        SearchState state() except +
        void restore(const SearchState&, Control&) except +
        Share share_after(Place, double, Control&) except +
        uint64_t run_share(const Share&, int64_t, StopCondition, Control&) except +
        bint take_share(const Share&, uint64_t, const vector[uint16_t]&, Control&) except +
        vector[SetState] argument(int64_t, Control&) except +

    cdef cppclass Batch:
        const CAlphabet* alphabet
        size_t ring_size, length, rows, multiples, width, count, given, power, excluded_rows
        const uint16_t *images
        const uint16_t *codes
        const uint16_t *twist
        const uint16_t *derivation
        const uint16_t *addition
        const uint16_t *shifted
        const uint32_t *sources
        const uint32_t *kinds
        Symmetry symmetry
        StopCondition stop
        bint raise_floor
        int64_t margin
        double seconds
        int64_t *lower
        int64_t *upper
        int64_t *lightest_excluded
        void run(Control&) except +

    bint path_available(int)
    int current_path()
    double c_bare_loop_rate "skewcodes::bare_loop_rate"() except +
    void c_select_path "skewcodes::select_path"(int) except +
    void c_force_sorted_tables "skewcodes::force_sorted_tables"(unsigned)

cdef extern from "low_weight_enumerator.hpp" namespace "skewcodes" nogil:
    cdef cppclass CLowWeightEnumerator "skewcodes::LowWeightEnumerator":
        CLowWeightEnumerator(const CAlphabet&, const uint16_t*, size_t, size_t, int64_t, Control&) except +
        vector[uint64_t] counts
        vector[uint16_t] words
        bint overflowed
        void run(Control&, size_t) except +
        double nanoseconds()
        double fraction_done()

cdef extern from "distribution.hpp" namespace "skewcodes" nogil:
    cdef cppclass CDistribution "skewcodes::Distribution":
        CDistribution(const CAlphabet&, const uint16_t*, size_t, size_t, Control&) except +
        vector[uint64_t] counts
        void run(Control&) except +
        vector[uint16_t] lightest
        void seek(Control&, int64_t) except +
        uint64_t tasks()
        uint64_t tasks_finished()
        void skip_to(uint64_t)
        bint done()
        double fraction_done()

cdef extern from "flats.hpp" namespace "skewcodes" nogil:
    cdef cppclass CField "skewcodes::Field":
        @staticmethod
        unique_ptr[CField] make(uint64_t, vector[uint64_t]) except +
        double nanoseconds

    cdef cppclass CFlats "skewcodes::Flats":
        CFlats(const CField&, const uint64_t*, size_t, size_t, size_t, size_t) except +
        vector[uint64_t] counts
        vector[uint32_t] widest
        void advance(Control&, size_t) except +
        uint64_t sets_finished()
        void skip_to(uint64_t)
        double fraction_done()
        bint done()

NO_WEIGHT = KERNEL_NO_WEIGHT
PATHS = ("portable", "avx2", "avx512")


def available_paths():
    return [name for path, name in enumerate(PATHS) if path_available(path)]


def selected_path():
    return PATHS[current_path()]


def select_path(name):
    c_select_path(PATHS.index(name))


def bare_loop_rate():
    return c_bare_loop_rate()


def force_sorted_tables(unsigned variant):
    c_force_sorted_tables(variant)


cdef class Run:
    """
    A context for one call into the kernel, which runs without the GIL and takes it about every 20 ms to
    handle signals and call ``tick``. What either of them raises stops the kernel, and is raised on leaving. If
    ``tick`` returns ``True``, the kernel returns once its running tasks have ended. Work that cannot be left half done
    raises ``TimeoutError`` after ``seconds``.
    """

    cdef unique_ptr[Control] control
    cdef object tick, error

    def __init__(self, tick=None, seconds=None, unsigned threads=1):
        self.tick = tick
        self.control.reset(new Control(poll, <void*>self, INFINITY if seconds is None else seconds, threads))

    def __enter__(self):
        return self

    def __exit__(self, kind, *exception):
        error, self.error = self.error, None
        if error is not None:
            raise error from None
        if kind is RuntimeError and deref(self.control).halted():
            raise TimeoutError from None


cdef int poll(void* context) noexcept nogil:
    with gil:
        try:
            check_signals()
            if (<Run>context).tick is not None and (<Run>context).tick() is True:
                return PAUSE
        except BaseException as error:
            (<Run>context).error = error
            return HALT
    return GO_ON


cdef class Alphabet:
    """Digits of prime-power ``moduli``, with the weight and the size of the orbit of each bit pattern."""

    cdef unique_ptr[CAlphabet] native
    cdef object is_symbol
    cdef readonly object tables  # the arguments, as plain data

    def __cinit__(self, moduli, weights, orbit_sizes):
        self.native.reset(new CAlphabet(moduli, weights, orbit_sizes))
        self.is_symbol, self.tables = np.array(weights) >= 0, (moduli, weights, orbit_sizes)

    @property
    def has_exact_filter(self):
        return deref(self.native).filter.exact

    cdef const uint16_t[::1] flat(self, patterns):
        """The patterns in a row, with a spare zero so that there is always a first one."""
        flat = np.append(np.ravel(patterns), np.uint16(0))
        if flat.dtype != np.uint16 or not self.is_symbol[flat].all():
            raise ValueError("a pattern is no symbol of the alphabet")
        return flat


cdef Symmetry symmetry_of(orbits, size_t width, size_t columns) except *:
    cdef Symmetry symmetry
    if orbits is not None:
        if len(orbits) * width != columns or not all(0 <= orbit < len(orbits) for orbit in orbits):
            raise ValueError("the orbits do not label the columns")
        symmetry.orbits = orbits
        symmetry.width = width
    return symmetry


cdef StopCondition stop_condition_of(int64_t floor, ceiling) except *:
    cdef StopCondition stop
    stop.floor = floor
    stop.ceiling = KERNEL_NO_WEIGHT if ceiling is None else ceiling
    return stop


cdef class RowReader:
    """Hands the kernel a matrix of patterns, or one that is given as its number of rows and an iterable of blocks."""

    cdef Alphabet alphabet
    cdef Run run
    cdef object blocks
    cdef const uint16_t[::1] block
    cdef size_t length, held, place
    cdef RowSource source

    def __cinit__(self, Alphabet alphabet not None, rows, size_t length, Run run not None):
        self.alphabet, self.run, self.length = alphabet, run, length
        if isinstance(rows, tuple):
            self.source.count, self.blocks = rows[0], iter(rows[1])
            self.source.next, self.source.context = next_row, <void*>self
        elif rows is not None:
            self.take(rows)
            self.source.rows, self.source.count = &self.block[0], self.held

    cdef take(self, block):
        if block.shape[1:] != (self.length,):
            raise ValueError("the rows do not fit the code")
        self.block, self.held, self.place = self.alphabet.flat(block), len(block), 0


cdef const uint16_t* next_row(void* context) noexcept nogil:
    with gil:
        try:
            while (<RowReader>context).place == (<RowReader>context).held:
                (<RowReader>context).take(next((<RowReader>context).blocks))
        except BaseException as error:
            (<RowReader>context).run.error = error
            return NULL
        (<RowReader>context).place += 1
        return &(<RowReader>context).block[((<RowReader>context).place - 1) * (<RowReader>context).length]


cdef class BrouwerZimmermann:
    """
    Proved bounds on the minimum distance of the code that the rows of ``generators`` span additively.

    ``orbits`` labels each run of ``width`` columns with its orbit under some additive maps, which must preserve the
    weight of each run. That symmetry is used if the code contains ``images``, the generators' images under each.
    ``on_pairs`` promises that the maps generate a group that is transitive on the runs and on their unordered pairs.

    The words that the rows of ``excluded`` span are passed over. They must be closed under the alphabet's scalars, and
    the symmetry is used only if they contain ``excluded_images``. ``cosets`` may have a word of each other coset.

    Each matrix is what a ``RowReader`` takes. If ``generators`` comes in blocks, ``length`` must be given.
    """

    cdef Alphabet alphabet
    cdef unique_ptr[CBrouwerZimmermann] native
    cdef bint busy

    def __cinit__(
        self, Alphabet alphabet not None, generators, orbits=None, size_t width=1, images=None, excluded=None,
        excluded_images=None, cosets=None, length=None, seconds=None, tick=None, bint on_pairs=False,
    ):
        cdef Problem problem
        problem.length = generators.shape[1] if length is None else length
        if orbits is not None and (images is None or (excluded is not None and excluded_images is None)):
            raise ValueError("a symmetry needs the images of the generators")
        cdef Run run = Run(tick, seconds)
        matrices = generators, images, excluded, excluded_images, cosets
        readers = [RowReader(alphabet, rows, problem.length, run) for rows in matrices]
        problem.generators, problem.images = (<RowReader>readers[0]).source, (<RowReader>readers[1]).source
        problem.excluded, problem.excluded_images = (<RowReader>readers[2]).source, (<RowReader>readers[3]).source
        problem.cosets = (<RowReader>readers[4]).source
        cdef Symmetry symmetry = symmetry_of(orbits, width, problem.length)
        symmetry.on_pairs = on_pairs and orbits is not None
        self.alphabet = alphabet
        with run, nogil:
            self.native.reset(new CBrouwerZimmermann(deref(alphabet.native), problem, symmetry, deref(run.control)))

    cdef CBrouwerZimmermann* idle(self) except NULL:
        if self.busy:
            raise RuntimeError("this search is already running")
        return self.native.get()

    def advance(
        self, floor=0, ceiling=None, seconds=None, double budget=INFINITY, threads=1, tick=None, double longest=INFINITY
    ):
        """
        Works until it has a word lighter than ``floor``, or has proved ``ceiling``, or ``seconds`` have passed, or
        ``spent`` has reached ``budget``, or it has planned a level of more than ``longest`` estimated seconds. It takes
        one step at least.
        """
        cdef StopCondition stop = stop_condition_of(floor, ceiling)
        cdef Run run = Run(tick, seconds, threads)
        cdef CBrouwerZimmermann* search = self.idle()
        self.busy = True
        try:
            with run, nogil:
                search.advance(deref(run.control), stop, budget * 1e9, longest * 1e9)
        finally:
            self.busy = False

    def aim(self, floor=0, ceiling=None):
        """Makes ``left`` the estimate for this question, unless the search is running."""
        if not self.busy:
            deref(self.native).aim(stop_condition_of(floor, ceiling))

    def envelope(self):
        """Bytes that are equal for two searches only if they rank the messages of an information set alike."""
        cdef CBrouwerZimmermann* search = self.native.get()
        yield bytes(str(search.code.multipliers), "ascii")
        for lane in range(search.code.lanes if search.code.rank else 0):
            entries = <uint32_t[:search.code.rank]><uint32_t*>search.code.free_envelope.lane(lane)
            yield np.asarray(entries).astype("<u4").tobytes()

    def state(self):
        return self.idle().state()

    def restore(self, state, seconds=None, tick=None):
        cdef SearchState saved = state
        cdef Run run = Run(tick, seconds)
        cdef CBrouwerZimmermann* search = self.idle()
        self.alphabet.flat(np.array(saved.witness, dtype=np.uint16))
        with run, nogil:
            search.restore(saved, deref(run.control))

    def share_after(self, place, double seconds):
        """The share of the level in progress that follows a place, or ``None`` at its end."""
        cdef Run run = Run()
        cdef Share share
        with run:
            share = self.idle().share_after(place, seconds * 1e9, deref(run.control))
        return share if share.end > share.begin.rank else None

    def run_share(self, share, int64_t bound, floor=0, threads=1):
        """The rank that it reached, and the first lightest word below ``bound``, which is empty if there is none."""
        cdef Share given = share
        cdef StopCondition stop = stop_condition_of(floor, None)
        cdef Run run = Run(None, None, threads)
        cdef CBrouwerZimmermann* search = self.idle()
        cdef uint64_t reached
        self.busy = True
        try:
            with run, nogil:
                reached = search.run_share(given, bound, stop, deref(run.control))
        finally:
            self.busy = False
        return reached, search.witness

    def take_share(self, share, uint64_t reached, found):
        cdef Run run = Run()
        self.alphabet.flat(np.array(found, dtype=np.uint16))
        with run:
            return self.idle().take_share(share, reached, found, deref(run.control))

    def argument(self, int64_t bound):
        """Information sets with their levels, by which a plain enumeration shows that no weight is below ``bound``."""
        cdef Run run = Run()
        cdef CBrouwerZimmermann* search = self.idle()
        cdef vector[SetState] sets
        with run, nogil:
            sets = search.argument(bound, deref(run.control))
        return sets

    @property
    def is_midway(self):
        return deref(self.native).is_midway()

    @property
    def level_seconds(self):
        return deref(self.native).level_nanoseconds() / 1e9

    @property
    def left_in_level(self):
        return deref(self.native).left_in_level() / 1e9

    @property
    def residue(self):
        return deref(self.native).residue

    @property
    def lower(self):
        return deref(self.native).lower

    @property
    def upper(self):
        return deref(self.native).upper

    @property
    def divisor(self):
        return deref(self.native).divisor

    @property
    def symmetric(self):
        return deref(self.native).symmetric

    @property
    def witness(self):
        return np.array(deref(self.native).witness, dtype=np.uint16)

    @property
    def spent(self):
        return deref(self.native).spent() / 1e9

    @property
    def left(self):
        return deref(self.native).left() / 1e9

    @property
    def words_covered(self):
        return deref(self.native).words_covered()


cdef class LowWeightEnumerator:
    """The nonzero words of weight at most ``max_weight``. It runs once."""

    cdef Alphabet alphabet
    cdef unique_ptr[CLowWeightEnumerator] native
    cdef size_t length

    def __cinit__(self, Alphabet alphabet not None, generators, uint32_t max_weight):
        cdef size_t count
        count, self.length = generators.shape
        cdef const uint16_t[::1] rows = alphabet.flat(generators)
        cdef Run run = Run()
        self.alphabet = alphabet
        with run, nogil:
            self.native.reset(new CLowWeightEnumerator(
                deref(alphabet.native), &rows[0], count, self.length, max_weight, deref(run.control)))

    def run(self, size_t most_listed=0, threads=1, tick=None):
        """The counts by weight and, unless ``most_listed`` is 0, the words. ``None`` if there are more than that."""
        cdef Run run = Run(tick, None, threads)
        cdef CLowWeightEnumerator* enumerator = self.native.get()
        with run, nogil:
            enumerator.run(deref(run.control), most_listed)
        if enumerator.overflowed:
            return None
        words = np.empty(0, dtype=np.uint16)
        if enumerator.words.size():
            words = np.array(<uint16_t[:enumerator.words.size()]>enumerator.words.data())
        return list(enumerator.counts), words.reshape(-1, self.length)

    @property
    def seconds(self):
        return deref(self.native).nanoseconds() / 1e9

    @property
    def fraction_done(self):
        return deref(self.native).fraction_done()


cdef class Distribution:
    """The number of words of each weight, for which it runs once. Or else it seeks a lightest word, in any steps."""

    cdef Alphabet alphabet
    cdef unique_ptr[CDistribution] native

    def __cinit__(self, Alphabet alphabet not None, generators):
        cdef size_t count, length
        count, length = generators.shape
        cdef const uint16_t[::1] rows = alphabet.flat(generators)
        cdef Run run = Run()
        self.alphabet = alphabet
        with run, nogil:
            self.native.reset(new CDistribution(deref(alphabet.native), &rows[0], count, length, deref(run.control)))

    def run(self, threads=1, tick=None):
        cdef Run run = Run(tick, None, threads)
        with run, nogil:
            deref(self.native).run(deref(run.control))
        return list(deref(self.native).counts)

    def seek(self, int64_t floor=0, seconds=None, threads=1, tick=None):
        cdef Run run = Run(tick, seconds, threads)
        with run, nogil:
            deref(self.native).seek(deref(run.control), floor)

    @property
    def tasks(self):
        return deref(self.native).tasks()

    @property
    def finished(self):
        return deref(self.native).tasks_finished()

    def skip_to(self, uint64_t task):
        deref(self.native).skip_to(task)

    @property
    def lightest(self):
        return np.array(deref(self.native).lightest, dtype=np.uint16)

    @property
    def done(self):
        return deref(self.native).done()

    @property
    def fraction_done(self):
        return deref(self.native).fraction_done()


cdef class Field:
    """GF(``prime``)[x] modulo the monic polynomial whose lower coefficients are ``modulus``."""

    cdef unique_ptr[CField] native
    cdef readonly object prime, degree

    def __cinit__(self, prime, modulus):
        self.native = CField.make(prime, modulus)
        self.prime, self.degree = prime, len(modulus)

    @property
    def seconds(self):
        return deref(self.native).nanoseconds / 1e9


cdef class Flats:
    """The sets of ``size`` columns of a matrix, given as [row][column][coefficient]; see ``flats.hpp``."""

    cdef Field field
    cdef unique_ptr[CFlats] native

    def __cinit__(self, Field field not None, matrix, size_t size):
        cdef size_t rows, columns, degree
        rows, columns, degree = matrix.shape
        if degree != field.degree or not matrix.size or matrix.min() < 0 or matrix.max() >= field.prime:
            raise ValueError("the entries are not in the field")
        cdef const uint64_t[::1] coefficients = np.ravel(matrix.transpose(1, 0, 2)).astype(np.uint64)
        self.field = field
        self.native.reset(new CFlats(deref(field.native), &coefficients[0], columns, rows, degree, size))

    def advance(self, size_t enough, seconds=None, threads=1, tick=None):
        cdef Run run = Run(tick, seconds, threads)
        with run, nogil:
            deref(self.native).advance(deref(run.control), enough)

    @property
    def finished(self):
        return deref(self.native).sets_finished()

    def skip_to(self, uint64_t rank):
        deref(self.native).skip_to(rank)

    @property
    def counts(self):
        return list(deref(self.native).counts)

    @property
    def widest(self):
        return list(deref(self.native).widest)

    @property
    def done(self):
        return deref(self.native).done()

    @property
    def fraction_done(self):
        return deref(self.native).fraction_done()


cdef const uint16_t[::1] elements(array, size_t size, size_t ring_size):
    flat = np.ravel(array)
    if flat.size != size or flat.min() < 0 or flat.max() >= ring_size:
        raise ValueError(f"ring elements must be numbered from 0 to {ring_size - 1}")
    return flat.astype(np.uint16, copy=False)


def batch_bounds(
    Alphabet alphabet not None, images, codes, size_t length, tables=None, shift=None,
    floor=0, bint raise_floor=False, seconds=None, threads=1, int64_t margin=0, size_t excluded_rows=0,
):
    """
    ``lower``, ``upper`` and ``lightest_excluded`` for many codes; ``batch.hpp`` explains the arguments.

    ``tables`` is (twist, derivation, addition) if the codes are polynomials, the last two being ``None``
    without a derivation. ``shift`` is (orbits, sources, kinds, shifted, power).
    """
    cdef Batch batch
    cdef const uint16_t[::1] image_view, code_view, twist, derivation, addition, shifted
    cdef const uint32_t[::1] sources, kinds
    batch.alphabet = alphabet.native.get()
    batch.multiples, batch.ring_size, batch.width = images.shape
    batch.length, batch.count = length, len(codes)
    bounds = np.zeros((3, batch.count), dtype=np.int64)
    if not batch.count:
        return bounds
    image_view = alphabet.flat(images)
    batch.images = &image_view[0]
    if excluded_rows and (tables is not None or excluded_rows >= codes.shape[1]):
        raise ValueError("the excluded rows must follow those of a matrix")
    if tables is None:
        batch.rows, batch.excluded_rows = codes.shape[1] - excluded_rows, excluded_rows
        code_view = elements(codes, batch.count * codes.shape[1] * length, batch.ring_size)
    else:
        batch.given = min(codes.shape[1], length)
        batch.rows = length + 1 - batch.given
        code_view = elements(codes, batch.count * batch.given, batch.ring_size)
        twist = elements(tables[0], batch.ring_size, batch.ring_size)
        batch.twist = &twist[0]
        if tables[1] is not None:
            derivation = elements(tables[1], batch.ring_size, batch.ring_size)
            addition = elements(tables[2], batch.ring_size * batch.ring_size, batch.ring_size)
            batch.derivation, batch.addition = &derivation[0], &addition[0]
    batch.codes = &code_view[0]
    if shift is not None:
        batch.symmetry = symmetry_of(shift[0], batch.width, length * batch.width)
        sources, kinds = (np.array(part, dtype=np.uint32) for part in shift[1:3])
        shifted = alphabet.flat(shift[3])
        if not (len(sources) == len(kinds) == length > max(sources) and shift[3].shape[1:] == images.shape
                and max(kinds) < len(shift[3])):
            raise ValueError("the shift does not fit the codes")
        batch.sources, batch.kinds, batch.shifted = &sources[0], &kinds[0], &shifted[0]
        batch.power = shift[4]
    batch.stop = stop_condition_of(floor, None)
    batch.raise_floor, batch.margin = raise_floor, margin
    batch.seconds = INFINITY if seconds is None else seconds
    cdef int64_t[:, ::1] result = bounds
    batch.lower, batch.upper, batch.lightest_excluded = &result[0, 0], &result[1, 0], &result[2, 0]
    cdef Run run = Run(None, None, threads)
    with run, nogil:
        batch.run(deref(run.control))
    return bounds
