import pytest

from crainic._kernels import compiled


@pytest.fixture(autouse=True, scope="module", params=["best", "plain"])
def loops(request):
    assert compiled, "the kernels are not built; install a C compiler, and run `make test`"
    compiled.use_plain_loops(request.param == "plain")
    yield
    compiled.use_plain_loops(False)
