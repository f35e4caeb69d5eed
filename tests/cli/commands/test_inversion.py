import json
from pathlib import Path

import numpy as np
import oracles
import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"
F = np.geomspace(1, 1e4, 60)


def save(name, values):
    columns = np.transpose([F, abs(values), np.angle(values, deg=True)])
    np.savetxt(
        name, columns, delimiter=",", header="frequency (Hz),amplitude,phase (deg)", comments=""
    )


@pytest.mark.parametrize(
    ("sample", "file", "expected", "tolerance"),
    [
        ("flash_pyroceram", "flash-pyroceram.dat", {"diffusivity": 1.095e-6, "biot": 0.167}, 0.01),
        ("flash_sapphire", "flash-sapphire.dat", {"diffusivity": 1.536e-6, "biot": 0.132}, 0.02),
        ("fdtr_srtio3", "fdtr-gold-on-srtio3.txt", {"conductivity": 8.54, "G": 68e6}, 0.02),
        ("fdtr_sapphire", "fdtr-gold-on-sapphire.txt", {"conductivity": 27.85}, 0.02),
    ],
)
def test_real_files_give_the_independent_fits(run, measured, sample, file, expected, tolerance):
    status, out, _ = run("fit", EXAMPLES / f"{sample}.toml", measured / file, "--json")
    assert status == 0
    for name, value in expected.items():
        assert json.loads(out)["parameters"][name]["value"] == pytest.approx(value, rel=tolerance)


@pytest.mark.parametrize(("flags", "limit"), [([], 0.05), (["--approximate"], 0.3)])
def test_reconstruct_the_free_plate(run, flags, limit):
    save("d.csv", oracles.noisy(oracles.plate_scan(oracles.PLATES["paper"], F), 0.02, 0.3, 1))
    sample = EXAMPLES / "free_plate.toml"
    status, _, err = run(
        "reconstruct", sample, "d.csv", "--out", "p.csv", "--plot", "p.png", *flags
    )
    depth, diffusivity, *_ = np.loadtxt("p.csv", delimiter=",", skiprows=1).T
    assert status == 0
    assert ("approximate" if flags else "depths assume that the heat capacity") in err
    assert np.sqrt(np.mean((diffusivity / oracles.PLATES["paper"](depth) - 1) ** 2)) < limit


PLATE = """
[parameters]
a = {{ value = "4 mm2/s", min = 1e-7 }}
[[layer]]
type = "slab"
thickness = "{} mm"
diffusivity = "a"
heat_capacity = 3.6e6
[back]
type = "half_space"
conductivity = 0.026
diffusivity = 22e-6
[periodic]
"""


def test_two_samples_share_a_parameter_and_one_has_a_reference(run):
    instrument = 40 * np.exp(-1j * F / 3e3)
    Path("thin.toml").write_text(
        PLATE.format(0.2) + '[data]\ngain = "free"\nphase_offset_deg = "free"'
    )
    Path("thick.toml").write_text(
        PLATE.format(0.5) + '[data]\nreference_scan = "r.csv"\nreference_sample = "r.toml"'
    )
    Path("r.toml").write_text('[back]\ntype = "half_space"\neffusivity = 900')
    save("thin.csv", 3j * oracles.plate_scan(lambda _: 6e-6, F, 2e-4))
    save("thick.csv", instrument * oracles.plate_scan(lambda _: 6e-6, F))
    save("r.csv", instrument / (900 * np.sqrt(2j * np.pi * F)))
    files = ("thin.toml", "thin.csv", "thick.toml", "thick.csv")
    status, out, _ = run("fit", *files, "--json", "--out", "fit.csv", "--plot", "fit.png")
    values = {name: own["value"] for name, own in json.loads(out)["parameters"].items()}
    assert (status, values) == (
        0,
        pytest.approx({"a": 6e-6, "gain_1": 3, "phase_offset_1_deg": 90}),
    )
    assert len(Path("fit.csv").read_text().splitlines()) == 1 + 4 * len(F)
    assert run("fit", *files, "--out", "r.csv")[0] == 2
    assert "stderr" in run("fit", *files)[1]


def test_a_starter_fits_its_own_simulation(run):
    Path("s.toml").write_text(text := run("new", "flash")[1])
    run("simulate", "s.toml", "--out", "d.csv")
    Path("s.toml").write_text(text.replace('"1 mm2/s"', '"4 mm2/s"'))
    parameters = json.loads(run("fit", "s.toml", "d.csv", "--json")[1])["parameters"]
    assert parameters["diffusivity"]["value"] == pytest.approx(1e-6, rel=1e-6)


def test_mistakes_get_one_line(refusal):
    Path("s.toml").write_text(PLATE.format(0.2))
    save("d.csv", oracles.plate_scan(lambda _: 6e-6, F))
    assert "no data file" in refusal("fit", "s.toml")
    assert "is an input" in refusal("fit", "s.toml", "d.csv", "--out", "d.csv")
    Path("s.toml").write_text(PLATE.format(0.2).replace("4 mm2/s", "4 mm"))
    assert "'mm' cannot be converted to m**2/s" in refusal("fit", "s.toml", "d.csv")


def test_a_reference_keeps_its_own_constants(run):
    Path("s.toml").write_text(PLATE.format(0.5) + '[data]\nreference_sample = "r.toml"')
    Path("r.toml").write_text(
        '[parameters]\na = 900\n[back]\ntype = "half_space"\neffusivity = "a"'
    )
    save("d.csv", oracles.plate_scan(lambda _: 6e-6, F) * 900 * np.sqrt(2j * np.pi * F))
    parameters = json.loads(run("fit", "s.toml", "d.csv", "--json")[1])["parameters"]
    assert parameters["a"]["value"] == pytest.approx(6e-6)


def test_a_poor_start_gives_the_same_errors(run, measured):
    old, new = '"1 mm2/s"', '"0.011 mm2/s"'
    sample, data = EXAMPLES / "flash_pyroceram.toml", measured / "flash-pyroceram.dat"
    assert old in sample.read_text("utf-8")
    Path("s.toml").write_text(sample.read_text("utf-8").replace(old, new), "utf-8")
    want, got = (json.loads(run("fit", x, data, "--json")[1]) for x in (sample, "s.toml"))
    for name, own in want["parameters"].items():
        assert got["parameters"][name] == pytest.approx(own, rel=1e-2)
