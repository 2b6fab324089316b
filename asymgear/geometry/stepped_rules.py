"""The rules by which release 0.1 chose tools and a ring's tips, kept so that its run folders open with their gears.

They moved a baseline tool's angle in whole steps of half a degree, and shortened a ring's default tips at once.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_STEPPED = ContextVar("stepped_rules", default=False)


def uses_stepped_rules() -> bool:
    return _STEPPED.get()


@contextmanager
def stepped_rules(stepped: bool) -> Iterator[None]:
    """Build gears by those rules within the block, in this thread only."""
    token = _STEPPED.set(stepped)
    try:
        yield
    finally:
        _STEPPED.reset(token)
