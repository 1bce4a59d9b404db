from fuzz.fuzz_inequalities import fuzz_checker, fuzz_marking


def test_damaged_inequalities_are_decided_or_refused():
    assert set(fuzz_checker(500, seed=0)) == {"valid", "not valid", "refused"}


def test_damaged_answers_are_marked():
    assert set(fuzz_marking(500, seed=0)) == {"right", "wrong"}
