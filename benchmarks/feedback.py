"""RM3 and GRM over Cranfield's queries, beside Anserini's RM3. Both use one thread, and start from the query's text."""

import json
import math
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

import irgeo_core as irgeo
from benchmarks.rows import Row, best_time, show
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.scoring import impacts
from irgeo_core.ranking.scoring.order import Ranking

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
        return float(subprocess.check_output([*java, program, index, asked]).split()[-1])


def rows() -> Iterator[Row]:
    collection = irgeo.load("cranfield")
    queries = [" ".join(text.split()) for text in collection.queries.values()]
    peer = _anserini_seconds(collection, queries)
    for name in ("rm3", "grm"):
        ranker = irgeo.ranker(collection, f"{name}:mu=200,docs=10,terms=50")

        def run(ranker: Ranker = ranker) -> list[Ranking]:
            return [ranker.rank(query, 1000) for query in queries]

        with mock.patch.object(impacts, "WARM", math.inf):
            cold, plain = best_time(run), run()
        own = best_time(run)  # those passes were enough for compiled code to take over
        if any((one.documents != other.documents).any() for one, other in zip(run(), plain, strict=True)):
            raise SystemExit(f"Compiled, {name} ranks differently.")
        rates = "{:,.0f} against {:,.0f} queries a second; {:,.0f} before compiled code takes over"
        note = rates.format(*(len(queries) / seconds for seconds in (own, peer, cold)))
        yield Row(f"{name.upper()}, Cranfield's queries, warm", "Anserini's RM3, warm", peer, own, 20, note)


if __name__ == "__main__":
    show(rows())
