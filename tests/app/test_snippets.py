"""Each view's Python gives the numbers that the view shows, and its tables can be downloaded."""

import ast
import base64
import inspect
import json
import math
from urllib.parse import parse_qs

import numpy as np
import pandas as pd
import pytest
import streamlit as st

from irgeo_core.studies.categorisation import categorise
from irgeo_ui.panels import results as views
from tests.helpers import charts, shown_views, write_collection

# Each link changes the numbers from their defaults, so a snippet that forgets a setting fails.
ON_TEACHING = [
    "home?repeats=12",
    "playground?points=0.7_0.2_0.1_1~0.1_0.6_0.3_2~0.2_0.2_0.6_1&beta=2",
    "collections?find=virus",
    "feedback?query=4&docs=5&left_words=gold&right_words=prices&zoom=false",
    "feedback?view=projection&text=river bank&mu=100",
    "feedback?view=layout&docs=5&seed=3",
    "feedback?view=kernel&docs=5",
    "feedback?query=4&out=finance-31&position=0.35&top_theme=gold",
    "geodesic?query=6&docs=5&alpha=0.25",
    "inspector?query=3&right=rm3:docs=5",
    "clusters?query=2&cluster_size=3&cluster_top=20&cluster_right=power&cluster_beta=2",
    "divergences?lm_right=power&lm_beta=2&query_point=0.6_0.3_0.1_1",
    "divergences?lm_view=idf&smoothing=jm&lm_right=harmonic",
    "topics?topics=4&topic=2&topic_seed=1",
    "topics?topics=4&topic_view=document&doc=finance-31",
    "topics?topics=4&topic_view=senses&sense=bank",
    "topics?topics=4&topic_view=separation",
    "information?topics=4&query=3&fisher_kernel=iid",
    "information?topics=4&fisher_view=block&query=3",
    "information?topics=4&fisher_view=documents&fim=diagonal&fisher_part=words",
    "information?topics=4&fisher_view=score&query=3&fim=diagonal",
    "categorisation?topics=4&topic_seed=1",
    "dependence?docs=30&window=sentence&theta_shift=2",
    "dependence?chunks=collection&window=sentence&tested=black&tested=hole",
    "dependence?dependence=graph&docs=30&window=sentence",
    "dependence?dependence=patterns&docs=30&window=sentence&pattern_size=2",
]
ON_FEW_QUERIES = [
    "geodesic?scope=all&docs=5",
    "fusion?of=bm25+ql+tfidf&fuse=rrf&share=0.2&last=0.5",
    "clusters?scope=all&cluster_size=3",
    "divergences?lm_view=parameters&lm_query=mixture&lm_noise=0.9",
    "divergences?lm_view=table&lm_query=grm&lm_baseline=initial&docs=5",
    "information?fisher_view=sweep&topic_seeds=1&fisher_curves=language-models",
    "dependence?dependence=retrieval&docs=30&window=sentence",
    "compare?docs=5&measure=nDCG@10&versus=bm25",
    "tuning?tuned=bm25&protocol=half&bm25.k1=0.9&bm25.k1=1.2",
]


@pytest.fixture(scope="module")
def few_queries(teaching, tmp_path_factory):
    """The teaching collection with four of its queries."""
    documents = {document.docno: document.text for document in teaching.documents}
    queries = {qid: teaching.query(qid).text for qid in teaching.judged[:4]}
    qrels = [(qid, *judgment) for qid in queries for judgment in teaching.qrels[qid].items()]
    return write_collection(tmp_path_factory.mktemp("few"), documents, queries, qrels)


@pytest.fixture
def offered(monkeypatch):
    """Opens every take-away box, and holds the tables of the last."""
    tables, take_away = {}, views.take_away

    def opened(name, own, *arguments, **options):
        tables.clear()
        tables.update(own)
        st.session_state[f"take-{name}"] = True
        take_away(name, own, *arguments, **options)

    monkeypatch.setattr(views, "take_away", opened)
    return tables


def run(code):
    """The value of the last line. The results on the way must be able to show themselves in a notebook."""
    *statements, last = ast.parse(code).body
    names = {}
    exec(compile(ast.Module(statements, []), "snippet", "exec"), names)
    results = [each for each in names.values() if type(each).__module__.startswith("irgeo_core")]
    assert all("<table" in each._repr_html_() for each in results if hasattr(each, "_repr_html_"))
    return eval(compile(ast.Expression(last.value), "snippet", "eval"), names)


def leaves(value):
    """Every key, text and number of some traces, whether their arrays are lists or base64."""
    if isinstance(value, dict) and "bdata" in value:
        value = np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"]).tolist()
    if isinstance(value, dict):
        value = sorted(value.items())
    if isinstance(value, list | tuple):
        return [leaf for each in value for leaf in leaves(each)]
    return [None if isinstance(value, float) and not math.isfinite(value) else value]


def agree(made, shown):
    """To four digits, since a snippet may round its input."""
    return len(made) == len(shown) and all(
        a == b or (isinstance(a, int | float) and isinstance(b, int | float) and math.isclose(a, b, rel_tol=1e-4))
        for a, b in zip(made, shown, strict=True)
    )


@pytest.mark.parametrize("link", ON_TEACHING + ON_FEW_QUERIES)
def test_a_views_python_gives_its_numbers(open_page, offered, few_queries, monkeypatch, link):
    monkeypatch.setitem(inspect.unwrap(categorise).__kwdefaults__, "draws", 1)
    monkeypatch.setattr("irgeo_core.studies.topic_counts.TOPIC_COUNTS", (1, 4))
    monkeypatch.chdir(few_queries.parent)  # the code names a collection's folder, not its path
    page, _, parameters = link.partition("?")
    app = open_page(page, few_queries if link in ON_FEW_QUERIES else "teaching", **parse_qs(parameters))
    assert not app.warning and not app.info

    buttons = [button.proto.label for button in app.get("download_button")]
    assert all(f"{label} (CSV)" in buttons for label in offered)
    assert len(offered) >= len(app.table) + len(app.dataframe)

    result = run(app.code[-1].value)
    if isinstance(result, pd.DataFrame):
        assert len(result) and any(result.equals(table) for table in offered.values())
    elif hasattr(result, "payload"):
        made, shown = result.payload | result.reply(result.state), shown_views(app)[0]
        assert all(agree(leaves(made[part]), leaves(shown[part])) for part in ("data", "state", "answers"))
    else:
        made = leaves(json.loads(result.to_json())["data"])
        assert made and any(agree(made, leaves(chart["data"])) for chart in charts(app).values())
