"""The stated limits on input. What is past them is refused at once, before any work is done."""

from __future__ import annotations

from symmodes.errors import LimitError

MAX_ORDER = 256
MAX_CHARACTERS = 4_000_000
MAX_TOKENS = 400_000
MAX_NESTING = 40
MAX_FUNCTION_NESTING = 8
MAX_DIGITS = 20_000
MAX_EXPONENT = 1_000
MAX_EXPANDED_TERMS = 5_000
MAX_RADICAND_DIGITS = 300
MAX_EXP_ARGUMENT = 40_000
MAX_FACTORIAL = 1_000
MAX_SYMBOLIC_BINOMIAL = 256
MAX_INVERSE_ORDER = 64
MAX_SYMBOLIC_INVERSE_ORDER = 4
MAX_DETERMINANT_TERMS = 200
MAX_POWER_OF_TIME = 8
MAX_STATEMENTS = 1_000
MAX_MODEL_CHARACTERS = 100_000
MAX_MODEL_PARAMETERS = 64
MAX_COEFFICIENT_SIZE = 60_000  # of a model's polynomial or equations, as `Field.size` measures it


def too_large(what: str, limit: int, unit: str = "") -> LimitError:
    """The error for something that is past its limit."""
    return LimitError(f"{what} is too large: the limit is {limit:,} {unit}".rstrip())


def too_deep() -> LimitError:
    """The error for brackets, lists or powers that are nested past the limit."""
    return LimitError(f"the nesting is too deep: the limit is {MAX_NESTING} levels")


def check_order(*sizes: int) -> None:
    """Refuse a matrix with too many rows or columns."""
    if max(sizes) > MAX_ORDER:
        raise too_large("the matrix", MAX_ORDER, "rows and columns")


def check_model_length(text: str) -> None:
    if len(text) > MAX_MODEL_CHARACTERS:
        raise too_large("the text of a model", MAX_MODEL_CHARACTERS, "characters")


def check_length(text: str) -> None:
    """Refuse a text that is too long to read promptly."""
    if len(text) > MAX_CHARACTERS:
        raise too_large("the text", MAX_CHARACTERS, "characters")
