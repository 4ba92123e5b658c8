"""Steering a neural model with next words. The names in `__all__` are public."""

from .masks import TokenMasks, TokenState
from .processor import LogitsProcessor

__all__ = ["LogitsProcessor", "TokenMasks", "TokenState"]
