"""Classes that are defined by a form and not by a list: numbers, patterns and text."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass
from decimal import Decimal

from ..numerals.languages import Language
from ..runtime.text.diagnostics import Location
from ..source.report import Report
from .limits import MAX_DECIMALS, MAX_DIGITS


@dataclass
class NumberForm:
    """`values` are the numbers times `scale`, a power of ten that makes them whole."""

    values: range
    scale: int
    in_digits: bool = True
    in_words: bool = True
    language: Language | None = None  # that of its file, or else of an including one


@dataclass
class PatternForm:
    pattern: str


@dataclass
class TextForm:
    pass


Form = NumberForm | PatternForm | TextForm


def number_form(
    low: float, high: float, step: float | None, where: Location, report: Report
) -> NumberForm:
    """Without a step, it is that of the bounds' last decimal place."""
    exact = [Decimal(str(number)) for number in (low, high, step or 1)]
    places = max(-int(number.as_tuple().exponent) for number in exact)
    scale = 10 ** max(places, 0)
    first, last, stride = (int(number * scale) for number in exact)
    if low > high:
        problem = f"the range {low}..{high} is empty; write {high}..{low}"
    elif step is not None and step <= 0:
        problem = "a step must be above 0"
    elif step is not None and stride > last - first > 0:
        problem = f"the step {step} is larger than the range {low}..{high}"
    elif places > MAX_DECIMALS:
        problem = f"a range may have at most {MAX_DECIMALS} decimal places"
    elif max(-first, last) >= 10**MAX_DIGITS:
        problem = f"with their decimal places, numbers may have {MAX_DIGITS} digits"
    else:
        return NumberForm(range(first, last + 1, stride if step else 1), scale)
    report.error(where, problem)
    return NumberForm(range(1), 1)


def pattern_form(pattern: str, where: Location, report: Report) -> PatternForm:
    """`where` is the place of the opening quote."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            takes_nothing = re.fullmatch(pattern, "")
    except re.error as error:
        column = where.column + 1 + (error.pos or 0)
        report.error(where._replace(column=column), f"bad pattern: {error.msg}")
    except (Warning, OverflowError, RecursionError) as error:
        report.error(where, f"bad pattern: {error}")
    else:
        if takes_nothing:
            report.error(
                where,
                "the pattern matches the empty text; make it take a character, "
                "and the role optional with ?",
            )
    return PatternForm(pattern)
