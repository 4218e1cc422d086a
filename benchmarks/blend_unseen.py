"""`blend` with its defaults, on five collections that played no part in choosing them.

python -m benchmarks.blend_unseen
"""

import irgeo_core as irgeo
from benchmarks.tables import change, print_table

UNSEEN = ("cf", "lisa", "nfcorpus", "capretrieval-en", "capretrieval-zh")
RANKERS = ("bm25", "rm3", "blend")


def row(name: str) -> list[str]:
    values = irgeo.compare(irgeo.load(name), RANKERS, measures=["AP"]).values()
    gains = [change((values["blend"] - values[rival]).to_numpy()) for rival in RANKERS[:2]]
    return [name, str(len(values)), *(f"{values[ranker].mean():.4f}" for ranker in RANKERS), *gains]


if __name__ == "__main__":
    print_table("MAP", ["Collection", "Queries", *RANKERS, "Over bm25", "Over rm3"], map(row, UNSEEN))
