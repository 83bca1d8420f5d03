"""Readers that evaluate printed mathematics as a person would, sharing no code with the printers."""

import cmath
import re
from xml.etree import ElementTree

FUNCTIONS = {"cos": cmath.cos, "sin": cmath.sin, "exp": cmath.exp, "sqrt": cmath.sqrt}
_SMALL = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(r"\d+\.?\d*|cos|sin|exp|sqrt|alpha|pi|\S")


class Linear:
    """Evaluates one line of mathematics.

    People differ on whether a/bc is a/(bc), so `tight` reads it that way, and a good printer gives
    one value under both readings.
    """

    def __init__(self, text, values, tight):
        self.tokens = [*_TOKEN.findall(text), "end"]
        self.values = {"e": cmath.e, "j": 1j, "pi": cmath.pi, **values}
        self.tight = tight

    def read(self):
        value = self.sum()
        assert self.tokens == ["end"]
        return value

    def take(self, *expected):
        return self.tokens.pop(0) if self.tokens[0] in expected else None

    def sum(self):
        value = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def factor_follows(self):
        assert not self.tokens[0][0].isdigit(), "a number needs a sign of multiplication before it"
        return self.tokens[0] not in ("+", "-", "*", "/", ")", "end")

    def product(self):
        value = self.power()
        while True:
            if self.take("/"):
                divisor = self.power()
                while self.tight and (self.take("*") or self.factor_follows()):
                    divisor *= self.power()
                value /= divisor
            elif self.take("*") or self.factor_follows():
                value *= self.power()
            else:
                return value

    def power(self):
        base = self.primary()
        # Adding 0j drops a negative zero, which would put the base below the branch cut.
        return (base + 0j) ** self.primary() if self.take("^") else base

    def primary(self):
        token = self.tokens.pop(0)
        if token == "(":
            value = self.sum()
            assert self.take(")")
            return value
        if token in FUNCTIONS:
            exponent = self.primary() if self.take("^") else 1
            return FUNCTIONS[token](self.primary() + 0j) ** exponent
        return float(token) if token[0].isdigit() else self.values[token]


def from_text(text):
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: f"^({match[0].translate(_SMALL)})", text)
    for old, new in zip("−·×√απ", ("-", "*", "*", " sqrt ", " alpha ", " pi ")):
        text = text.replace(old, new)
    return text


def from_latex(text):
    text = re.sub(r"\\mathrm\{(\w+)\}", r"\1", text).replace(r"\hat{\ }", "^")
    text = re.sub(r"\\(left|right)\.|\\(left|right|bigg?[lr]|,)|\{\}", " ", text)
    text = re.sub(r"\\(cdot|times)", "*", text)
    # Innermost groups first: each becomes a marked bracket, and two after \frac a quotient.
    while "{" in text:
        text = re.sub(r"\{([^{}]*)\}", r"<\1>", text)
        while (inner := re.sub(r"\\frac<([^<>]*)><([^<>]*)>", r"((\1)/(\2))", text)) != text or (
            inner := re.sub(r"(\^|\\sqrt)<([^<>]*)>", r"\1(\2)", text)
        ) != text:
            text = inner
    return text.replace("\\", " ")


def from_mathml(text):
    return from_text(_linear(ElementTree.fromstring(text)))


def _linear(element):
    parts = [_linear(child) for child in element]
    shapes = {"mfrac": "(({})/({}))", "msup": "{}^({})", "msqrt": "sqrt({})"}
    return (
        shapes[element.tag].format(*parts)
        if element.tag in shapes
        else " ".join([element.text or "", *parts])
    )
