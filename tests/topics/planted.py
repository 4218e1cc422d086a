"""Counts drawn from known topics."""

import numpy as np
from scipy import sparse


def planted(seed=0, topics=4, documents=120, terms=60, length=60, *, mixed=True):
    """(counts, P(z|d), P(w|z) with a column a topic). Every term occurs."""
    random = np.random.default_rng(seed)
    words = random.dirichlet(np.full(terms, 0.1), topics).T
    mixtures = random.dirichlet(np.full(topics, 0.2), documents)
    mixtures = mixtures if mixed else np.eye(topics)[np.arange(documents) % topics]
    counts = random.multinomial(random.integers(length // 2, 2 * length, documents), mixtures @ words.T)
    occurring = counts.any(axis=0)
    return sparse.csr_array(counts[:, occurring]), mixtures, words[occurring] / words[occurring].sum(axis=0)
