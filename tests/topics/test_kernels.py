"""The kernels against the papers' formulae, written out densely in their own parameters."""

from itertools import product

import numpy as np
import pytest
from scipy import sparse
from scipy.special import logsumexp
from scipy.stats import dirichlet

from irgeo_core.topics.bayes import fit_naive_bayes
from irgeo_core.topics.dirichlet import DirichletKernel, fit_smoothed_dirichlet, log_density
from irgeo_core.topics.fisher import FIMS, KERNELS, PARTS, FisherKernel
from irgeo_core.topics.plsi import PLSI, fit_plsi
from tests.topics.planted import planted

COUNTS = planted(topics=3, documents=9, terms=12, length=10)[0]
N, ALL = COUNTS.toarray().astype(float), np.arange(9)
QUERY = np.bincount([0, 2, 2, 3], minlength=N.shape[1]).astype(float)
ROW = sparse.csr_array(QUERY[None])


def plsi():
    """Any parameters with P(d) = |d| / |C| will do."""
    random = np.random.default_rng(0)
    mixtures, words = random.dirichlet(np.ones(3), len(N)), random.dirichlet(np.ones(N.shape[1]), 3).T
    return PLSI(N.sum(axis=1) @ mixtures / N.sum(), mixtures, words, 0.8, np.empty((0, 4)))


def gradient(function, point):
    steps = 1e-6 * np.eye(point.size).reshape(-1, *point.shape)
    return np.array([function(point + step) - function(point - step) for step in steps]) / 2e-6


def root_gradients(likelihood, model):
    """By finite differences in ρ = 2√P: (for P(z), for P(w|z))."""
    return (
        gradient(lambda rho: likelihood(rho**2 / 4, model.words), 2 * np.sqrt(model.weights)),
        gradient(lambda rho: likelihood(model.weights, rho**2 / 4), 2 * np.sqrt(model.words)),
    )


def scores_of(kernel):
    return kernel.features(kernel.documents).toarray()


@pytest.mark.parametrize("name", KERNELS)
def test_plsi_scores_are_gradients_of_the_likelihood(name):
    """But for the IID kernel, the topics' scores are those of a document whose words are as the model expects."""
    model = plsi()
    for counts, mixture, scores in zip(N, model.mixtures, scores_of(FisherKernel(model, COUNTS, name)), strict=True):

        def likelihood_of(seen, given=mixture / model.weights):  # P(d|z), but for a constant
            return lambda z, w: seen @ np.log(w @ (z * given))

        own, whole = 1 / counts.sum(), 1 / N.sum()
        expected = counts if name == "iid" else counts.sum() * model.words @ mixture
        topics = root_gradients(likelihood_of(expected * (whole if name in ("unnormalised", "vs") else own)), model)[0]
        words = root_gradients(likelihood_of(counts * (whole if name == "unnormalised" else own)), model)[1]
        np.testing.assert_allclose(scores, np.append(topics, words), rtol=1e-5, atol=1e-8)


def test_naive_bayes_scores_are_gradients_and_give_section_3_2_3():
    model = fit_naive_bayes(COUNTS, 3, beta=1)
    kernel = FisherKernel(model, COUNTS)
    for counts, scores in zip(N, scores_of(kernel), strict=True):
        parts = root_gradients(lambda weights, words, n=counts: logsumexp(np.log(weights) + n @ np.log(words)), model)
        np.testing.assert_allclose(scores, np.append(*parts), rtol=1e-5, atol=1e-7)
    shared = model.mixtures * model.fold_in(ROW)
    literal = shared @ (1 / model.weights), np.einsum("dw,w,dz,wz->d", N, QUERY, shared, 1 / model.words)
    np.testing.assert_allclose(kernel.against(ROW), literal)


def test_the_lsd_kernel_is_made_of_gradients():
    model = fit_smoothed_dirichlet(COUNTS, 3)

    def scores(counts):
        logs = np.log((counts / counts.sum() + N.sum(axis=0) / N.sum()) / 2)

        def likelihood(weights, alpha):  # equation 6.3.1, in which S is the sum of the α
            total = alpha.sum(axis=0)
            return logsumexp(np.log(weights) + total * np.log(total) - (alpha * np.log(alpha)).sum(0) + logs @ alpha)

        alpha = model.beta * model.words
        topics = gradient(lambda weights: likelihood(weights, alpha), model.weights)
        return np.append(topics, gradient(lambda each: likelihood(model.weights, each), alpha))

    documents, query = np.array([scores(counts) for counts in N]), scores(QUERY)
    literal = documents @ (query / ((documents**2).sum(axis=0) + query**2))
    np.testing.assert_allclose(DirichletKernel(model, COUNTS).against(ROW), literal, rtol=1e-4, atol=1e-6)


def literal_kernel(model, name, fim):
    """(K_z, K_w) with the query, which is the last row of each array: table 5.2, and equation 4.2.15."""
    n, z, w = np.vstack([N, QUERY]), model.weights, model.words
    length = n.sum(axis=1)
    d = length / N.sum()
    given = np.vstack([model.mixtures, model.fold_in(ROW)]) * d[:, None] / z  # P(d|z)
    joint = (given * z) @ w.T
    if name == "iid":
        atoms = given[:, None] / joint[..., None]
        alpha = z if fim == "identity" else 1 / np.einsum("dw,dwz->z", n, (w * atoms) ** 2)
        gamma = w * z**2 if fim == "identity" else 1 / np.einsum("dw,dwz->wz", n, atoms**2)
        parts = np.zeros((2, len(N)))
        for one, other in product(range(len(w)), repeat=2):
            pair = (n[:-1, one] / length[:-1] * n[-1, other] / length[-1])[:, None] * atoms[:-1, one] * atoms[-1, other]
            parts += [pair @ (w[one] * w[other] * alpha), pair @ gamma[one] * (one == other)]
        return parts
    topics = given / d[:, None] if name == "hofmann" else given
    words = (n / (N.sum() if name == "unnormalised" else length[:, None]) / joint)[..., None] * given[:, None]
    alpha, gamma = (z, w * z**2) if fim == "identity" else (1 / (topics**2).sum(0), 1 / (words**2).sum(0))
    return topics[:-1] @ (topics[-1] * alpha), np.einsum("dwz,wz->d", words[:-1], words[-1] * gamma)


