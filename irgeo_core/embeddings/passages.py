"""A long text is encoded in passages. Its vector is the normalised mean of theirs, weighted by length."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from irgeo_core.support.arrays import Floats


def unit_rows(vectors: Floats) -> Floats:
    """Each row at length 1, in single precision. A row of zeros stays so."""
    rows = np.asarray(vectors, np.float64)
    lengths = np.linalg.norm(rows, axis=-1, keepdims=True)
    return (rows / np.where(lengths > 0, lengths, 1)).astype(np.float32)


def join_passages(vectors: Floats, owners: Sequence[int], lengths: Sequence[int], texts: int) -> Floats:
    """One vector for each of `texts`. `owners` says whose each passage is; a text with none gets zeros."""
    sums = np.zeros((texts, vectors.shape[1]))
    np.add.at(sums, np.array(owners, np.intp), unit_rows(vectors) * np.array(lengths)[:, None])
    return unit_rows(sums)


def split_text(text: str, size: Callable[[str], int], most: int) -> list[str]:
    """Passages of about equal length whose `size` is at most `most`, cut at spaces where the text has any."""
    if (whole := size(text)) <= most or len(text) < 2:
        return [text]
    step = max(len(text) // math.ceil(whole / most), 1)
    cuts = [0]
    for place in range(step, len(text) - step + 1, step):
        space = text.rfind(" ", place - step // 4, place + 1)
        cuts.append(space if space > cuts[-1] else place)
    pieces = (text[start:end].strip() for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True))
    return [passage for piece in pieces if piece for passage in split_text(piece, size, most)]
