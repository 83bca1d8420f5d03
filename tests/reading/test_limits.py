import pytest

from symmodes.errors import LimitError
from symmodes.reading import limits
from symmodes.reading.reader import Reader
from tests.reading.reads import refusal

PAST = {
    "order": ("[" + "1 " * (limits.MAX_ORDER + 1) + "]", "256 rows"),
    "built order": ("eye(10^9)", "256 rows"),
    "length": (" " * limits.MAX_CHARACTERS + "1", "4,000,000 characters"),
    "nesting": ("(" * 41 + "a" + ")" * 41, "40 levels"),
    "function nesting": ("sin(" * 9 + "a" + ")" * 9, "8 levels"),
    "digits": ("9" * (limits.MAX_DIGITS + 1), "20,000 digits"),
    "tower": ("9^9^9^9", "20,000 digits"),
    "power of ten": ("1e999999999", "20,000 digits"),
    "exponent": ("a^1001", "1,000"),
    "expansion": ("(a+b+c+d)^100", "5,000 terms"),
    "radicand": ("sqrt(10^400+1)", "300 digits"),
    "hidden radicand": ("sin(atan(999^999))", "300 digits"),
    "exponential": ("exp(exp(100))", "40,000"),
    "factorial": ("1001!", "1,000"),
    "doubling script": ("a = x + y\n" + "a = a*sin(x) + a*y\n" * 40 + "A = [a]", "400,000 terms"),
}


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit_the_message_states_it(name):
    text, limit = PAST[name]
    assert limit in refusal(Reader().matrix, text, error=LimitError)


def test_the_largest_order_is_read():
    order = limits.MAX_ORDER
    found = Reader().matrix("\n".join(" ".join(str(i - j) for j in range(order)) for i in range(order)))
    assert (len(found), found[-1][0], found[0][-1]) == (order, order - 1, 1 - order)


def test_the_longest_integer_is_read():
    assert Reader().scalar("9" * limits.MAX_DIGITS, "x") == 10**limits.MAX_DIGITS - 1
