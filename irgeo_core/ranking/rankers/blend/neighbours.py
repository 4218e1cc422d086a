"""A document's score, drawn towards the scores of the documents that resemble it.

An average of log-likelihoods is the log-likelihood under the unnormalised geometric mean of the models, so this is
Seo and Croft's representation of a cluster, with soft membership.
"""

import numpy as np

from irgeo_core.corpus.index import Index
from irgeo_core.support.arrays import Floats, Ints

_SHARPNESS = 5  # with this power of the cosine, about five of a document's 300 neighbours have weight


def neighbour_weights(index: Index, documents: Ints, nearness: str) -> Floats:
    """(documents, documents), with 0 on the diagonal: a power of the cosine between each two.

    For `fisher` it is the cosine of their angle on the sphere, where p ∝ tf idf². Otherwise it is that of tf idf.
    """
    rows = index.counts[documents].astype(np.float64)
    idf = np.log((len(index.lengths) + 1) / index.document_frequencies[rows.indices])
    rows.data = (np.sqrt(rows.data) if nearness == "fisher" else rows.data) * idf
    products = (rows @ rows.T).toarray()
    norms = np.sqrt(products.diagonal())
    weights = (products / np.outer(norms, norms)) ** _SHARPNESS
    np.fill_diagonal(weights, 0)
    return weights


def neighbours_scores(weights: Floats, scores: Floats, present: Floats) -> Floats:
    """For `scores` (..., documents), the weighted mean over each one's neighbours, among those `present` as 1.

    A document that shares no word with any keeps its own.
    """
    totals = present @ weights
    return np.divide((scores * present) @ weights, totals, out=scores.copy(), where=totals > 0)
