import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pandas as pd
import psutil
import pytest
from filelock import FileLock
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core.experiments.sweeps import local, sweep
from irgeo_core.support.resources import DATA
from tests.helpers import ROOT

PLAN = """
collections = ["own", { source = "own", name = "unstemmed", stemmer = "none", train = 0.5 }]
rankers = ["bm25", { ranker = "rm3", docs = [2, 10] }, "ql:smoothing=jm"]
measures = ["map", "P@5"]
folds = 3

[grid]
mu = [20, 100, 500]
"""
CELLS = 2 * (1 + 6 + 1)


def write_plan(folder, text=PLAN):
    shutil.copytree(DATA / "teaching", folder / "own")
    (folder / "plan.toml").write_text(text)
    return folder / "plan.toml"


def saved(plan):
    return {path: path.stat().st_mtime_ns for path in plan.with_suffix(".sweep").glob("cells/*.json")}


def start(stack, arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | options.pop("env", {})
    process = stack.enter_context(subprocess.Popen([sys.executable, *map(str, arguments)], env=environment, **options))
    stack.callback(process.kill)
    return process


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return sweep(write_plan(tmp_path_factory.mktemp("sweep")), workers=1)


def test_a_sweep_gives_what_compare_gives(expected):
    unstemmed, measures = irgeo.load("teaching", stemmer="none"), ["AP", "P@5"]
    cells, tuned = (table.query("collection == 'unstemmed'") for table in (expected.cells, expected.tuned))
    assert len(expected.cells) == CELLS
    assert_allclose(cells[["MAP", "P@5"]], irgeo.compare(unstemmed, list(cells["ranker"]), measures=measures).means)
    report = irgeo.compare(unstemmed, ["rm3:mu=20/100/500,docs=2/10"], measures=measures, train=0.5)
    assert_allclose(tuned[["MAP", "P@5"]], report.means)
    assert list(expected.tuned["folds"]) == [3, 1]


def test_seeds_reach_the_rankers_that_have_one_and_are_never_tuned(cli, tmp_path):
    text = 'collections = ["own"]\nrankers = ["bm25", "plsi-kl:topics=2/3,tempering=1"]\nseeds = [1, 2]'
    result = json.loads(cli("sweep", write_plan(tmp_path, text), "--workers=1", "--format=json").out)
    assert [cell["seed"] for cell in result["cells"]] == [None, 1, 1, 2, 2]
    assert [row["ranker"] for row in result["tuned"]] == [f"plsi-kl:topics=2/3,seed={n},tempering=1" for n in (1, 2)]


def test_a_killed_sweep_leaves_no_process_and_resumes(expected, tmp_path, monkeypatch):
    plan = write_plan(tmp_path)
    stall = "lambda done, total: done == 3 and (print(flush=True), input())"
    script = f"from irgeo_core.experiments.sweeps import sweep; sweep({str(plan)!r}, workers=2, progress={stall})"
    with ExitStack() as stack:
        process = start(stack, ["-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert process.stdout.readline()
        workers = psutil.Process(process.pid).children()
        process.kill()
    assert len(workers) >= 2
    deadline = time.monotonic() + 60
    while any(map(is_alive, workers)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    before, calls, measure = saved(plan), [], local.measure_cell
    monkeypatch.setattr(local, "measure_cell", lambda *given: calls.append(given[1]) or measure(*given))
    assert sweep(plan, workers=1).to_json() == expected.to_json()
    assert (len(before), len(calls)) == (3, CELLS - 3)
    assert before.items() <= saved(plan).items()


def test_only_damaged_and_changed_cells_run_again(cli, tmp_path):
    plan = write_plan(tmp_path, 'collections = [{ source = "own", qrels = "q" }]\nrankers = ["bm25:b=0/0.5/1"]')
    (tmp_path / "q").write_text(f"1 0 {irgeo.load().docnos[0]} 1\n")
    first = cli("sweep", plan, "--workers=1")
    assert "3 of 3 cells" in first.err
    cut, edited, _ = saved(plan)
    cut.write_text(cut.read_text()[:50])
    edited.write_text(edited.read_text().replace('"AP": {"1": ', '"AP": {"1": -'))
    again = cli("sweep", plan, "--workers=1")
    assert ("1 saved before, 2 to run" in again.err, again.out) == (True, first.out)
    (tmp_path / "q").write_text(f"1 0 {irgeo.load().docnos[1]} 1\n")
    assert "0 saved before" in cli("sweep", plan, "--workers=1").err
    with FileLock(tmp_path / "plan.sweep" / "lock"):
        assert "another sweep" in cli("sweep", plan, status=2).err


def test_a_failing_cell_stops_no_other(cli, tmp_path):
    plan = write_plan(tmp_path, 'collections = ["own"]\nrankers = ["run:name=absent", "bm25"]')
    assert "run:name=absent on own: own has no run" in cli("sweep", plan, "--workers=1", status=2).err
    assert len(saved(plan)) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rankers = [", "TOML"),
        ('ranker = ["ql"]', "Did you mean rankers?"),
        ('rankers = "ql"', "a list"),
        ("rankers = [3]", "A ranker is a spec"),
        ('rankers = ["ql:mu=-1/2"]', "mu must be"),
        ('rankers = ["ql"]\n[grid]\ndocs = [1]', "No ranker uses"),
        ("version = 2", "version 1"),
        ("", "lacks rankers"),
    ],
)
def test_a_bad_plan_is_named_before_any_work(cli, tmp_path, text, message):
    (plan := tmp_path / "plan.toml").write_text(f'collections = ["teaching"]\n{text}')
    error = cli("sweep", plan, status=2).err
    assert ("plan.toml" in error, message in error, list(tmp_path.iterdir())) == (True, True, [plan])


def test_a_scheduler_that_does_not_answer_is_named(cli, tmp_path):
    import dask
    import distributed  # noqa: F401, since its defaults must be there before any is changed

    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.1s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert address in cli("sweep", write_plan(tmp_path), "--scheduler", address, status=2).err


def test_a_cluster_without_the_files_survives_a_killed_worker(expected, tmp_path):
    from distributed import Client, LocalCluster

    plan, workers, at_the_kill = write_plan(tmp_path), [], []
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}  # its health checks listen even so
    with ExitStack() as stack:
        cluster = LocalCluster(n_workers=0, host="127.0.0.1", protocol="tcp://", scheduler_kwargs=quiet)
        address, scheduler = stack.enter_context(cluster).scheduler_address, cluster.scheduler
        flags = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0", "--no-nanny", "--nthreads=1"]
        for name in "01":
            (home := tmp_path / name).mkdir()
            command = ["-m", "distributed.cli.dask_worker", address, *flags, f"--name={name}", "--local-directory=."]
            workers.append(start(stack, command, cwd=home, env={"IRGEO_HOME": str(home), "IRGEO_MIRROR": str(home)}))
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        for pid in (os.getpid(), *(worker.pid for worker in workers)):
            links = psutil.Process(pid).net_connections()
            assert {link.laddr.ip for link in links if link.status == psutil.CONN_LISTEN} == {"127.0.0.1"}

        def kill_a_busy_worker(done, total):
            busy = [state.name for state in list(scheduler.workers.values()) if state.processing]
            if busy and not at_the_kill:
                workers[int(busy[0])].kill()
                at_the_kill.append(done)

        def remove_the_files(note):
            if "to run" in note:
                shutil.rmtree(tmp_path / "own")

        result = sweep(plan, scheduler=address, progress=kill_a_busy_worker, tell=remove_the_files)
        assert (at_the_kill[0] < CELLS / 2, len(scheduler.workers), (tmp_path / "own").exists()) == (True, 1, False)
    assert result.to_json() == expected.to_json()
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "plan.sweep" / "tuned.csv"), expected.tuned)
