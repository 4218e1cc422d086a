import json

import pytest

from irgeo_core.ranking.plugin import PLUGINS
from irgeo_core.support.resources import PLUGINS_VARIABLE
from tests.app.conftest import open_page as open_page


@pytest.fixture
def launched(write_plugin, monkeypatch):
    monkeypatch.setenv(PLUGINS_VARIABLE, json.dumps([str(write_plugin())]))


def test_the_controls_offer_a_launched_plugin(open_page, launched):
    app = open_page("inspector", left="feedback", right="overlap:cap=2")
    assert not app.warning
    assert any("overlap" in menu.options for menu in app.selectbox)
    assert any("Rooted mean" in menu.options for menu in open_page("clusters").selectbox)
    assert any("surprise" in menu.options for menu in open_page("divergences").selectbox)


def test_results_follow_an_edit_of_the_file(open_page, launched, write_plugin):
    def maps():
        app = open_page("compare", ranker=["feedback:mean=rooted", "feedback:mean=power"])
        return [cell.strip("*\\") for cell in app.table[0].value["MAP"]]

    own, built_in = maps()
    assert own == built_in
    write_plugin(-1)
    assert maps()[0] != built_in
    file = write_plugin("1 / 0")
    (warning,) = open_page("compare").warning
    assert "ZeroDivisionError" in warning.value
    assert file.parent.name not in warning.value.replace("\\", "")


def test_a_link_loads_no_code(open_page, write_plugin):
    file = str(write_plugin())
    open_page("compare", plugin=file, ranker=["bm25", f"feedback:mean={file}"])
    assert not PLUGINS
