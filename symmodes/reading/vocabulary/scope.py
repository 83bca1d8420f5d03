"""The names of one problem: each name means one symbol, in whichever part it appears."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.errors import InputError
from symmodes.reading.vocabulary.numerals import has_fraction
from symmodes.reading.vocabulary.spelling import GREEK_NAMES, ascii_name, with_underscore
from symmodes.reading.vocabulary.values import Entry

IMAGINARY_UNITS = ("i", "j", "I")
IMAGINARY_NOTE = "i, j and I are the imaginary unit; for a parameter, assume 'i real'."
_CONSTANTS = {"pi": sp.pi, "Pi": sp.pi, "%pi": sp.pi, "%e": sp.E, "%i": sp.I}
_CONSTANTS |= dict.fromkeys(IMAGINARY_UNITS, sp.I)
_MODULE_CONSTANTS = {"pi": sp.pi, "e": sp.E, "E": sp.E, "I": sp.I}
_NOT_NUMBERS = frozenset(
    {
        "nan",
        "inf",
        "infinity",
        "oo",
        "zoo",
        "none",
        "null",
        "true",
        "false",
        "indeterminate",
        "complexinfinity",
    }
)
_TIMES = (symbols.t, symbols.k, symbols.n)
_SIGNAL_WORDS = ("step", "ramp", "impulse", "heaviside", "dirac")
_UNBRACKETED_WAVE = re.compile(rf"(sin|cos)(?:{'|'.join(GREEK_NAMES)}|[A-Za-z])(?:_?\d+)?[tkn]?")
_TWO_MEANINGS = (
    "e is used both as a parameter and in e^x; write exp(x) for the exponential and exp(1) for "
    "Euler's number, and assume 'e real' if e is a parameter"
)


class Scope:
    """The symbols met so far, and the notes for the user that reading them has raised."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.saw_decimals = False  # in a model, whose entries are not those that were typed
        self.own_time: sp.Symbol | None = None  # the variable of equations that were given in SymPy
        self._symbols: dict[str, sp.Symbol] = {}
        self._is_e_exponential: bool | None = None  # unknown until an undeclared e is met

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def saw(self, entry: Entry) -> None:
        """Records whether a part of a model was written with decimals."""
        self.saw_decimals |= entry.places is not None and has_fraction(entry.value)

    @property
    def names(self) -> Collection[str]:
        return self._symbols.keys()

    def copy(self) -> Scope:
        """A scope in which a reading can be tried, to no effect on this one."""
        trial = Scope()
        trial._symbols, trial._is_e_exponential = dict(self._symbols), self._is_e_exponential
        return trial

    def knows(self, name: str) -> bool:
        return name in self._symbols

    def adopt(self, own: Iterable[sp.Basic]) -> None:
        """Let the names of the user's own symbols mean those symbols."""
        for symbol in own:
            if not isinstance(symbol, sp.Symbol) or isinstance(symbol, sp.Dummy):
                continue
            present = self._symbols.setdefault(symbol.name, symbol)
            if present in _TIMES:
                self._symbols[symbol.name] = symbol
            elif present != symbol and symbol not in _TIMES and present.name == symbol.name:
                raise InputError(
                    f"two different SymPy symbols are named {symbol.name}; "
                    "create it once, with one set of assumptions, and use it everywhere"
                )
            self._symbols.setdefault(ascii_name(symbol.name), symbol)

    def declare(self, name: str, *, real: bool = True) -> sp.Symbol:
        """The parameter of this name, even where the name would otherwise mean a constant."""
        if name not in self._symbols:
            full = with_underscore(name)
            spellings = [name] if full == name else [full, full.replace("_", ""), name]
            symbol = next((self._symbols[s] for s in spellings if s in self._symbols), None)
            if symbol is None:
                symbol = sp.Symbol(full, real=True) if real else sp.Symbol(full)
            for spelling in spellings:
                self._symbols.setdefault(spelling, symbol)
        return self._symbols[name]

    def meaning(self, name: str) -> sp.Expr:
        """The constant or parameter that a name stands for."""
        if name in self._symbols:
            return self._symbols[name]
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        module, _, last = name.rpartition(".")
        if last.lower() in _NOT_NUMBERS:
            raise InputError(f"{last} is not a finite number; every entry needs a value")
        if module:
            if last not in _MODULE_CONSTANTS:
                raise InputError(f"{name} is not a constant that can be read; write its value")
            return _MODULE_CONSTANTS[last]
        if not with_underscore(name).isascii():  # how a Greek letter looks in the wrong code page
            raise InputError(
                f"the name {name} has an accent; use plain or Greek letters, and save files as UTF-8"
            )
        if name == "e":
            self._use_e(exponential=False)
            return sp.Symbol("e", real=True)
        return self.declare(name)

    def check_in_signal(self, name: str, time: sp.Symbol) -> None:
        """Refuse a new name in a function of time, where it is hardly ever meant as a constant."""
        if self.knows(name):
            return
        otherwise = f"or assume '{name} real' for a parameter"
        if name == "e" and self._is_e_exponential is not False:
            raise InputError(f"write e^(-2{time}) for an exponential, exp(1) for Euler's number, {otherwise}")
        if wave := _UNBRACKETED_WAVE.fullmatch(name):
            raise InputError(f"write {wave[1]}(…) with brackets and * between factors, {otherwise}")
        if name in _SIGNAL_WORDS:
            raise InputError(f"write {name}({time}) for the signal, {otherwise}")
        if symbols.is_discrete(time) and name in (symbol.name for symbol in _TIMES):
            remedy = f"write {time} in place of {name}"
            if name != "t":  # which no parameter may be called
                remedy += f", {otherwise}"
            raise InputError(f"the step index is {time}; {remedy}")
        if name != "dt" and re.fullmatch(rf"[A-Za-z]_?\d*{time.name}", name) and "_" + time.name not in name:
            self.note(f"{name} is read as one name; for a product, write {name[:-1]}*{time}.")
        if name == "delta":
            self.note(f"delta is read as a constant parameter; the impulse is delta({time}).")
        if name == ("z" if symbols.is_discrete(time) else "s"):
            self.note(
                f"{name} is read as a constant parameter; give a function of {time}, not its transform."
            )

    def note_unspecified(self, name: str) -> None:
        """For u(t − 1) or 5u(t), by which many courses mean a step."""
        self.note(f"{name}(...) is an unspecified input; the unit step is step(...).")

    def note_doubtful_names(self, used: Collection[sp.Expr]) -> None:
        """Say how names were read that are often meant otherwise: RC beside R and C, e, and i after h."""
        for name in self._symbols:
            if 1 < len(name) < 5 and name not in GREEK_NAMES and all(map(self.knows, name)):
                self.note(f"{name} is read as one name; for a product, write {'*'.join(name)}.")
        if self._is_e_exponential is False and not (self.knows("d") or self.knows("f")):
            self.note("e is read as a parameter; Euler's number is exp(1).")
        for letter in filter(self.knows, "Oo"):
            self.note(f"The letter {letter} is read as a parameter, not as zero.")
        for top, bottom in ("na", "NA"):
            if self.knows(top) and self.knows(bottom) and self.declare(top) / self.declare(bottom) in used:
                self.note(f"{top}/{bottom} is read as a quotient of parameters, not as a missing value.")
        if self.knows("g") and self.knows("h") and any(value.has(sp.I) for value in used):
            self.note(IMAGINARY_NOTE)

    def e_is_exponential(self) -> bool:
        """Whether e^x means exp(x), which it does unless e is declared as a parameter."""
        if not self.knows("e"):
            self._use_e(exponential=True)
        return not self.knows("e")

    def _use_e(self, *, exponential: bool) -> None:
        if self._is_e_exponential is (not exponential):
            raise InputError(_TWO_MEANINGS)
        self._is_e_exponential = exponential
