"""The tables of docs/results/replication.md: python -m benchmarks.replication FOLDER [COLLECTION ...]

Each collection's result is saved in FOLDER as it ends, and is not computed again.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import irgeo_core as irgeo
from irgeo_core.experiments.saving import make_folder, write_whole
from irgeo_core.studies.claims.replication import CLAIMS, replicate
from irgeo_core.studies.claims.verdicts import HOLDS, REVERSED, written

COLLECTIONS = ("cranfield", "medline", "cisi", "cacm", "npl", "time", "reuters21578")
_MARKS = {HOLDS: "**holds**", REVERSED: "*reversed*"}
Row = dict[str, Any]


def rows_of(name: str, folder: Path) -> dict[str, Row]:
    if not (saved := folder / f"{name}.json").exists():
        start = time.process_time()
        write_whole(saved, replicate(irgeo.load(name)).to_json())
        print(f"{name}: {time.process_time() - start:.0f} s of CPU", file=sys.stderr, flush=True)
    return {row["name"]: row for row in json.loads(saved.read_text(encoding="utf-8"))["claims"]}


def cell(row: Row) -> str:
    figures = f"{row['value']:.3f} / {row['baseline']:.3f}<br>{written(row['difference'], row['low'], row['high'])}"
    return f"{_MARKS.get(row['verdict'], row['verdict'])}<br>{figures.replace('0.', '.')}"


def main(folder: str, *names: str) -> None:
    make_folder(Path(folder))
    results = {name: rows_of(name, Path(folder)) for name in names or COLLECTIONS}
    tables: dict[tuple[str, ...], list[str]] = {}  # claims that the same collections can test share a table
    for key, claim in CLAIMS.items():
        able = tuple(name for name, rows in results.items() if rows[key]["verdict"])
        tables.setdefault(able, []).append(" | ".join([claim.statement, *(cell(results[name][key]) for name in able)]))
    for able, lines in tables.items():
        heading = [" | ".join(["Claim", *able]), " | ".join(["---"] * (len(able) + 1))]
        print("".join(f"| {line} |\n" for line in [*heading, *lines]))


if __name__ == "__main__":
    main(*sys.argv[1:])
