"""Searches for one known document, which are hard for feedback and for an encoder. Programs made their judgments.

They stand in for e-mail and the like, of which the catalogue has none.
"""

from dataclasses import replace

import numpy as np

import irgeo_core as irgeo
from irgeo_core.corpus.collection import Collection

STORIES, QUERIES, WORDS = 1500, 200, 3


def _stories() -> tuple[dict[str, str], dict[str, str]]:
    """The bodies and the headlines of Reuters' first stories that have both."""
    stories = [each for each in irgeo.load("reuters21578").documents[: 2 * STORIES] if each.title]
    bodies = {each.docno: body for each in stories if (body := each.text.removeprefix(each.title).strip())}
    bodies = dict(list(bodies.items())[:STORIES])
    return bodies, {each.docno: each.title for each in stories if each.docno in bodies}


def _known(bodies: dict[str, str], queries: dict[str, str]) -> Collection:
    collection = irgeo.load(bodies, queries=queries, qrels={docno: {docno: 1} for docno in queries})
    return replace(collection, private=False)  # so that its vectors and topics are stored


def headlines() -> Collection:
    """Find a story's body from its headline."""
    bodies, titles = _stories()
    return _known(bodies, {docno: titles[docno] for docno in list(bodies)[:: STORIES // QUERIES][:QUERIES]})


def remembered_words() -> Collection:
    """Find a story from three of its words, drawn in proportion to tf × idf."""
    bodies, _ = _stories()
    index, random, queries = irgeo.load(bodies).index, np.random.default_rng(0), {}
    for place in random.choice(STORIES, QUERIES, replace=False):
        row = index.counts[[place]]
        chances = row.data * np.log(STORIES / index.document_frequencies[row.indices])
        terms = random.choice(row.indices, min(WORDS, row.nnz), replace=False, p=chances / chances.sum())
        queries[list(bodies)[place]] = " ".join(index.words[term] for term in terms)
    return _known(bodies, queries)
