import pytest

from interpreter import ops


@pytest.fixture(autouse=True)
def empty_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    ops.wipe()


@pytest.fixture
def cantilever():
    """Of length 3, with EI = 900 and EA = 1800, and an open pattern."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 3.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 1, 1, 2, 2.0, 900.0, 1.0, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
