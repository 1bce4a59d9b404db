import pytest

from lotlab.classroom import make_assignment, write_handouts


@pytest.fixture(scope="session")
def assignment():
    names = ["student-01", "student-02", "=SUM(A1)", "<b>Łódź</b>"]
    return make_assignment(names, seed=7304195528816402, title="<i>Week</i> $1$")


@pytest.fixture(scope="session")
def handouts(assignment, tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "week"
    write_handouts(assignment, folder)
    return folder
