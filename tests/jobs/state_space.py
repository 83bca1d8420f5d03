"""Systems and their parameter cases in mpmath's numbers, at values given as keywords."""

import sympy as sp

from tests.jobs.precise import is_true, mp, number, numbers


def point(**values):
    return {name: number(sp.Rational(x)) if isinstance(x, str | int) else x for name, x in values.items()}


def at(matrix, **values):
    return numbers(matrix, point(**values))


def matrices(system, **values):
    return [at(getattr(system, name), **values) for name in "ABCD"]


def gain(A, B, C, D, frequency):
    return C * (frequency * mp.eye(A.rows) - A) ** -1 * B + D


def cases_at(result, **values):
    return [case for case in result.cases if all(is_true(x, point(**values)) for x in case.conditions)]
