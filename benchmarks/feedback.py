"""RM3 and GRM over Cranfield's queries, beside Anserini's RM3.

Both use one thread, go from the query's text to the hits' ids, and have the best of equally many passes.
"""

import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import irgeo_core as irgeo
from benchmarks.rows import Row, best_time, show
from irgeo_core.ranking.base import Ranker

_PASSES = 10
_JARS = Path(os.environ.get("IRGEO_BENCH_JARS", Path(sys.prefix) / "jars"))


def _jar() -> Path:
    """Anserini's jar, out of the pyserini wheel."""
    if not (jar := _JARS / "anserini.jar").exists():
        download = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", "-d", _JARS, "pyserini==0.22.1"]
        subprocess.run(download, check=True)
        with zipfile.ZipFile(next(_JARS.glob("pyserini-*.whl"))) as wheel:
            jar.write_bytes(wheel.read(next(name for name in wheel.namelist() if name.endswith("fatjar.jar"))))
    return jar


def _anserini_seconds(collection: irgeo.Collection, queries: list[str]) -> float:
    java = ["java", "-cp", str(_jar())]
    with tempfile.TemporaryDirectory() as scratch:
        source, index, asked = (Path(scratch, name) for name in ("source", "index", "queries.txt"))
        source.mkdir()
        records = (json.dumps({"id": each.docno, "contents": each.text}) for each in collection.documents)
        (source / "documents.jsonl").write_text("\n".join(records))
        asked.write_text("\n".join(queries))
        options = ["-collection", "JsonCollection", "-generator", "DefaultLuceneDocumentGenerator", "-threads", "1"]
        options += ["-storeDocvectors", "-input", str(source), "-index", str(index)]
        subprocess.run([*java, "io.anserini.index.IndexCollection", *options], check=True, capture_output=True)
        program = Path(__file__).with_name("peers") / "AnseriniRm3.java"
        return float(subprocess.check_output([*java, program, index, asked, str(_PASSES)]).split()[-1])


def rows() -> Iterator[Row]:
    collection = irgeo.load("cranfield")
    queries = [" ".join(text.split()) for text in collection.queries.values()]
    peer, docnos = _anserini_seconds(collection, queries), collection.docnos
    for name in ("rm3", "grm"):
        ranker = irgeo.ranker(collection, f"{name}:mu=200,docs=10,terms=50")

        def run(ranker: Ranker = ranker) -> list[list[str]]:
            return [[docnos[at] for at in ranker.rank(query, 1000).documents.tolist()] for query in queries]

        own = best_time(run, _PASSES)
        note = f"{len(queries) / own:,.0f} against {len(queries) / peer:,.0f} queries a second"
        yield Row(f"{name.upper()}, Cranfield's queries", "Anserini's RM3", peer, own, note)


if __name__ == "__main__":
    show(rows())
