"""The topic rankers and the classifiers at irgeo's defaults, for docs/results/topics.md.

python -m benchmarks.topics retrieval|categorisation
"""

import sys

import pandas as pd

import irgeo_core as irgeo
from irgeo_core.studies.categorisation import categorise

RANKERS = (
    *("bm25", "fisher", "fisher:fim=diagonal,part=words", "plsi-kl:topics=128", "tfidf", "fisher:topics=1"),
    *("fisher:topics=1+32+128", "plsi-cosine", "fisher:part=words", "fisher:part=topics", "fisher:fim=diagonal"),
    *("fisher:kernel=iid", "fisher:kernel=iid,fim=diagonal", "fisher:kernel=unnormalised", "fisher:kernel=vs"),
    *("fisher:queries=joint", "plsi-logl:topics=128", "plsi-kl:topics=128,tempering=1", "nb", "lsd", "sd:docs=0", "sd"),
)


def retrieval() -> pd.DataFrame:
    loaded = {name: irgeo.load(name) for name in ("cacm", "cranfield", "time", "cisi", "medline")}
    reports = {name: irgeo.compare(collection, RANKERS, measures=["MAP"]) for name, collection in loaded.items()}
    return pd.DataFrame({name: report.means.iloc[:, 0] for name, report in reports.items()}).round(3)


def categorisation() -> pd.DataFrame:
    return categorise(irgeo.load("reuters21578")).table.round(2)


if __name__ == "__main__":
    print({"retrieval": retrieval, "categorisation": categorisation}[sys.argv[1]]().to_string())
