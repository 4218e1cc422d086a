"""The rankers again, written literally on a dense matrix, to test the sparse and lumped ones against."""

import numpy as np


def counts(collection):
    return collection.index.counts.toarray().astype(float)


def query_counts(collection, query):
    vector = np.zeros(len(collection.index.terms))
    vector[query.terms] = query.counts
    return vector


def models(collection, mu):
    tf = counts(collection)
    return (tf + mu * tf.sum(axis=0) / tf.sum()) / (tf.sum(axis=1, keepdims=True) + mu)


def order(collection, scores):
    """Best first; ties by falling id as text."""
    return sorted(range(len(scores)), key=lambda d: (np.float32(scores[d]), collection.docnos[d]), reverse=True)


def feedback_documents(collection, query, mu, docs):
    scores = np.log(models(collection, mu)) @ query_counts(collection, query)
    top = order(collection, scores)[:docs]
    likelihoods = np.exp(scores[top] - scores[top].max())
    return top, likelihoods / likelihoods.sum()


def expanded_query(collection, query, mean, terms, weight):
    kept = np.zeros_like(mean)
    best = sorted(range(len(mean)), key=lambda term: -np.float32(mean[term]))[:terms]
    kept[best] = mean[best]
    original = query_counts(collection, query)
    return weight * original / original.sum() + (1 - weight) * kept / kept.sum()
