"""What students and courses call the parts of an answer, beside the names in the jobs' records.

Each table is keyed by a part's name, and serves every job that has such a part.
"""

from __future__ import annotations

import re

FILLERS = frozenset(
    re.findall(
        r"\S+",
        """a after all also an and answer ans any are at be becomes both by can clearly closed conclude equal
        equals exactly final finally find follows for form found fully get gives given
        has have here i in indeed
        is it its let located means model my now obtain obtained of one origin our pair plant realisation
        realization result see should so solution still system that the their then there these they think this
        to totally we which whose will would written completely entirely overall required desired resulting
        corresponding associated hence therefore thus take choose using set
        proves shows locally need require""",
    )
)
"""Words that change nothing in what a sentence says."""

NEGATIONS = frozenset({"not", "never", "neither", "nor", "no", "non", "cannot", "false", "wrong"})

_PROSE = "the is are was has have of it its we this that there which not no yes be by to so all each both"
PROSE = frozenset({*_PROSE.split(), "answer", "system", "matrix", "mode", "modes", "never", "always"})
"""Words that no formula holds."""

_VARIABLE = "(?:[szxlpt]|lambda)"
_SIMILAR = "(?:bar|hat|tilde|new|[cjoztT]|')"
_DECOMPOSITION = {"free": "nat|natural|zir", "forced": "zsr", "transient": "trans", "steady": "steadystate"}


def _slope(function: str, variable: str) -> str:
    """df/dx, ∂f/∂x and f_x."""
    return f"(?:frac)?(?:d|∂|partial)?{function}/?(?:d|∂|partial)?{variable}"


SYMBOLS = {
    "J": r"Lambda|D|AJ|Abar|Jr|[VPTM]\^-1A[VPTM]",
    "V": "[PTMSQUX]",
    "V_inverse": r"[VPTMSQUX](?:\^-1|inv)|inv[VPTMSQU]",
    "P": "[Tp]",
    "A": f"A{_SIMILAR}|[PT]\\^-1A[PT]|J|Df|{_slope('f', 'x')}",
    "B": f"B{_SIMILAR}|b|[PT]\\^-1B|{_slope('f', 'u')}",
    "C": f"C{_SIMILAR}|c(?:\\^T)?|C[PT]|{_slope('[gh]', 'x')}",
    "D": f"D{_SIMILAR}|d|{_slope('[gh]', 'u')}",
    **{f"{name}_m": f"{name}(?:min|r)" for name in "ABCD"},
    "characteristic": rf"(?:det|\|){_VARIABLE}(?:I\d?)?-A\|?"
    "|(?:p|P|chi|Delta|phi)A|chi|Delta|[pP]|charpoly|pc",
    "minimal": "(?:m|mu|psi|q)A?|[pP](?:m|min)|minpoly",
    "eigenvalues": r"lambda|[szl]|(?:sigma|spec|eig|lambda|Lambda)A|eigs?|evals?",
    "eigenvectors": "v|eigvecs?|evecs?",
    "G": r"[GHWT]|[Yy]([sz])?/[Uu]([sz])?|frac[Yy]([sz])?[Uu]([sz])?|TF|sys",
    "poles": "p",
    "zeros": "z",
    "dc_gain": "[KkG](?:dc|DC)|dcgain|DC",
    "K": "[kF]",
    "L": "l|ell|K[eo]",
    "x0": "x0",
    "adjugate": rf"adj{_VARIABLE}I-A",
    "series": "S",
    "matrix": "[CORQW]|[QW][cro]|[CO]m",
    "polynomial": rf"(?:det|\|){_VARIABLE}I-A[-+](?:BK|LC)\|?|(?:p|alpha|Delta|phi)(?:d|c|o|des)",
    "rank": r"(?:rank|rk)[\w,]*",
    "determinant": r"det[CORQWM]\w?",
    "reachable": "R|X[rRc]",
    "unobservable": "N|X(?:no|uo|NO)",
    "algebraic": "nu|ma|am|AM",
    "geometric": "mu|mg|gm|GM",
    "index": "pi",
    "time_constant": "tau",
    "natural_frequency": "(?:omega|w)n",
    "damping": "zeta|xi",
    **{f"{x}_{piece}": f"{x}(?:{names})" for x in "xy" for piece, names in _DECOMPOSITION.items()},
}
"""Patterns for a label without its brackets, spaces and underscores. The records' names come first."""

REVERSED_DETERMINANT = re.compile(rf"(?:det|\|)A-{_VARIABLE}(?:I\d?)?\|?")

KALMAN_PARTS = tuple(
    f"order{reached}reachable,{seen}observable" for reached in ("", "un") for seen in ("un", "")
)
"""The rows of our own table of the four sizes."""

EXPONENTIAL = r"e\^(?:At|tA)|expm?(?:At|tA)|L\^-1sI-A\^-1"
POWER = r"A\^[knt]"
RESOLVENT = r"([sz])I-A\^-1|inv[sz]I-A"
FUNCTION_OF_A = r"(?:√|[a-z]*)\d?A|A\^[-\d/.]+|e\^[\d./]*A[\d./]*|(?:cos|sin)piA|A\^frac\d+"

