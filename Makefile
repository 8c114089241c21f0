# Every target sets up .venv first, with passagemath. `make test-sage` uses the SageMath on PATH instead.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
KERNEL := $(wildcard sage_skewcodes/_kernel/*.pyx sage_skewcodes/_kernel/*_src/*)
JOBS ?= $(shell nproc 2> /dev/null || getconf _NPROCESSORS_ONLN)
PYTEST := -m pytest --numprocesses $(JOBS) --dist worksteal
DOCTEST := -m sage.doctest --force-lib --warn-long 60 --nthreads $(JOBS)

.PHONY: demo test lint pytest doctest test-package test-sage docs sanitize bench notebooks clean

demo: $(READY)
	$(BIN)/python examples/paper.py
	$(BIN)/python examples/search.py

$(READY): pyproject.toml setup.py $(KERNEL)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[passagemath,test,lint,docs]"
	touch $@

# The wheel compiles on one core, so the doctests run beside it.
test: lint pytest
	$(MAKE) --jobs $(JOBS) doctest test-package

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Many tests start Python, which would compile the package each time where it may write no bytecode.
pytest: $(READY)
	$(BIN)/python -m compileall -q sage_skewcodes tests/helpers
	$(BIN)/python $(PYTEST)

doctest: $(READY)
	$(BIN)/python $(DOCTEST) --environment sage.all__sagemath_modules sage_skewcodes

# Builds a wheel from the sdist, and runs the paper's examples on that wheel alone.
test-package: $(READY)
	rm -rf build/package
	SKEWCODES_OPTIMISATION=-O0 $(BIN)/python -m build --outdir build/package . > /dev/null
	$(BIN)/python -m pip install --quiet --no-deps --target build/package/site build/package/*.whl
	cd build/package/site && $(abspath $(BIN))/python - < $(CURDIR)/examples/paper.py > /dev/null

test-sage:
	python -m pip install --quiet --editable ".[test]"
	python -m compileall -q sage_skewcodes tests/helpers
	python $(PYTEST)
	python $(DOCTEST) sage_skewcodes

# The manual, the notebooks and the reference as one site. It is built afresh, so that every warning is seen.
docs: $(READY)
	rm -rf build/docs build/doctrees
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/docs
	@echo "Open build/docs/index.html"

# The checker of certificates and the distance kernel's tests under the address and undefined-behaviour sanitizers,
# with GCC on Linux.
# Where SIMDe is installed (libsimde-dev), it stands in for AVX-512, so that any processor tests that path.
SANITIZED := build/sanitize
DISTANCE := sage_skewcodes/_kernel/distance
SANITIZE_FLAGS = -std=c++17 -O1 -g1 -fPIC -pthread -Wno-psabi -D_GLIBCXX_ASSERTIONS -I$(DISTANCE)_src \
	-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
	$(shell $(CXX) -E -x c++ -include simde/x86/avx512.h /dev/null > /dev/null 2>&1 && echo -DSKEWCODES_EMULATE_AVX512)
SANITIZED_OBJECTS := $(patsubst $(DISTANCE)_src/%.cpp,$(SANITIZED)/%.o,$(wildcard $(DISTANCE)_src/*.cpp))

$(SANITIZED)/%.o: $(DISTANCE)_src/%.cpp $(KERNEL)
	@mkdir -p $(@D)
	$(CXX) $(SANITIZE_FLAGS) -c $< -o $@

$(SANITIZED)/cython/distance.o: $(READY) $(KERNEL)
	@mkdir -p $(@D)
	$(BIN)/python -m cython -3 --cplus $(DISTANCE).pyx -o $(@D)/distance.cpp
	$(CXX) $(SANITIZE_FLAGS) -I$$($(BIN)/python -c "import sysconfig; print(sysconfig.get_path('include'))") \
		-c $(@D)/distance.cpp -o $@

$(SANITIZED)/distance.so: $(SANITIZED)/cython/distance.o $(SANITIZED_OBJECTS)
	$(CXX) $(SANITIZE_FLAGS) -shared $^ -o $@

$(SANITIZED)/check_certificate: sage_skewcodes/_kernel/checker_src/check_certificate.cpp
	@mkdir -p $(@D)
	$(CXX) $(SANITIZE_FLAGS) $< -o $@

sanitize: $(READY)
	$(MAKE) --silent --jobs $(JOBS) $(SANITIZED)/distance.so $(SANITIZED)/check_certificate
	set -e; for file in tests/fixtures/*-certificate.json; do ASAN_OPTIONS=detect_leaks=0 $(SANITIZED)/check_certificate $$file; done
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 SKEWCODES_TEST_CODES=15 SKEWCODES_TEST_KERNEL=$(SANITIZED)/distance.so \
		$(BIN)/python -m pytest --noconftest --capture=sys tests/distance/test_distance_kernel.py

bench: $(READY)
	set -e; for script in benchmarks/bench_*.py; do $(BIN)/python $$script; echo; done

# Runs the notebooks again, and stores their output.
notebooks: $(READY)
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/jupyter-execute --inplace notebooks/*.ipynb

clean:
	rm -rf $(VENV) build dist docs/api *.egg-info sage_skewcodes/_kernel/*.so