@pytest.mark.parametrize(("name", "fim"), list(product(KERNELS, FIMS)))
def test_each_kernel_is_its_literal_formula(name, fim):
    kernel = FisherKernel(model := plsi(), COUNTS, name, fim)
    literal = np.array(literal_kernel(model, name, fim))
    np.testing.assert_allclose(kernel.against(ROW), literal, rtol=1e-5)
    np.testing.assert_allclose([part.sum() for part in kernel.split(ROW, 4)], literal[:, 4], rtol=1e-5)


@pytest.mark.parametrize(("name", "fim", "part"), list(product([*KERNELS, "nb"], FIMS, PARTS)))
def test_gram_matrices_are_positive_semi_definite_products_of_the_features(name, fim, part):
    model, name = (fit_naive_bayes(COUNTS, 3), "hofmann") if name == "nb" else (plsi(), name)
    kernel = FisherKernel(model, COUNTS, name, fim)
    gram, features = kernel.gram(ALL, part), kernel.features(kernel.documents, part).toarray()
    np.testing.assert_allclose(gram, features @ features.T)
    values = np.linalg.eigvalsh(gram)
    assert values[0] > -1e-12 * values[-1]


@pytest.mark.parametrize("name", KERNELS)
def test_the_information_is_the_sum_of_the_scores_outer_products(name):
    kernel = FisherKernel(model := plsi(), COUNTS, name)
    scores = scores_of(kernel)
    if name == "iid":  # a sample is one occurrence of a word
        documents, terms = (np.repeat(places, COUNTS.data) for places in COUNTS.nonzero())
        singles = sparse.csr_array(np.eye(N.shape[1])[terms])
        scores = kernel.features(kernel.scores(singles, model.mixtures[documents])).toarray()
    full = scores.T @ scores
    assert kernel.samples == len(scores)
    np.testing.assert_allclose(np.append(*kernel.diagonal), np.diag(full), rtol=1e-6)
    chosen = [2, 0, *(3 + 3 * term + topic for term in (3, 1) for topic in (2, 0))]
    np.testing.assert_allclose(kernel.block(np.array([2, 0]), np.array([3, 1])), full[np.ix_(chosen, chosen)], 1e-6)


def dense_scores(model, beta):
    """The scores of the documents and then the query, from a posterior tempered by `beta`: (topics, words)."""
    n, mixtures = np.vstack([N, QUERY]), np.vstack([model.mixtures, model.fold_in(ROW)])
    posterior = model.weights * (mixtures[:, None] / model.weights * model.words) ** beta
    shares = (n / n.sum(axis=1, keepdims=True))[..., None] * posterior / posterior.sum(axis=2, keepdims=True)
    return shares.sum(axis=1) / np.sqrt(model.weights), shares / np.sqrt(model.words)


def test_the_tempered_posterior_is_that_of_the_e_step():
    kernel = FisherKernel(model := plsi(), COUNTS, "iid", posterior="tempered")
    topics, words = dense_scores(model, model.beta)
    literal = topics[:-1] @ topics[-1], np.einsum("dwz,wz->d", words[:-1], words[-1])
    np.testing.assert_allclose(kernel.against(ROW), literal, rtol=1e-5)
    np.testing.assert_allclose(scores_of(kernel), np.hstack([topics, words.reshape(10, -1)])[:-1], rtol=1e-5)


def test_with_the_posterior_of_a_converged_fit_the_iid_kernel_is_hofmanns():
    model = fit_plsi(COUNTS, 3, beta=0.9, iterations=2000)
    hofmann, plain, tempered = (
        FisherKernel(model, COUNTS, name, posterior=posterior).documents.topics
        for name, posterior in (("hofmann", "plain"), ("iid", "plain"), ("iid", "tempered"))
    )
    assert np.abs(tempered - hofmann).max() < 1e-4 < np.abs(plain - hofmann).max()


def test_the_thesis_diagonal_sums_over_documents_alone_and_caps_each_words_summand():
    kernel = FisherKernel(model := plsi(), COUNTS, fim="diagonal")
    scores = np.vstack([model.mixtures, model.fold_in(ROW)]), dense_scores(model, 1)[1]
    products = [each[:-1] * each[-1] / (each[:-1] ** 2).sum(axis=0) for each in scores]
    products[1] = products[1].sum(axis=2)
    assert products[1].max() > 0.5
    literal = np.array([np.minimum(each, 0.5).sum(axis=1) for each in products])
    np.testing.assert_allclose(kernel.against(ROW, bound="cap"), literal, rtol=1e-5)
    np.testing.assert_allclose([part.sum() for part in kernel.split(ROW, 4, bound="cap")], literal[:, 4], rtol=1e-5)


def test_the_smoothed_dirichlet_is_dirichlets_density_but_for_stirlings_factor():
    alpha, point = np.array([500.0, 300, 200]), np.array([0.48, 0.31, 0.21])
    stirling = 0.5 * (np.log(2 * np.pi / alpha.sum()) - np.log(2 * np.pi / alpha).sum())
    assert log_density(point, alpha) + stirling == pytest.approx(dirichlet.logpdf(point, alpha), abs=1e-3)
