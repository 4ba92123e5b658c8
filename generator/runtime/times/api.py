"""What the parser of a time network can do besides."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from ..meaning.api import BaseParser
from .resolution import resolved_time


class TimeParser(BaseParser):
    def resolve_time(
        self, slots: Mapping[str, Any], now: datetime | None = None
    ) -> datetime | timedelta | tuple[datetime, datetime]:
        """The point, duration or span that a time's slots name, else `ValueError`.

        What is left unsaid is the next such time from `now`, whose zone is kept.
        """
        return resolved_time(slots, now)
