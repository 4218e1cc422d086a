import json
import re
import socket

import pytest

import irgeo_core as irgeo

# MAP of BM25, QL, RM3, the geometric mean, GRM and the Fréchet mean, from an independent dense implementation.
REFERENCE = {
    "cranfield": (200, [0.307, 0.294, 0.330, 0.323, 0.326, 0.327]),
    "medline": (300, [0.533, 0.510, 0.547, 0.538, 0.541, 0.542]),
    "cisi": (1000, [0.229, 0.232, 0.227, 0.226, 0.226, 0.227]),
    "cacm": (500, [0.378, 0.385, 0.399, 0.396, 0.397, 0.398]),
}


@pytest.mark.parametrize("name", REFERENCE)
def test_compare_gives_the_reference_figures(cli, collections, name):
    mu, expected = REFERENCE[name]
    stems = ["ql:", "rm3:", "feedback:mean=geometric,", "grm:", "feedback:mean=frechet,"]
    rankers = ["--ranker=bm25", *(f"--ranker={stem}mu={mu}" for stem in stems)]
    report = json.loads(cli("compare", collections / name, *rankers, "--format", "json").out)
    assert [row["MAP"] for row in report["summary"]] == pytest.approx(expected, abs=0.002)


def test_evaluate_prints_what_trec_eval_prints(cli, collections):
    folder = collections / "trec_eval"
    assert cli("evaluate", folder / "qrels.test", folder / "results.test").out == (folder / "out.test").read_text()


@pytest.mark.parametrize("options", [[], ["-m", "ndcg_cut_10", "-m", "R@100", "-m", "ndcg", "-m", "map_cut_5"]])
def test_evaluate_per_query(cli, collections, options):
    folder = collections / "trec_eval"
    lines = cli("evaluate", "-q", *options, folder / "qrels.test", folder / "results.test").out.splitlines()
    assert len(lines) == (16 if options else 111)
    assert set(lines) <= set((folder / "out.test.aq").read_text().splitlines())


def test_evaluate_counts_a_missing_query_as_zero(cli, collections):
    folder = collections / "trec_eval"
    files = folder / "qrels.test", folder / "results.trunc"
    out, err = cli("evaluate", *files, "-m", "map", "-m", "P_10")
    assert set(out.splitlines()) <= set((folder / "out.test.aqc").read_text().splitlines())
    assert "lacks 1 judged query: 302" in err
    assert cli("evaluate", *files, "-m", "num_q", "--skip-missing").out.split() == ["num_q", "all", "2"]


def test_a_written_run_evaluates_to_what_compare_reports(cli, collections, public, tmp_path):
    cli("run", collections / "medline", "--ranker", "grm", "--output", tmp_path / "run")
    lines = (tmp_path / "run").read_text().splitlines()
    assert len(lines) == 30 * 1000
    assert [lines[0].split()[at] for at in (0, 1, 3)] == ["1", "Q0", "1"]
    out = cli("evaluate", collections / "medline/MED.REL", tmp_path / "run", "-m", "map", "-m", "ndcg_cut_10").out
    means = irgeo.compare(public("medline"), ["grm"]).means.iloc[0]
    assert out.split()[2::3] == [f"{means['AP']:.4f}", f"{means['nDCG@10']:.4f}"]


def test_info_and_its_options(cli):
    facts = json.loads(cli("info", "teaching", "--json").out)
    assert list(facts) == ["documents", "queries", "judged_queries", "relevant", "terms", "warnings"]
    unstemmed = json.loads(cli("info", "teaching", "--json", "--stemmer", "none", "--stopwords", "none").out)
    assert unstemmed["terms"] > facts["terms"]
    assert "model-written" in cli("info", "teaching").out


def test_search_prints_titles_and_warns_on_standard_error(cli):
    out, err = cli("search", "teaching", "innermost planet qwertyx", "--ranker", "rm3", "--explain")
    assert "The innermost planet" in out.splitlines()[0]
    assert "innermost" in out.splitlines()[1]
    assert "qwertyx" in err


def test_rankers_lists_the_registry(cli):
    assert all(word in cli("rankers").out for word in ("grm+", "fb_mu", "jeffreys"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["info", "nowhere"], "no such collection"),
        (["app", "nowhere"], "no such collection"),
        (["info", "teaching", "--qrels", "absent.txt"], "absent.txt"),
        (["search", "teaching", "x", "--ranker", "bm25:k9=1"], "k1, b"),
        (["compare", "teaching", "--ranker", "ql", "--ranker", "ql"], "twice"),
        (["compare", "teaching", "--ranker", "ql", "-m", "joy"], "Unknown measure"),
        (["run", "teaching", "--ranker", "ql", "--output", "no/such/folder/run"], "--output"),
    ],
)
def test_bad_input_is_one_message_and_status_2(cli, arguments, message):
    out, err = cli(*arguments, status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


@pytest.mark.parametrize(
    ("second", "message"),
    [("1 Q0 b 2 0.5", "line 2: .*six columns"), ("1 Q0 a 2 0.5 x", "line 2: .*line 1"), ("1 Q0 b 2 hi x", "'hi'")],
)
def test_a_bad_run_names_its_line(cli, tmp_path, second, message):
    (tmp_path / "qrels").write_text("1 0 a 1\n")
    (tmp_path / "run").write_text(f"1 Q0 a 1 1.0 x\n{second}\n")
    assert re.search(message, cli("evaluate", tmp_path / "qrels", tmp_path / "run", status=2).err)


def test_a_busy_port_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "--port" in cli("app", "--port", busy.getsockname()[1], status=2).err
