"""What a marker looks for in sampling, transfer functions and changes of basis."""

import symmodes as sm
from tests.jobs.working.test_steps import read


def test_a_sampled_entry_stands_over_one_line():
    system = sm.System("[0 1; 0 -a]", B="[0; 1]", assume=["a > 0", "T > 0"])
    assert "(1 − e^(−aT))/a" in read(system.discretize("T"))


def test_a_sampled_matrix_has_its_envelope_in_front():
    assert "A_d = e^(−1/2) ⎡" in read(sm.System("[0 1; -2 -2]", B="[0; 1]").discretize("1/2"))


def test_the_zeros_of_a_sampled_system_are_decimals():
    system = sm.System("[0 1 0; 0 0 1; 0 -2 -3]", B="[0; 0; 1]", C="[1 0 0]").discretize("1/2").system
    text = read(system.transfer())
    assert "Zeros: z ≈ −0.180640, z ≈ −2.61700." in text and "√" not in text


def test_two_sampled_oscillations_give_a_short_derivation():
    system = sm.System("[0 1 0 0; -2 0 1 0; 0 0 0 1; 1 0 -1 0]", B="[0; 1; 0; 0]", C="[1 0 0 0]")
    assert len(read(system.discretize("1/2").system.modes())) < 9000


def test_the_modal_matrix_does_not_share_a_letter_with_the_polynomial():
    text = read(sm.System("[0 1; -5 -2]", B="[0; 1]").transform(to="real"))
    assert "x = Vz" in text and "Pz" not in text


def test_a_change_that_decouples_says_so():
    system = sm.System("[-1 1; 0 -2]", B="[0; 1]")
    assert "decoupled" in read(system.transform("[1 1; 0 -1]"))
    assert "decoupled" not in read(system.transform("[1 1; 1 0]"))


def test_the_minimal_realisation_is_named_before_it_is_used():
    text = read(sm.System("[-1 1 0; 0 -2 0; 1 1 -3]", B="[1; 0; 0]", C="[1 1 0]").kalman())
    assert text.index("With A_m, B_m and C_m for") < text.index("(sI − A_m)")
