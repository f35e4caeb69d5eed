import numpy as np
import oracles
import pytest
import tmm
from hypothesis import given
from hypothesis import strategies as st

import profidt as pf
from profidt import waves
from profidt.derive._proofs.maxwell import verify_waves

WAVELENGTHS = np.linspace(400e-9, 900e-9, 7)
polarizations = pytest.mark.parametrize("polarization", ["s", "p"])


def with_tmm(indices, thicknesses, angle, polarization, wavelengths=WAVELENGTHS):
    runs = [
        tmm.coh_tmm(polarization, indices, [np.inf, *thicknesses, np.inf], angle, each)
        for each in wavelengths
    ]
    return np.array([[run[key] for run in runs] for key in "rtRT"])


def test_maxwells_equations_map_onto_the_heat_equation():
    assert [verdict.proved for verdict in verify_waves()] == [True, True]


indices = st.builds(complex, st.floats(0.2, 4), st.just(0.0) | st.floats(1e-3, 2))


@polarizations
@given(st.lists(st.tuples(st.floats(1e-9, 4e-7), indices), max_size=8), indices, st.floats(0, 1.4))
def test_uniform_stacks_equal_tmm(polarization, films, substrate, angle):
    got = waves.spectrum(
        [waves.Film(d, n) for d, n in films],
        WAVELENGTHS,
        angle=angle,
        polarization=polarization,
        ambient=1.33,
        substrate=substrate,
    )
    want = with_tmm(
        [1.33, *(n for _, n in films), substrate], [d for d, _ in films], angle, polarization
    )
    assert abs(got[:4] - want).max() < 1e-12


PROFILES = {
    "ripple": (lambda z: 1.8 + 0.3 * np.sin(z * 3.7e7), []),
    "kink and jump": (
        lambda z: np.where(z < 3.3e-7, 1.5 + 3e6 * abs(z - 1e-7), 1.4),
        [1e-7, 3.3e-7],
    ),
    "needle": (lambda z: 1.5 + np.exp(-(((z - 2.2e-7) / 1e-10) ** 2)), [2.19e-7, 2.2e-7, 2.21e-7]),
}


@polarizations
@pytest.mark.parametrize("rtol", [1e-3, 1e-9])
@pytest.mark.parametrize("name", PROFILES)
def test_graded_films_meet_their_tolerance_and_lose_nothing(name, rtol, polarization):
    (n, breaks), k, beta = PROFILES[name], 2 * np.pi / WAVELENGTHS, np.sin(0.9)
    power = 2 if polarization == "p" else 0
    matrices = oracles.integrated(
        lambda z: n(z) ** power,
        lambda z, p: p * (n(z) ** 2 - beta**2) / n(z) ** power,
        5e-7,
        -k * k,
        breaks,
    )
    field, _ = oracles.faces(matrices, -1j * k * np.sqrt(1.52**2 - beta**2) / 1.52**power)
    want = 1 - 2 / (1 - 1j * k * np.cos(0.9) * field)
    film = waves.Film(5e-7, n, rtol=rtol)
    got = waves.spectrum([film], WAVELENGTHS, angle=0.9, polarization=polarization, substrate=1.52)
    assert abs(got.r - want).max() < rtol
    assert abs(got.R + got.T - 1).max() < 1e-12


@polarizations
@pytest.mark.parametrize(("ambient", "angle"), [(1.0, 0.0), (1.0, 0.7), (3.0, 1.2)])
def test_a_solvable_film_equals_fine_slices_even_if_evanescent(polarization, ambient, angle):
    layer = pf.Layer("sech", b0=1.4, b1=2.2, xi=3e-7, xi_c=2e-7, tau=-0.6, form="flux")
    film = waves.Film.from_layer(layer)

    def sliced(count):
        z = (np.arange(count) + 0.5) * film.thickness / count
        thicknesses = [film.thickness / count] * count
        return with_tmm([ambient, *film.index(z), 3.5], thicknesses, angle, polarization, [5e-7])

    got = waves.spectrum(
        [film], [5e-7], angle=angle, polarization=polarization, ambient=ambient, substrate=3.5
    )
    assert abs(got[:4] - (4 * sliced(400) - sliced(200)) / 3).max() < 1e-8


def test_a_repeat_equals_its_copies_and_a_huge_one_stays_finite():
    pair = [waves.Film(1e-7, 1.45), waves.Film(6e-8, dispersion=lambda x: 2.2 + 4e-14 / x**2)]
    nested = waves.spectrum([waves.Repeat([waves.Repeat(pair, 3), pair[0]], 11)], WAVELENGTHS)
    assert abs(nested.r - waves.spectrum([*pair * 3, pair[0]] * 11, WAVELENGTHS).r).max() < 1e-12
    mirror = waves.spectrum([waves.Repeat(pair, 10**15)], 5.7e-7)
    assert pytest.approx((1, 0), abs=1e-13) == (mirror.R, mirror.T)


