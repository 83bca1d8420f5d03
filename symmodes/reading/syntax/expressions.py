"""The grammar of one expression. Matrices, which hold expressions, extend it in `layout`.

Where `split` is true, a space ends the expression as it does between MATLAB's square brackets.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable

from symmodes.reading.limits import MAX_NESTING, too_deep
from symmodes.reading.places import pointed
from symmodes.reading.syntax.tokens import CLOSERS, Token, is_latex
from symmodes.reading.syntax.tree import BARS, Cursor, Node
from symmodes.reading.vocabulary.functions import ELEMENTARY, NAMES, function_key
from symmodes.reading.vocabulary.scope import IMAGINARY_UNITS
from symmodes.reading.vocabulary.spelling import is_letter_like

INPUT_NAME = re.compile(r"u_?[0-9₀-₉]*")
NUMBERS = ("number", "fraction")
OPERAND_STARTS = frozenset({*NUMBERS, "name", "frac", "root", *CLOSERS})
_ROOT_DEGREES = {"∛": "3", "∜": "4"}


class ExpressionParser(Cursor, ABC):
    def __init__(
        self,
        tokens: list[Token],
        text: str,
        knows: Callable[[str], bool],
        time: str | None,
        latex: bool | None = None,
    ) -> None:
        super().__init__(tokens, text)
        self.knows = knows
        self.time = time
        self.latex = is_latex(text) if latex is None else latex
        self._depth = 0

    @abstractmethod
    def bracketed(self, *, as_group: bool = False) -> Node:
        """What the bracket at the cursor holds."""

    @abstractmethod
    def arguments(self) -> tuple[Node, ...]:
        """The arguments of a call, from the bracket at the cursor."""

    def expression(self, split: bool = False) -> Node:
        terms = [self._product(split)]
        while (sign := self.token).kind in ("+", "-"):
            if split and sign.spaced and not self.tokens[self.index + 1].spaced:
                break
            self.index += 1
            term = self._product(split)
            terms.append(Node("negative", sign.at, parts=(term,)) if sign.kind == "-" else term)
        return terms[0] if len(terms) == 1 else Node("sum", terms[0].at, parts=tuple(terms))

    def _product(self, split: bool) -> Node:
        factors = [self._signed(split)]
        while True:
            token = self.token
            if token.kind in ("*", ".*", "@", "/", "./"):
                self.index += 1
                factor = self._signed(split)
                kind = "inverse" if "/" in token.kind else "times"
                factors.append(Node(kind, token.at, token.kind, (factor,)))
            elif token.kind in OPERAND_STARTS and not (split and token.spaced):
                self._check_juxtaposition(factors[-1])
                factors.append(Node("times", token.at, "", (self._power(split),)))
            else:
                return (
                    factors[0] if len(factors) == 1 else Node("product", factors[0].at, parts=tuple(factors))
                )

    def _check_juxtaposition(self, left: Node) -> None:
        token, previous = self.token, self.tokens[self.index - 1]
        if token.kind in NUMBERS and previous.kind in NUMBERS:
            raise self.fault("two numbers stand side by side; put a comma or an operator between them")
        if self._is_unit_step():
            raise self.fault(f"write the unit step as step({self.time}), or put * after the 1")
        if token.kind in NUMBERS and previous.kind == "name" and self.tokens[self.index + 1].kind != "^":
            raise self.fault("a number follows a name; put a comma or an operator between them")
        if token.kind == "frac" and previous.text.isdigit() and self.tokens[self.index - 2].kind != "^":
            ahead = [t.kind for t in self.tokens[self.index + 1 : self.index + 7] if t.kind not in "{}"]
            if ahead[:2] == ["number", "number"]:
                raise self.fault(
                    "this may be a mixed number or a product; put + or \\cdot before the fraction"
                )
        if left.kind == "inverse" and token.kind not in ("[", "\\begin"):
            is_coefficient = token.spaced and left.parts[0].kind == "number"  # 1/2 t
            if not is_coefficient:
                raise self.fault("a/bc may mean a/(b*c) or (a/b)*c; add brackets to say which")
        if token.text == self.time and previous.kind == "number" and "e-" in previous.text:
            raise self.fault(f"write e^(-2{self.time}) for an exponential, or put * before {self.time}")

    def _is_unit_step(self) -> bool:
        """Whether the cursor is at the bracket of 1(t), where the 1 is not an exponent."""
        *before, one = (token.text for token in self.tokens[max(0, self.index - 3) : self.index])
        is_exponent = before[-1:] == ["^"] or before == ["^", "-"]
        return bool(self.time) and one == "1" and self.token.kind in ("(", "[") and not is_exponent

    def _signed(self, split: bool) -> Node:
        at, negative = self.token.at, False
        while (kind := self.token.kind) in ("+", "-"):
            negative ^= kind == "-"
            self.index += 1
        operand = self._power(split)
        return Node("negative", at, parts=(operand,)) if negative else operand

    def _power(self, split: bool) -> Node:
        self._depth += 1
        try:
            if self._depth > 2 * MAX_NESTING:
                raise pointed(too_deep(), self.text, self.token.at)
            return self._with_suffixes(self._atom(split), split)
        finally:
            self._depth -= 1

    def _with_suffixes(self, node: Node, split: bool) -> Node:
        for _ in range(MAX_NESTING):
            token = self.token
            if self.accept("^", ".^"):
                node = Node("power", token.at, token.text, (node, self._exponent(node, split)))
            elif self.accept("'", ".'"):
                node = Node("transpose", token.at, token.kind, (node,))
            elif self.accept("!"):
                if self.token.kind == "!":
                    raise self.fault("a double factorial is not read; write out its product")
                node = Node("call", token.at, "factorial", (node,))
            elif self.accept("°"):
                node = Node("call", token.at, "deg2rad", (node,))
            elif self.accept("method"):
                arguments = self.arguments() if self.token.kind == "(" and not self.token.spaced else ()
                node = Node("method", token.at, token.text, (node, *arguments))
            else:
                return node
        raise pointed(too_deep(), self.text, self.token.at)

    def _exponent(self, base: Node, split: bool) -> Node:
        if self.token.kind == "{" or self.token.at == self.tokens[self.index - 1].at:  # braced or raised
            return self.bracketed(as_group=True)
        exponent = self._signed(split)
        token, previous = self.token, self.tokens[self.index - 1]
        runs_on = token.kind == "name" and not token.spaced and previous.kind in ("number", "name")
        grows = base.text == "e" or (token.text == self.time and base.kind != "name")
        if runs_on and grows and token.text not in ELEMENTARY:
            raise self.fault("it is unclear where the exponent ends; put it in brackets, as in e^(-2t)")
        return exponent

    def _atom(self, split: bool) -> Node:
        token = self.token
        if token.kind in CLOSERS:
            return self.bracketed()
        if token.kind not in OPERAND_STARTS and token.kind not in ("string", "|"):
            raise self.unexpected()
        self.index += 1
        if token.kind == "name":
            return self._named(token, split)
        if token.kind == "frac":
            top, bottom = self._latex_argument(), self._latex_argument()
            return Node("product", token.at, parts=(top, Node("inverse", token.at, "/", (bottom,))))
        if token.kind == "root":
            return self._root(token, split)
        if token.kind == "|":
            raise self.fault(BARS, token.at)
        node = Node(token.kind, token.at, token.text)
        if token.text.isdigit() and self.token.kind == "fraction" and not self.token.spaced:  # 1½
            return Node("sum", token.at, parts=(node, self._atom(split)))
        return node

    def _latex_argument(self) -> Node:
        token = self.token
        if token.kind == "{":
            return self.bracketed(as_group=True)
        if token.kind == "name" or (token.kind == "number" and len(token.text) == 1):
            return Node(self.advance().kind, token.at, token.text)
        raise self.fault("put this argument in braces, as in \\frac{1}{2}")

    def _root(self, sign: Token, split: bool) -> Node:
        degree = Node("number", sign.at, _ROOT_DEGREES.get(sign.text, "2"))
        if self.token.kind == "[":
            degree = self.bracketed(as_group=True)
        radicand = self.bracketed(as_group=True) if self.token.kind in ("(", "{") else self._signed(split)
        return Node("root", sign.at, parts=(radicand, degree))

    def _named(self, name: Token, split: bool) -> Node:
        key, following = function_key(name.text), self.token
        is_elementary = key in ELEMENTARY and (name.text.islower() and not self.knows(name.text))
        if key == "binom" and following.kind == "{":
            return Node("call", name.at, key, (self._latex_argument(), self._latex_argument()))
        if following.kind in ("(", "[") and (is_elementary or self._is_call(name, split)):
            return Node("call", name.at, name.text, self.arguments())
        if not is_elementary:
            return Node("name", name.at, name.text)
        if not self.accept("^"):
            return Node("call", name.at, name.text, self._bare_argument(name, split))
        if key == "exp":
            raise self.fault("write exp(x) or e^(x)", name.at)
        exponent = self._latex_argument() if self.token.kind != "(" else self.bracketed()
        if (exponent.parts[0] if exponent.kind == "group" else exponent).kind != "number":
            raise self.fault(f"write a{key}(x) for the inverse function, or {key}(x)^n for a power", name.at)
        call = Node("call", name.at, name.text, self._bare_argument(name, split))
        return Node("power", name.at, "^", (call, exponent))

    def _is_call(self, name: Token, split: bool) -> bool:
        """Whether a name before a bracket is a function, as in u(t), or a factor, as in k(1 - p)."""
        text, bracket = name.text, self.token
        if function_key(text) in NAMES and (text.islower() or not self.knows(text)):
            return not (bracket.spaced and (split or text == "delta") and self.time is None)
        argument = [token.text for token in self.tokens[self.index + 1 : self.closer_of[self.index]][:2]]
        if text in IMAGINARY_UNITS and argument == [self.time] and not bracket.spaced:  # a current, i(t)
            return True
        if bracket.spaced or text in (self.time, "pi", *IMAGINARY_UNITS):
            return False
        if (self.time and INPUT_NAME.fullmatch(text)) or not (is_letter_like(text) or self.knows(text)):
            return True
        inside = self.kinds_inside(self.index)
        if bracket.kind == "[":
            return inside <= {"name", "number", "-", "+", ","} and self.closer_of[self.index] < self.index + 5
        first, second = self.tokens[self.index + 1 : self.index + 3]
        shifted_time = first.text == self.time and second.kind in ("+", "-")
        return shifted_time or "," in inside or not inside & {"+", "-", "*", "/", "^"}

    def _bare_argument(self, name: Token, split: bool) -> tuple[Node, ...]:
        """The argument of a function that may lack brackets: sin 2t cos t is sin(2t) cos(t)."""
        if self.token.kind == "(":
            return self.arguments()
        if self.token.kind == "{":
            return (self.bracketed(as_group=True),)
        if self.token.kind not in OPERAND_STARTS:
            raise self.fault(f"{name.text} needs an argument, as in {name.text}(x)", name.at)
        factors = [self._power(split)]
        while (token := self.token).kind in ("name", "frac", "root") and not (split and token.spaced):
            if token.text in ELEMENTARY or token.text in ("e", "u", "step") or name.text == "sqrt":
                break
            factors.append(Node("times", token.at, "", (self._power(split),)))
        ends_in_time = self.tokens[self.index - 1].text == self.time
        if name.text != "sqrt" and (token.kind == "/" or (token.kind == "*" and not ends_in_time)):
            raise self.fault(f"it is unclear where the argument of {name.text} ends; put it in brackets")
        return (Node("product", name.at, parts=tuple(factors)),)
