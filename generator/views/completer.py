"""A prompt_toolkit completer that offers exactly the next words."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document


class _Completing(Protocol):
    @property
    def completions(self) -> Callable[..., Sequence[tuple[str, str, int]]]: ...


class NextWordCompleter(Completer):
    """Completes from a generated module, or from a parser of `aslgen.load`.

    With `phrases`, a word comes with all that must follow it. An entry's `help` stands
    beside it. What cannot be listed is named, and choosing it changes nothing. With
    `abbreviations`, a unique beginning stands for its word.
    """

    def __init__(
        self, parser: _Completing, *, phrases: bool = True, abbreviations: bool = False
    ) -> None:
        self._parser = parser
        self._options = {"abbreviations": True} if abbreviations else {}
        self._phrases = phrases

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        text = document.text_before_cursor
        completions = self._parser.completions(text, **self._options)
        is_live = complete_event.completion_requested or complete_event.text_inserted
        for completion in completions:
            word, phrase, start = completion
            # A module that an earlier aslgen generated has no `help`.
            meta = getattr(completion, "help", None)
            if not meta or phrase != text[start:]:
                inserted = phrase if self._phrases else word
                yield Completion(inserted, start - len(text), display_meta=meta)
                continue
            yield Completion(phrase, start - len(text), word, meta)
            # The menu does not open for one entry that leaves the line as it is.
            if is_live and len(completions) == 1:
                yield Completion("", display=" ")
