"""The verdicts of docs/results/replication.md: python -m benchmarks.replication FOLDER [COLLECTION ...]

Each collection's result is saved in FOLDER as it ends, and is not computed again.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import irgeo_core as irgeo
from irgeo_core.experiments.saving import make_folder
from irgeo_core.studies.claims.replication import CLAIMS, replicate
from irgeo_core.studies.claims.verdicts import DEPENDS, HOLDS, INCONCLUSIVE, REVERSED
from irgeo_core.support.writing import write_whole

COLLECTIONS = ("cranfield", "medline", "cisi", "cacm", "npl", "time", "reuters21578")
_MARKS = {HOLDS: "✓", REVERSED: "✗", INCONCLUSIVE: "○", DEPENDS: "±"}
Row = dict[str, Any]


def rows_of(name: str, folder: Path) -> dict[str, Row]:
    if not (saved := folder / f"{name}.json").exists():
        start = time.process_time()
        write_whole(saved, replicate(irgeo.load(name)).to_json())
        print(f"{name}: {time.process_time() - start:.0f} s of CPU", file=sys.stderr, flush=True)
    return {row["name"]: row for row in json.loads(saved.read_text(encoding="utf-8"))["claims"]}


def cell(row: Row) -> str:
    """The verdict's mark and the first reading's difference. † marks a claim that differs for this collection."""
    shown = _MARKS[row["outcome"]] + f" {round(row['difference'], 3) + 0.0:+.3f}".replace("0.", ".")
    if row["claim"] != CLAIMS[row["name"]].statement:
        shown += "†"
    return f"({shown})" if row["caveat"] else shown


def main(folder: str, *names: str) -> None:
    make_folder(Path(folder))
    results = {name: rows_of(name, Path(folder)) for name in names or COLLECTIONS}
    tables: dict[tuple[str, ...], list[str]] = {}  # claims that the same collections can test share a table
    for key, claim in CLAIMS.items():
        able = tuple(name for name, rows in results.items() if rows[key]["verdict"])
        cells = (cell(results[name][key]) for name in able)
        tables.setdefault(able, []).append(" | ".join([f"`{key}`: {claim.statement}", *cells]))
    for able, lines in tables.items():
        heading = [" | ".join(["Claim", *able]), " | ".join(["---"] * (len(able) + 1))]
        print("".join(f"| {line} |\n" for line in [*heading, *lines]))


if __name__ == "__main__":
    main(*sys.argv[1:])
