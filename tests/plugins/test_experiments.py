"""Plugins in commands, reports and sweeps."""

import json
import subprocess
import sys
from contextlib import ExitStack
from functools import cache, cached_property

import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.experiments.reports.rerunning import PluginWarning
from irgeo_core.experiments.sweeps import sweep
from irgeo_core.plugins import load_plugin, unregister
from irgeo_core.ranking.plugin import own_names
from tests.helpers import ROOT

PLAN = 'collections = ["teaching"]\nrankers = ["feedback:mean=rooted/power", "overlap"]\nmeasures = ["AP"]'


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "plan.toml").write_text(PLAN)
    return tmp_path / "plan.toml"


def maps(result):
    return dict(zip(result.cells["ranker"], result.cells["MAP"], strict=True))


def test_commands_take_a_plugin_and_keep_their_output_clean(cli, write_plugin):
    plugin = ("--plugin", write_plugin())
    assert "mean must be" in cli("search", "teaching", "virus", "--ranker", "feedback:mean=rooted", status=2).err
    assert cli("run", "teaching", "--ranker", "overlap:cap=2", *plugin).out.startswith("1 Q0 ")
    assert "overlap" in cli("rankers", *plugin).out
    own, kl = (cli("search", "teaching", "virus", "--ranker", f"lm:measure={m}", *plugin) for m in ("surprise", "kl"))
    assert own.out == kl.out
    assert "overlap:cap=" in cli("tune", "teaching", "--ranker", "overlap:cap=1/2", *plugin).out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = (", "SyntaxError"),
        ("import irgeo_core\nirgeo_core.register_mean('half', lambda p, w: p[0])\n1 / 0", "line 3: ZeroDivisionError"),
        ("x = 1", "registers nothing"),
        ("import irgeo_core\nirgeo_core.register_mean('rooted', lambda p, w: p[0])", "taken by a mean of"),
    ],
)
def test_a_bad_file_names_its_fault_and_leaves_nothing(cli, write_plugin, tmp_path, text, message):
    (tmp_path / "bad.py").write_text(text)
    err = cli("rankers", "--plugin", write_plugin(), "--plugin", tmp_path / "bad.py", status=2).err
    assert "bad.py" in err
    assert message in err
    assert own_names("mean") == ("rooted",)
    assert irgeo.plugins.check("rooted")["passed"].all()


def test_a_report_knows_its_plugin_and_never_loads_it(cli, write_plugin, tmp_path):
    report, rankers = tmp_path / "report.json", ("--ranker", "rm3", "--ranker", "feedback:mean=rooted")
    cli("compare", "teaching", *rankers, "--format", "json", "-o", report, "--plugin", write_plugin())
    (plugin,) = json.loads(report.read_text())["record"]["plugins"]
    assert (plugin["kind"], plugin["name"], len(plugin["digest"])) == ("mean", "rooted", 32)
    assert "mine.py" not in report.read_text()

    unregister("rooted")
    assert "plugin that is missing: the mean rooted" in cli("rerun", report, status=2).err
    assert "warning" not in cli("rerun", report, "--plugin", write_plugin()).err
    assert "has changed" in cli("rerun", report, "--plugin", write_plugin(-1), status=1).err


def test_a_report_keeps_the_digest_that_made_it(teaching, write_plugin):
    load_plugin(write_plugin())
    report = irgeo.compare(teaching, ["feedback:mean=rooted"])
    load_plugin(write_plugin(-1))
    with pytest.raises(IrgeoError, match="no longer ranks as it did"):
        report.to_trec("feedback:mean=rooted")
    load_plugin(write_plugin("0.5 + 1e-15"))
    with pytest.warns(PluginWarning, match="mean rooted"):
        irgeo.rerun(report.record)


def test_a_sweep_runs_again_only_what_a_changed_function_touches(plan, write_plugin):
    notes, found = [], []
    for power in (0.5, 0.5, -1):
        load_plugin(write_plugin(power))
        found.append(maps(sweep(plan, workers=1, tell=notes.append)))
    assert [note.rpartition(", ")[2] for note in notes] == ["3 to run.", "0 to run.", "2 to run."]
    assert found[0]["feedback:mean=rooted"] == pytest.approx(found[0]["feedback:mean=power"])
    assert found[2]["feedback:mean=rooted"] != pytest.approx(found[0]["feedback:mean=rooted"])


def test_local_workers_get_a_function_that_is_in_no_file(plan, write_plugin):
    load_plugin(write_plugin(-1))

    class Exponent:
        @cached_property
        def half(self):
            return 0.5

    @cache
    def power():
        return Exponent().half

    irgeo.register_mean("rooted", lambda p, w: (w @ p ** power()) ** (1 / power()))
    found = maps(sweep(plan, workers=2))
    assert_allclose(found["feedback:mean=rooted"], found["feedback:mean=power"])


def test_a_dask_worker_needs_no_file_and_notices_a_change(plan, write_plugin, tmp_path, monkeypatch):
    from distributed import LocalCluster

    (tmp_path / "neighbour.py").write_text("def half(): return 0.5")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.delitem(sys.modules, "neighbour", raising=False)
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    flags = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0", "--no-nanny", "--nthreads=2"]
    with ExitStack() as stack:
        cluster = LocalCluster(n_workers=0, host="127.0.0.1", protocol="tcp://", scheduler_kwargs=quiet)
        address = stack.enter_context(cluster).scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *flags, "--local-directory=."]
        stack.callback(stack.enter_context(subprocess.Popen(command, cwd=elsewhere)).kill)
        load_plugin(file := write_plugin(-1))
        before = maps(sweep(plan, scheduler=address))
        file.write_text(
            "import neighbour\n" + file.read_text().replace("**POWER) ** (1 / POWER)", "**neighbour.half()) ** 2")
        )
        load_plugin(file)
        after = maps(sweep(plan, scheduler=address))
    assert after["feedback:mean=rooted"] == pytest.approx(after["feedback:mean=power"])
    assert before["feedback:mean=rooted"] != pytest.approx(after["feedback:mean=power"])