@polarizations
def test_thick_absorbers_and_total_reflection_stay_finite(polarization):
    options = {"polarization": polarization, "angle": [[0.0], [1.2]], "ambient": 1.5}
    metal = waves.spectrum([waves.Film(1.0, 0.2 + 3j)], WAVELENGTHS, **options)
    assert (
        abs(metal.r - waves.spectrum([], WAVELENGTHS, substrate=0.2 + 3j, **options).r).max()
        < 1e-12
    )
    assert not metal.T.any()
    gap = waves.spectrum([waves.Film(1.0, 1.0)], WAVELENGTHS, substrate=1.5, **options)
    assert gap.R[1] == pytest.approx(1, abs=1e-12)


def test_exponential_horn_through_its_cutoff():
    flare, length, speed, density = 3.0, 0.7, 340.0, 1.2
    k = flare * np.array([0.01, 0.5, 1 - 1e-9, 1.0, 1 + 1e-12, 1.001, 30])
    horn = waves.Duct(length, density=density, speed=speed, area=lambda x: np.exp(2 * flare * x))
    mouth = density * speed * np.exp(-2 * flare * length)
    got = waves.acoustic_spectrum(
        [horn], k * speed / (2 * np.pi), source=density * speed, load=mouth
    )
    turn = np.sqrt(k * k - flare**2 + 0j) * length
    cos, sinc = np.cos(turn), length * np.sinc(turn / np.pi)
    throat = (cos + (1j * k - flare) * sinc) / (cos + (1j * k + flare) * sinc)
    assert abs(got.r - (throat - 1) / (throat + 1)).max() < 1e-10


def test_a_quarter_wave_line_matches_and_a_stub_reflects():
    line = waves.Line(0.5, inductance=100 / 2e8, capacitance=1 / (100 * 2e8))
    assert abs(waves.line_spectrum([line], 1e8, source=50, load=200).r) < 1e-14
    assert waves.line_spectrum([line], 5e7, source=50, load=0).r == pytest.approx(
        (100j - 50) / (100j + 50)
    )


RAMP = waves.Film(5e-7, lambda z: 1.2 + 2e6 * z)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: waves.spectrum([RAMP], 5e-7, angle=1.0, ambient=1.8), "turning point"),
        (lambda: waves.spectrum([RAMP], 5e-7, angle=45), "in radians"),
        (lambda: waves.spectrum([], 5e-7, ambient=1 + 1j), "must not absorb"),
        (lambda: waves.spectrum([pf.Contact(1)], 5e-7), "must be a Film or a Repeat"),
        (lambda: waves.spectrum([waves.Film(1, lambda z: 2 + 1j * z)], 1), "real number"),
        (lambda: waves.Film(1e-7, 1.5 - 0.1j), "n, κ ≥ 0"),
        (lambda: waves.line_spectrum([], 1, source=50, load=-1), "passive"),
    ],
)
def test_refusals(request_, message):
    with pytest.raises((ValueError, TypeError), match=message):
        request_()


@polarizations
@pytest.mark.parametrize("degrees", [89, 89.99])
def test_a_film_that_starts_as_air_at_grazing_incidence(polarization, degrees):
    film = waves.Film.from_layer(pf.Layer("linear", b0=1, b1=1.5, xi=1e-6))
    angle = np.radians(degrees)

    def sliced(count):
        z = (np.arange(count) + 0.5) * film.thickness / count
        thicknesses = [film.thickness / count] * count
        return with_tmm([1, *film.index(z), 1.5], thicknesses, angle, polarization, [5e-7])

    got = waves.spectrum([film], [5e-7], angle=angle, polarization=polarization, substrate=1.5)
    assert abs(got[:4] - (4 * sliced(800) - sliced(400)) / 3).max() < 1e-9


def test_elements_keep_their_tables_to_themselves():
    table = np.array([0, 1e-7, 2e-7]), np.array([1.2, 1.5, 1.3])
    made = [waves.Film(2e-7, table), waves.Line(2e-7, inductance=table, capacitance=1)]
    same = [
        waves.Film(2e-7, np.transpose(table)),
        waves.Line(2e-7, inductance=np.array(table), capacitance=1),
    ]
    table[1][:] = 2
    assert set(made) == set(same)


def test_too_many_periods_in_a_pass_band_are_refused():
    with pytest.raises(ValueError, match="pass band"):
        waves.spectrum([waves.Repeat([waves.Film(1e-7, 1.45)], 10**12)], 5e-7)
