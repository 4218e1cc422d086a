import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.multitest import multipletests

from irgeo_core.evaluation.significance import holm, interval, randomisation_test, wilcoxon_test


@pytest.mark.parametrize(("count", "tolerance"), [(8, 1e-12), (80, 0.015)])
def test_wilcoxon_agrees_with_scipy_despite_ties_and_rounding_error(count, tolerance):
    before, after = np.random.default_rng(1).integers(0, 6, (2, count, 3))
    peer = [stats.wilcoxon(column).pvalue for column in (after - before).T]
    assert_allclose(wilcoxon_test(after / 5 - before / 5), peer, atol=tolerance)
    assert wilcoxon_test(np.zeros(count)) == 1


@given(st.lists(st.floats(0, 1), min_size=1, max_size=8))
def test_holm_agrees_with_statsmodels(p):
    with pytest.MonkeyPatch.context() as patch, np.errstate(divide="ignore"):
        patch.setattr("gc.collect", int)  # which it calls every time
        expected = multipletests(p, method="holm")[1]
    assert_allclose(holm(p), expected)
    assert_allclose(holm(np.column_stack([p, p[::-1]]))[::-1, 1], expected)


@pytest.mark.parametrize(("count", "least"), [(10, 2 / 2**10), (200, 1 / 20_001)])
def test_a_randomisation_tests_p_value_is_never_zero(count, least):
    gains = np.random.default_rng(0).uniform(0.1, 1, count)  # no other flip of the signs is as extreme, but that of all
    assert randomisation_test(gains) == randomisation_test(-gains) == wilcoxon_test(gains) == least


def test_the_interval_is_students():
    values = np.random.default_rng(0).random((12, 2))
    assert_allclose(interval(values), stats.ttest_1samp(values, 0).confidence_interval())
    assert np.isnan(interval([0.3])).all()
