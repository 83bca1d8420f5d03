import sympy as sp

import symmodes as sm


def test_u_within_the_input_of_a_model_is_the_step():
    response = sm.System("h(t) = e^(-2t)u(t)").response(u="e^(-t)u(t)")
    assert response.y.check("e^(-t) - e^(-2t)")
    assert "read as the unit step" in response.derivation.to_text()
    assert sm.System("1/(s + 2)").response(u="u(t)").y.to_sympy().has(sp.Integral)


def test_the_input_of_a_model_may_count_steps_with_n():
    model = sm.System("y[n] - 0.5y[n-1] = u[n]")
    assert model.response(u="(1/3)^n u[n]").y.check("3(1/2)^k - 2(1/3)^k")
