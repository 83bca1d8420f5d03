"""The verdicts on rational matrices, from their definitions, with SymPy's ranks and mpmath's roots."""

import mpmath
import sympy as sp

x = sp.Symbol("x")


def _sides(poly, discrete):
    """Each irreducible factor, and the side of the boundary on which its outermost root lies."""
    for factor, _ in sp.Poly(poly, x).factor_list()[1]:
        with mpmath.workdps(50):
            roots = mpmath.polyroots([mpmath.mpf(c.p) / c.q for c in factor.all_coeffs()], 200, extraprec=200)
            margin = max(abs(root) - 1 if discrete else mpmath.re(root) for root in roots)
            yield factor, int(mpmath.sign(mpmath.chop(margin, 1e-40)))


def verdicts(A, B, C, discrete):
    n = A.rows
    factors = [
        (sum((c * A**i for (i,), c in factor.terms()), sp.zeros(n)), side)
        for factor, side in _sides(A.charpoly(x).as_expr(), discrete)
    ]
    reach = sp.Matrix.hstack(*(A**i * B for i in range(n)))
    sight = sp.Matrix.vstack(*(C * A**i for i in range(n)))
    bottom = A.charpoly(x)
    tops = [sp.Poly(top, x) for top in C * (x * sp.eye(n) - A).adjugate(method="berkowitz") * B]
    poles = sp.prod(
        sp.Poly(bottom.all_coeffs(), x).quo(top.gcd(sp.Poly(bottom.all_coeffs(), x))) for top in tops
    )
    return {
        "controllable": reach.rank() == n,
        "null_controllable": reach.row_join(A**n if discrete else sp.eye(n)).rank() == reach.rank(),
        "stabilizable": all(reach.row_join(p).rank() == n for p, side in factors if side >= 0),
        "observable": sight.rank() == n,
        "detectable": all(sight.col_join(p).rank() == n for p, side in factors if side >= 0),
        "asymptotic": all(side < 0 for _, side in factors),
        "bounded": all(side < 0 or (side == 0 and p.rank() == (p * p).rank()) for p, side in factors),
        "bibo": all(side < 0 for _, side in _sides(poles, discrete)),
    }
