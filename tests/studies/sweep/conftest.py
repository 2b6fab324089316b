from contextlib import closing

import pytest

from tests.support.cluster import Cluster


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler without workers."""
    with closing(Cluster(tmp_path_factory)) as started:
        started.start_scheduler()
        yield started