_MOTION = "(?: (?:response|part|component|evolution|motion|term|value))?"
_PIECES = {
    "free": "free|natural|zero input|unforced",
    "forced": "forced|zero state",
    "transient": "transient",
    "steady": "steady(?: state)?",
}

PHRASES = {
    "A": "jacobian(?: matrix)?|state matrix",
    "value": "(?:state )?transition(?: matrix)?|(?:matrix )?exponential|resolvent(?: matrix)?",
    "J": "(?:real )?jordan(?: normal| canonical)?(?: matrix)?|diagonal matrix",
    "V": "(?:modal|transformation|change basis)(?: matrix)?|generali[sz]ed eigenvectors?"
    "|jordan (?:basis|chain)",
    "V_inverse": "inverse(?: [vptm]| modal matrix)?",
    "P": "(?:transformation|change basis|lyapunov)(?: matrix)?",
    "characteristic": r"char(?:acteristic)? (?:poly(?:nomial)?|equation)",
    "minimal": r"min(?:imal|imum)? poly(?:nomial)?",
    "eigenvalues": "eigen ?values?|spectrum|roots|poles",
    "eigenvectors": "eigen ?vectors?|eigen ?spaces?",
    "algebraic": "alg(?:ebraic)?(?: mult(?:iplicity|iplicities)?)?",
    "geometric": "geo(?:m|metric)?(?: mult(?:iplicity|iplicities)?)?",
    "index": "index|indices",
    "time_constant": "time constants?",
    "natural_frequency": "(?:undamped )?natural frequenc(?:y|ies)",
    "damping": "damping(?: ratios?| factors?)?",
    "behaviour": "behaviou?r",
    "G": "transfer(?: function| matrix)?",
    "poles": "poles?",
    "zeros": "zeroe?s?",
    "dc_gain": "(?:dc|static|steady state) gain",
    "K": "(?:state )?(?:feedback )?gains?(?: matrix| vector)?",
    "L": "(?:observer )?gains?(?: matrix| vector)?",
    "polynomial": "(?:wanted |target )?(?:closed loop |error |observer )?"
    "(?:char(?:acteristic)? )?(?:poly(?:nomial)?|equation)",
    "minors": "(?:leading )?(?:principal )?minors",
    "x0": "initial (?:state|conditions?)",
    "matrix": "(?:controllability|reachability|observability) matrix",
    "rank": "rank(?: (?:controllability|reachability|observability) matrix)?",
    "fixed": "(?:fixed|uncontrollable|unreachable|unobservable) (?:eigenvalues?|modes?|poles?)",
    "reachable": "(?:reachable|controllable) (?:sub)?space",
    "unobservable": "unobservable (?:sub)?space",
    "minimal_order": "minimal (?:order|dimension)|order minimal|mcmillan degree",
    "controllability": "(?:controllability|reachability) gram+ian",
    "observability": "observability gram+ian",
    "points": "equilibri(?:a|um)(?: points?)?",
    "y": "(?:total |complete |full )?(?:output(?: response)?|(?:step )?response)",
    "initial_values": "initial (?:values|conditions)",
    "x": "states?(?: response| vector| trajectory| evolution)?",
    **{f"y_{piece}": f"(?:output )?(?:{words})(?: output)?{_MOTION}" for piece, words in _PIECES.items()},
    **{
        f"x_{piece}": f"state (?:{words}){_MOTION}|(?:{words}) state{_MOTION}"
        for piece, words in _PIECES.items()
    },
}
"""Patterns for a heading without its fillers."""

IMPULSE_RESPONSE = "(?:unit )?(?:im)?pulse response"
"""A heading for the part that may also be called h."""

ADJECTIVES = {
    "null_controllable": "null controllable|controllable (?:to )?(?:the )?(?:zero|origin)",
    "controllable": "(?:state )?(?:controllable|reachable)",
    "stabilizable": "stabili[sz]e?able",
    "observable": "(?:state )?observable",
    "detectable": "detectable",
    "reversible": "reversible",
    "diagonalizable": "diagonali[sz]able",
    "bibo": "bibo(?: stable)?|externally stable|input output stable",
    "marginal": "(?:marginally|simply|critically|neutrally|weakly) stable",
    "bounded": "lyapunov stable|stable (?:in the sense of lyapunov|i ?s ?l)|bounded",
    "asymptotic": "(?:globally |internally )?(?:asymptotically|asympt?|exponentially|strictly) stable"
    "|stable asymptotically|hurwitz|schur",
    "stable": "(?:internally )?stable",
}
"""What a sentence may say of a system. The longer ones come before those that they contain."""

SAME_WORDS = {
    "yes": "true",
    "no": "false",
    "oscillatory": "pseudoperiodic",
    "pseudo periodic": "pseudoperiodic",
    "converges": "convergent",
    "diverges": "divergent",
}
