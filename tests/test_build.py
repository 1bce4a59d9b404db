"""The steps of the build that lie outside the compiler."""

import os
import platform
import runpy
from pathlib import Path

import numpy as np
import pytest

from lotlab._ext.common.network import LANE_COUNT, USES_AVX2
from lotlab._ext.separation import Inspector

BUILDING = Path(__file__).parents[1] / "ext" / "building"
rewrite_heads = runpy.run_path(str(BUILDING / "dispatch.py"))["rewrite_heads"]


@pytest.mark.skipif(platform.machine().lower() not in ("x86_64", "amd64"), reason="needs x86-64")
def test_avx2_is_used_where_numpy_finds_it():
    from numpy._core._multiarray_umath import __cpu_features__ as features

    assert (features["AVX2"] and LANE_COUNT > 1) == USES_AVX2


def test_the_head_of_a_dispatched_function_goes_to_the_macro_once(tmp_path):
    source = tmp_path / "kernel.c"
    declaration = "static dispatched f(Lanes *, int); /*proto*/\n"
    source.write_text(declaration + "static dispatched f(Lanes *__pyx_v_a, int __pyx_v_n) {\n}")
    for _ in range(2):
        rewrite_heads(source)
        assert source.read_text() == (
            f"{declaration}DISPATCH(f, (Lanes *__pyx_v_a, int __pyx_v_n), "
            "(__pyx_v_a, __pyx_v_n)) {\n}"
        )


def test_a_function_that_cannot_be_dispatched_stops_the_build(tmp_path):
    source = tmp_path / "kernel.c"
    source.write_text("static CYTHON_INLINE dispatched f(int __pyx_v_n) {\n}")
    with pytest.raises(ValueError, match="cannot dispatch"):
        rewrite_heads(source)


@pytest.mark.skipif(os.environ.get("LOTLAB_CHECKS") != "1", reason="needs the checked build")
def test_the_checked_build_notices_an_index_out_of_bounds():
    nothing, none = np.empty((0, 0)), np.empty(0, np.intp)
    with pytest.raises(IndexError):
        Inspector(nothing, nothing, nothing, none, none, none)
