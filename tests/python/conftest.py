import pytest
import shapely

import teavis


@pytest.fixture(scope="session")
def room():
    """10 by 10, with a pillar from (4, 4) to (6, 6).

    From (2, 5) the pillar's shadow is the triangle out to x = 10, of area 32, less the 2 in front
    of the pillar: 70 is seen.
    """
    return teavis.Map(shapely.box(0, 0, 10, 10).difference(shapely.box(4, 4, 6, 6)))


@pytest.fixture(scope="session")
def forest_shape():
    trees = [
        shapely.Point(5 + 9 * i + (i * j) % 3, 5 + 9 * j + (i + j) % 4).buffer(1.5, quad_segs=1)
        for i in range(6)
        for j in range(6)
    ]
    return shapely.box(0, 0, 60, 60).difference(shapely.union_all(trees))


@pytest.fixture(scope="session")
def forest(forest_shape):
    return teavis.Map(forest_shape)


@pytest.fixture(scope="session")
def parted():
    """Two rooms of 5 by 10, parted by a thin wall."""
    return teavis.Map(shapely.box(0, 0, 10, 10), walls=[(5, 0), (5, 10)])
