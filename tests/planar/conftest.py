import pytest

from gradedmeta._replication.studies.planar.cells import cell_tables
from planar_cells import DEFAULT_CELLS


@pytest.fixture(scope="session")
def default_tables():
    return {name: cell_tables(name, shape) for name, shape in DEFAULT_CELLS.items()}
