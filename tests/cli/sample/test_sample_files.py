import contextlib
import io
from pathlib import Path

import numpy as np
import pytest
from oracles import relative

import profidt as pf
from profidt import waves
from profidt.cli import main
from profidt.cli._commands.simulate import STARTERS

SLAB = '[[layer]]\ntype = "slab"\nthickness = "2 mm"\nconductivity = 5\ndiffusivity = "1 mm2/s"\n'
BACK = '[back]\ntype = "convective"\nh = "20 W/m²K"\n'
PERIODIC = '[periodic]\nf = [0.1, "0.02 kHz"]\n'
slab, back = pf.Slab(2e-3, conductivity=5, diffusivity=1e-6), pf.Convective(20)


def table(text):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, ndmin=2).T


@pytest.fixture
def simulate(run):
    def columns(text, *flags):
        Path("s.toml").write_text(text, encoding="utf-8")
        status, out, err = run("simulate", "s.toml", *flags)
        assert status == 0, err
        return table(out)

    return columns


@pytest.mark.parametrize("name", STARTERS)
def test_every_starter_file_runs(run, name):
    Path("s.toml").write_text(run("new", name)[1], encoding="utf-8")
    assert run("simulate", "s.toml", "--out", "r.csv", "--plot", "r.png") == (0, "", "")
    assert np.isfinite(table(Path("r.csv").read_text())).all()
    assert Path("r.png").read_bytes().startswith(b"\x89PNG")


LAYERS = {
    'family = "tanh"\nb0 = 1e3\nb1 = 2e3\nxi = 1\nxi_c = 2\ntau = 1\nform = "flux"': lambda: (
        pf.Layer("tanh", b0=1e3, b1=2e3, xi=1, xi_c=2, tau=1, form="flux")
    ),
    'family = "hyperbolic"\nb0 = 1e3\nb1 = 2e3\nxi = 1\nslope0 = 0': lambda: pf.Layer.from_slopes(
        "hyperbolic", b0=1e3, b1=2e3, xi=1, slope0=0
    ),
    'family = "linear"\nthickness = "60 µm"\nconductivity = [1, 2]\nheat_capacity = "2 MJ/m3K"': (
        lambda: pf.Layer.from_depth("linear", 6e-5, conductivity=(1, 2), heat_capacity=2e6)
    ),
    'type = "contact"\nconductance = "2 kW/m^2/K"': lambda: pf.Contact(5e-4),
}
BACKS = {
    'type = "isothermal"': pf.Isothermal,
    'type = "half_space"\neffusivity = 900': lambda: pf.HalfSpace(effusivity=900),
    'type = "graded_half_space"\nb0 = 9\nb_inf = inf\nxi_c = 2': lambda: pf.GradedHalfSpace(
        b0=9, b_inf=np.inf, xi_c=2
    ),
    'type = "limiting_layer"\nfamily = "linear"\nb0 = 900\nb1 = 0\nxi = 2': lambda: (
        pf.LimitingLayer("linear", b0=900, b1=0, xi=2)
    ),
}


@pytest.mark.parametrize(("layer", "rear"), list(zip(LAYERS, BACKS, strict=True)))
def test_a_file_gives_what_python_gives(simulate, layer, rear):
    text = f"h_front = 10\n[[layer]]\n{layer}\n{SLAB}[back]\n{rear}\n{PERIODIC}"
    f, amplitude, phase, apparent = simulate(text)
    stack = pf.Stack([LAYERS[layer](), slab], BACKS[rear](), h_front=10)
    assert f.tolist() == [0.1, 20]
    assert relative(amplitude * np.exp(1j * np.radians(phase)), stack.periodic(f)) < 1e-13
    assert relative(apparent, 1 / (amplitude * np.sqrt(2 * np.pi * f))) < 1e-13


def test_transient_fields_and_profile(simulate):
    text = f"""{SLAB}{BACK}[transient]
t = {{ from = 0, to = "900 ms", points = 4 }}
heating = {{ type = "pulse", width = "0.4 s" }}
at = ["0.5 mm", 1e-3]
source = "rear"
quantity = "flux"
"""
    t, z, flux = simulate(text, "--profile", "p.csv", "--plot", "p.svg")
    want = pf.Stack([slab], back).transient(t, pf.Pulse(0.4), z, source="rear", quantity="flux")
    assert flux == pytest.approx(want, rel=1e-12)
    assert table(Path("p.csv").read_text())[:3, -1] == pytest.approx([2e-3, 5, 5e6])


