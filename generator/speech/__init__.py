"""From sound to slots. The names in `__all__` are public."""

from ..runtime.lattice.chart import SearchLimitError
from .ctc import CtcScorer
from .dictionary import Dictionary, read_dictionary
from .engine import Heard
from .labels import Labels, read_labels
from .listener import Listener
from .model_file import read_model, write_model
from .phone_hmm import PhoneScorer
from .phone_model import PhoneModel
from .scorer import Scorer
from .spotter import Hypothesis, Spotter
from .training import train
from .wav import Audio, read_wav

__all__ = [
    "Audio",
    "CtcScorer",
    "Dictionary",
    "Heard",
    "Hypothesis",
    "Labels",
    "Listener",
    "PhoneModel",
    "PhoneScorer",
    "Scorer",
    "SearchLimitError",
    "Spotter",
    "read_dictionary",
    "read_labels",
    "read_model",
    "read_wav",
    "train",
    "write_model",
]
