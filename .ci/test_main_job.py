"""A newcomer's first hour, with the wheel alone, on the Python whose environment IRGEO_TEST_ENVIRONMENT names."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

import irgeo_core as irgeo
from tests.browser.conftest import browser as browser
from tests.browser.conftest import page as page
from tests.browser.driving import serve, visit
from tests.conftest import _own_environment as _own_environment

BIN = Path(os.environ["IRGEO_TEST_ENVIRONMENT"], "bin")


@pytest.fixture(autouse=True)
def _away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


def output(program, *arguments):
    return subprocess.check_output([BIN / program, *arguments], text=True)


def test_the_command_loads_and_compares():
    assert json.loads(output("irgeo", "info", "cranfield", "--json"))["documents"] == 1400
    arguments = ["compare", "cranfield", "--ranker", "bm25", "--ranker", "grm", "--format", "json"]
    means = json.loads(output("irgeo", *arguments))["record"]["means"]
    here = irgeo.compare(irgeo.load("cranfield"), ["bm25", "grm"]).record["means"]
    assert means == {ranker: pytest.approx(row) for ranker, row in here.items()}


def test_the_command_fits_topics():
    table = output("irgeo", "topics", "cranfield", "--topics", "8", "--format", "csv")
    assert len(table.splitlines()) == 1 + 8
    assert "boundary" in table


def test_the_pages_draw(page):
    with serve("cranfield", irgeo=[str(BIN / "irgeo")]) as address:
        visit(page, f"{address}/feedback")
        expect(page.get_by_text("The Fisher sphere").filter(visible=True).first).to_be_visible()
        visit(page, f"{address}/compare")
        expect(page.get_by_text("has the highest MAP")).to_be_visible()
        expect(page.locator(".js-plotly-plot").first).to_be_visible()