def test_bilayer_with_named_parameters(simulate):
    text = '[parameters]\nb = 100\n[bilayer]\nb0 = "b"\nb_interface = "2 * b"\nb_inf = "b * 2^2"\n'
    f, amplitude, *_ = simulate(f"{text}xi = 1\nxi_c = 0.5\n{PERIODIC}")
    stack = pf.diffuse_bilayer(b0=100, b_interface=200, b_inf=400, xi=1, xi_c=0.5)
    assert relative(amplitude, abs(stack.periodic(f))) < 1e-13


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("thickness", "thikness", "layer 1: unknown key 'thikness'; did you mean 'thickness'?"),
        ("= 5", "= -5", "layer 1: conductivity must be positive and finite, got -5"),
        ("= 5", "= nan", "conductivity: the value must be a number"),
        ("= 5", "= true", "conductivity: the value must be a real number"),
        ("= 5", "= 5,5", "not valid TOML"),
        ("2 mm", "2 s", "thickness: 's' cannot be converted to m"),
        ("2 mm", "2 m**9**9**9", "is not a unit"),
        ("2 mm", "9**9**9", "must be finite"),
        ("2 mm", "__import__('os').getcwd()", "allows only numbers"),
        ("2 mm", "open(1)", "a function must be one of"),
        ("0.02 kHz", "3 rad/s", "cannot be converted to Hz"),
        ('type = "slab"', 'family = "sehc"', "did you mean 'sech'?"),
        ("[[layer]]", "[layer]", "double brackets"),
        ("[[layer]]", "format = 2\n[[layer]]", "reads format 1"),
        (BACK, "", "back is missing"),
        (PERIODIC, "", "exactly one of"),
        (PERIODIC, f"{PERIODIC}at = '3 mm'", "lies outside the stack"),
        (
            PERIODIC,
            "[periodic]\nf = {from = 1, to = 2, points = 10_000_000_000}",
            "points must lie",
        ),
    ],
)
def test_a_bad_file_gets_one_line_and_writes_nothing(refusal, old, new, message):
    Path("s.toml").write_text((SLAB + BACK + PERIODIC).replace(old, new), encoding="utf-8")
    assert message in refusal("simulate", "s.toml", "--out", "r.csv")
    assert not Path("r.csv").exists()


def test_outputs_never_replace_an_input_and_come_whole_or_not_at_all(refusal):
    Path("s.toml").write_text(text := SLAB + BACK + PERIODIC, encoding="utf-8")
    Path("link.csv").symlink_to("s.toml")
    assert "is an input" in refusal("simulate", "s.toml", "--out", "link.csv")
    assert "folder does not exist" in refusal(
        "simulate", "s.toml", "--out", "r.csv", "--plot", "no/r.png"
    )
    assert "cannot read" in refusal("simulate", "absent.toml")
    assert Path("s.toml").read_text(encoding="utf-8") == text
    assert not Path("r.csv").exists()


def test_a_graded_property_as_a_formula_a_list_and_a_file(simulate):
    Path("k.csv").write_text("depth (mm);k (W/mK)\n0;1,5\n2;3,5\n")
    graded = pf.Graded(2e-3, conductivity=lambda z: 1.5 + 1e3 * z, diffusivity=1e-6)
    want = abs(pf.Stack([graded], back).periodic([0.1, 20]))
    for given in ('"1.5 + 1e3 * z"', '[[0, 1.5], ["2 mm", 3.5]]', '{ file = "k.csv" }'):
        layer = SLAB.replace("slab", "graded").replace("= 5", f"= {given}")
        assert relative(simulate(layer + BACK + PERIODIC)[1], want) < 2e-6


def test_a_spline_under_a_spot_and_a_hollow_rod(simulate):
    text = '[[layer]]\ntype = "spline"\nxi = [0, 1, 2]\nb = [1e3, 2e3, 1e3]\ndiffusivity = 1e-6\n'
    spot = '[spot]\npump_radius = "1 mm"\nprobe_radius = 0\n'
    stack = pf.Stack(pf.spline([0, 1, 2], [1e3, 2e3, 1e3], diffusivity=1e-6), back)
    want = abs(stack.periodic([0.1, 20], spot=pf.Spot(1e-3, 0)))
    assert relative(simulate(text + BACK + spot + PERIODIC)[1], want) < 1e-12
    text = f'[cylinder]\nradius = "5 mm"\n{SLAB}{BACK}{PERIODIC}'
    f, angle, amplitude, _ = simulate(
        text + 'angle_deg = [0, 20]\nbeam = { arc_deg = 90, width = "4 mm" }'
    )
    want = pf.Cylinder(5e-3, [slab], back).periodic(f, pf.Beam(np.pi / 2, 4e-3), np.radians(angle))
    assert relative(amplitude, abs(want)) < 1e-12


def test_optical_films_of_every_kind(simulate):
    wavelength, R, *_ = simulate("""
[[layer]]
type = "film"
thickness = "20 nm"
index = "1.5 + 4e-15 / wavelength^2"
kappa = 0.1
[[layer]]
family = "linear"
b0 = 1.5
b1 = 2
xi = "300 nm"
[spectrum]
wavelength = ["0.5 um", "600 nm"]
angle_deg = 30
polarization = "p"
substrate = { index = 3, kappa = 1 }
""")
    films = [waves.Film(2e-8, dispersion=lambda x: 1.5 + 4e-15 / x**2 + 0.1j)]
    films.append(waves.Film.from_layer(pf.Layer("linear", b0=1.5, b1=2, xi=3e-7)))
    want = waves.spectrum(films, wavelength, angle=np.pi / 6, polarization="p", substrate=3 + 1j)
    assert relative(R, want.R) < 1e-10


def test_a_mistyped_name_in_a_formula_is_named(refusal):
    Path("s.toml").write_text(SLAB.replace("= 5", '= "1 + Z"') + BACK + PERIODIC, "utf-8")
    assert "must be one of 'pi', got 'Z'" in refusal("simulate", "s.toml")


def test_output_goes_to_any_text_stream():
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        assert main(["new"]) == 0
    assert "format = 1" in stream.getvalue()
