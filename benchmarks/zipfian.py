"""A generated collection with Zipfian words, in BEIR's layout.

python -m benchmarks.zipfian FOLDER DOCUMENTS
"""

import json
import sys
from pathlib import Path

import numpy as np

VOCABULARY, MEAN_LENGTH, QUERIES, BATCH = 500_000, 100, 20, 10_000
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprtvz" for vowel in "aou"]


def _word(rank: int) -> str:
    """Commoner words are shorter. None is a stop word, so the commonest are in nearly every document."""
    rest, last = divmod(rank, len(_SYLLABLES))
    return (_word(rest - 1)[:-1] if rest else "") + _SYLLABLES[last] + "k"


def generate(folder: Path, documents: int) -> Path:
    """Each query is four words of one document, its only relevant one."""
    if (folder / "qrels.txt").exists():
        return folder
    folder.mkdir(parents=True, exist_ok=True)
    random, words = np.random.default_rng(0), np.array([_word(rank) for rank in range(VOCABULARY)], dtype=object)
    shares = np.cumsum(1 / np.arange(1, VOCABULARY + 1))
    queries: list[str] = []
    with (folder / "corpus.jsonl").open("w") as corpus:
        for start in range(0, documents, BATCH):
            lengths = random.integers(MEAN_LENGTH // 2, MEAN_LENGTH * 3 // 2 + 1, min(BATCH, documents - start))
            ranks = np.searchsorted(shares, random.random(lengths.sum()) * shares[-1])
            for number, drawn in enumerate(np.split(ranks, lengths.cumsum()[:-1]), start):
                corpus.write(json.dumps({"_id": f"d{number}", "text": " ".join(words[drawn])}) + "\n")
                if number < QUERIES:
                    queries.append(" ".join(words[np.quantile(drawn, [0.3, 0.5, 0.6, 0.7], method="lower")]))
    (folder / "queries.tsv").write_text("".join(f"{n + 1}\t{text}\n" for n, text in enumerate(queries)))
    (folder / "qrels.txt").write_text("".join(f"{n + 1} 0 d{n} 1\n" for n in range(len(queries))))
    return folder


if __name__ == "__main__":
    generate(Path(sys.argv[1]), int(sys.argv[2]))
