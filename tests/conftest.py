import pytest

import sage_skewcodes  # noqa: F401  (starts Sage, whichever distribution it is)


@pytest.fixture(autouse=True)
def seeded():
    from sage.misc.randstate import set_random_seed

    set_random_seed(0)
