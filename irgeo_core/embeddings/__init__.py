"""Texts as points on an encoder's sphere: what the rankers `dense` and `hybrid` stand on."""

from irgeo_core.embeddings.embedding import Embedding
from irgeo_core.embeddings.models import embed, register_encoder, register_vectors

__all__ = ["Embedding", "embed", "register_encoder", "register_vectors"]
