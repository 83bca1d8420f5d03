"""Judges each parameter case, at a point that it claims, by the problem in numbers."""

import sympy as sp

import symmodes as sm
from symmodes.algebra.expr.symbols import Root
from tests.jobs.precise import close, is_true, mp, number, numbers, rank

VALUES = [sp.Rational(x) for x in ("-2", "-1", "-1/2", "0", "0", "1/2", "1", "1", "2", "3", "4")]


class Posed:
    """One job on a problem with parameters."""

    def __init__(self, job, A, assume=(), discrete=False, x0=None, u=None, **matrices):
        self.job, self.discrete = job, discrete or job == "power"
        self.system = sm.System(A, discrete=self.discrete, assume=assume, **matrices)
        if job in ("expm", "power", "jordan", "real jordan"):
            options = {"real": True} if job == "real jordan" else {}
            self.result = getattr(sm, job.split()[-1])(A, assume=assume, **options)
        else:
            options = {"modes": {"x0": x0}, "response": {"x0": x0, "u": u}}.get(job, {})
            self.result = getattr(self.system, job)(**options)
        self.problem = self.result._outcome.problem
        self.rows = {name: sp.Matrix(rows) for name, rows in self.problem.rows.items()}
        self.rows |= {name: getattr(self.system, name) for name in "ABCD"}

    def points(self, rng, count):
        """Small values, which often coincide, and as many again on the boundary of each case."""
        symbols = sorted(self.problem.parameters, key=str)
        assumed = [x for x in self.problem.assumptions if x.rel_op == "=="]
        regions = [case.conditions for case in self.result.cases] + list(self.result.not_covered)
        found = {}
        for conditions in [(), *regions]:
            equations, wanted = [c for c in conditions if c.rel_op == "=="], len(found) + count
            for _ in range(300 * count):
                point = {symbol: rng.choice(VALUES) for symbol in symbols}
                for wave in (wave for equation in equations for wave in equation.atoms(sp.sin, sp.cos)):
                    point[min(wave.free_symbols, key=str)] = sp.pi * rng.choice(VALUES)
                for equation in equations:
                    if equation.lhs.is_Symbol:
                        point[equation.lhs] = equation.rhs.xreplace(point)
                if self._is_allowed(point, [*conditions, *assumed]):
                    found[tuple(point.values())] = point
                if len(found) >= wanted:
                    break
        return list(found.values())

    def _is_allowed(self, point, conditions):
        if not all(value.is_finite and value.is_real for value in point.values()):
            return False
        values = {symbol.name: number(value) for symbol, value in point.items()}
        if not all(is_true(relation, values) for relation in (*self.problem.assumptions, *conditions)):
            return False
        try:
            values[self.problem.time.name] = mp.one
            entries = [entry for matrix in self.rows.values() for entry in matrix]
            return all(not mp.im(number(entry, values)) or entry.has(sp.I) for entry in entries)
        except ZeroDivisionError:
            return False

    def judge(self, point):
        """The cases that claim the point, each of which has been found right."""
        values = {symbol.name: number(value) for symbol, value in point.items()}
        claiming = [c for c in self.result.cases if all(is_true(x, values) for x in c.conditions)]
        is_listed = any(all(is_true(x, values) for x in gap) for gap in self.result.not_covered)
        assert len(claiming) + is_listed == 1, f"{len(claiming)} cases claim {point}"
        for case in claiming or [self.result.subs(point)]:
            getattr(self, "_" + self.job.split()[-1])(case, values, point)
        return claiming

    def _at(self, form, values, time):
        return numbers(form.to_sympy(), {**values, form.variable.name: mp.mpf(time)})

    def _expm(self, case, values, point):
        assert close(self._at(case, values, 0.75), mp.expm(numbers(self.rows["A"], values) * 0.75))

    def _power(self, case, values, point):
        A = numbers(self.rows["A"], values)
        assert all(close(self._at(case, values, k), A**k) for k in range(A.rows + 2))

    def _jordan(self, case, values, point):
        A = numbers(self.rows["A"], values)
        V, J = numbers(case.V, values), numbers(case.J, values)
        assert close(A * V, V * J) and rank(V) == A.rows
        assert self.job == "jordan" or not any(map(mp.im, [*V, *J]))
        for eigenvalue in case.eigenvalues:
            shifted = A - number(eigenvalue.value, values) * mp.eye(A.rows)
            nullities = [A.rows - rank(shifted**i) for i in range(1, eigenvalue.index + 2)]
            assert nullities == [*eigenvalue.alpha, eigenvalue.algebraic]

    def _transfer(self, case, values, point):
        A, B, C, D = (numbers(self.rows[name], values) for name in "ABCD")
        s = mp.mpc(0.375, 1.25)
        got = numbers(case.to_sympy(), {**values, self.problem.frequency.name: s})
        assert close(got, C * (s * mp.eye(A.rows) - A) ** -1 * B + D)
        assert len(case.poles) == len(self.result.subs(point).poles)

    def _response(self, case, values, point):
        A, B, C, D = (numbers(self.rows[name], values) for name in "ABCD")
        x0 = numbers(self.rows["x0"], values) if "x0" in self.rows else mp.zeros(A.rows, 1)
        assert close(self._at(case.x, values, 0), x0)
        for time in range(A.rows + 2) if self.discrete else [mp.mpf(0.75)]:
            x, h = self._at(case.x, values, time), mp.mpf(10) ** -18
            u = mp.zeros(B.cols, 1)
            if "u" in self.rows:
                u = numbers(self.rows["u"], {**values, self.problem.time.name: mp.mpf(time)})
            if self.discrete:
                change = self._at(case.x, values, time + 1)
            else:
                change = (self._at(case.x, values, time + h) - self._at(case.x, values, time - h)) / (2 * h)
            assert close(change, A * x + B * u)
            assert close(self._at(case.y, values, time), C * x + D * u)

    def _modes(self, case, values, point):
        plain = self.result.subs(point)
        assert case.stability in (None, plain.stability)
        is_stable = all(is_true(condition, values) for condition in case.stability_conditions)
        assert is_stable == (plain.stability == "asymptotically stable")
        if "x0" in self.rows:
            assert close(self._at(case.x, values, 2), self._at(plain.x, {}, 2))
        for mode in case.modes:
            self._mode(mode, plain, values)

    def _mode(self, mode, plain, values):
        eigenvalue, is_anonymous = number(mode.eigenvalue, values), mode.eigenvalue.has(Root)
        if is_anonymous and not self.rows["A"].has(sp.I):
            eigenvalue = mp.mpc(mp.re(eigenvalue), abs(mp.im(eigenvalue)))
        (twin,) = (m for m in plain.modes if close(number(m.eigenvalue), eigenvalue))
        assert (mode.excitable, mode.observable) == (twin.excitable, twin.observable)
        assert mode.kind in (None, twin.kind) and mode.behaviour in (None, twin.behaviour)
        if is_anonymous:
            return
        assert len(mode.functions) == len(twin.functions)
        assert len(mode.impulse_functions or ()) == len(twin.impulse_functions or ())
        for name in ("time_constant", "natural_frequency", "damping", "period"):
            if (value := getattr(mode, name)) is not None:
                assert close(number(value, values), number(getattr(twin, name))), name
