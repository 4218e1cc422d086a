"""Topic models and their Fisher kernels. Begin with `fit_topics`."""

from typing import TYPE_CHECKING

from irgeo_core.topics.fisher import FisherKernel
from irgeo_core.topics.fitting import fit_topics
from irgeo_core.topics.model import TopicModel
from irgeo_core.topics.summaries import separation, topic_table, word_senses, word_topics

__all__ = [
    "FisherFeatures",
    "FisherKernel",
    "TopicModel",
    "fit_topics",
    "separation",
    "topic_table",
    "word_senses",
    "word_topics",
]

if TYPE_CHECKING:
    from irgeo_core.topics.features import FisherFeatures
else:

    def __getattr__(name: str) -> object:
        if name == "FisherFeatures":  # scikit-learn takes a second to import
            from irgeo_core.topics.features import FisherFeatures

            return FisherFeatures
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
