"""Encoders for tests: the real one, and a quick one that needs no extra."""

import zlib

import numpy as np

import irgeo_core as irgeo
from irgeo_core.embeddings.encoders import MINILM
from irgeo_core.support.errors import IrgeoError
from tests.helpers import missing


class Trigrams:
    """Hashes a text's runs of three letters, so that it also finds words that the index lacks."""

    def __init__(self, dimensions=96):
        self.dimensions, self.seen = dimensions, []

    def encode(self, texts):
        self.seen += texts
        vectors = np.zeros((len(texts), self.dimensions))
        for row, text in zip(vectors, texts, strict=True):
            for start in range(len(text) - 2):
                code = zlib.crc32(text[start : start + 3].lower().encode())
                row[code % self.dimensions] += 1 if code >> 31 else -1
        return vectors


def trigrams():
    """The name of a registered Trigrams."""
    irgeo.embeddings.register_encoder("trigrams", Trigrams(), revision="1")
    return "trigrams"


def minilm_folder():
    try:
        return MINILM.folder
    except IrgeoError as error:
        missing(f"the encoder: {error}")
