"""One scan, saved in the ways that people save it."""

import numpy as np
import openpyxl
import pytest

from profidt import inverse

ROWS = [
    [1.5, 0.025, -45.5],
    [20.25, 0.0061, -50.25],
    [300.0, 0.0018, -120.0],
    [4000.0, 0.0005, -170.5],
]
HEADER = ["frequency (Hz)", "amplitude", "phase (deg)"]


def text(rows=ROWS, header=HEADER, delimiter=",", decimal="."):
    lines = [header] if header else []
    lines += [[str(cell).replace(".", decimal) for cell in row] for row in rows]
    return "".join(delimiter.join(line) + "\n" for line in lines)


def scaled(*factors):
    return (np.array(ROWS) * factors).tolist()


CLEAN = text()
SAME = {
    "semicolons and decimal commas": text(delimiter=";", decimal=","),
    "tabs and decimal commas": text(delimiter="\t", decimal=","),
    "spaces": text(delimiter=" "),
    "aligned spaces and decimal commas": text(delimiter="    ", decimal=","),
    "quoted decimal commas": '"' + text(delimiter='","', decimal=",").replace("\n", '"\n"')[:-1],
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows": CLEAN.replace("deg", "°").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "titles": "Sample 12, run 3, 2020\n\n25.5\n# gain 10 20\n" + CLEAN,
    "no header": text(header=None),
    "a lone number first": "474.2\n" + text(header=None, delimiter="  "),
    "blank rows and a footer": CLEAN.replace("\n", ",\n\n,,\n") + "end of data\n",
    "reversed": text(ROWS[::-1]),
    "other column order": text(
        [[c, "x", a, b] for a, b, c in ROWS], ["Phi [deg]", "label", "f", "R (V)"]
    ),
    "kHz and radians": text(
        scaled(1e-3, 1e3, np.pi / 180), ["Freq / kHz", "amp (mV)", "phase_rad"]
    ),
    "a row of units": text(
        [["kHz", "V", "deg"], *scaled(1e-3, 1, 1)], ["frequency", "amplitude", "phase"]
    ),
    "phase from 0 to 360": text([[a, b, c % 360] for a, b, c in ROWS]),
    "thousands and true minus": text(delimiter="\t").replace("4000", "4,000").replace("-", "−"),
    "full-width marks": CLEAN.replace("(", "（").replace(")", "）").replace("2", "２"),
    "units twice": text([["Hz", "V", "deg"], *ROWS]),
    "commas in the header only": "# f (Hz), amplitude, phase (deg)\n"
    + text(header=None, delimiter=" "),
    "capitals": text(scaled(1e-3, 1e3, 1), ["FREQUENCY (KHZ)", "AMPLITUDE (MV)", "PHASE (DEG)"]),
    "a unit that starts with 1/": CLEAN.replace("(Hz)", "1/s"),
    "German degrees": CLEAN.replace("deg", "Grad"),
    "arbitrary units": CLEAN.replace("amplitude", "amplitude (au)"),
    "timestamps": text([["2024-01-02 10:11:12", *row] for row in ROWS], ["when", *HEADER]),
    **{
        f"kHz over {line}": text([line, *scaled(1e-3, 1, 1)], ["f {kHz}", "A", "phase"])
        for line in (["# run 2"], ["-----", "-----", "-----"])
    },
    "a row of odd units": text(
        [["kHz", "rel. units", "deg"], *scaled(1e-3, 1, 1)], ["frequency", "amplitude", "phase"]
    ),
    "Fortran": CLEAN.replace("300.0", "3.0D+0002"),
}


@pytest.fixture
def read(tmp_path):
    def scan(content, **options):
        (tmp_path / "d").write_bytes(content if isinstance(content, bytes) else content.encode())
        return inverse.read_scan(tmp_path / "d", **options)

    return scan


def is_the_scan(scan):
    f, amplitude, phase = np.transpose(ROWS)
    got, want = scan.amplitude * np.exp(1j * scan.phase), amplitude * np.exp(1j * np.radians(phase))
    return scan.f == pytest.approx(f) and got == pytest.approx(want)


@pytest.mark.parametrize("name", SAME)
def test_each_gives_the_clean_result(read, name):
    assert is_the_scan(read(SAME[name]))


def test_missing_values_are_left_out_and_reported(read):
    scan = read(text([[7, "NaN", 3], *ROWS[:2], [8, 0.1], [9, "", 4], ["#N/A", 1, 2], *ROWS[2:]]))
    assert is_the_scan(scan)
    assert scan.notes == ("d: left out 4 line(s) where a value is missing: 2, 5, 6, 7",)


def test_a_workbook_and_its_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name in ("first", "second"):
        page = book.create_sheet(name)
        for row in [["Title"], [], HEADER, *ROWS]:
            page.append([None, *row])
        book.save(tmp_path / f"{name}.xlsx")
    assert is_the_scan(inverse.read_scan(tmp_path / "first.xlsx"))
    with pytest.raises(ValueError, match="option sheet"):
        inverse.read_scan(tmp_path / "second.xlsx")
    assert is_the_scan(inverse.read_scan(tmp_path / "second.xlsx", sheet="second"))


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (
            text(scaled(1, 1, np.pi / 180), ["f", "amp", "phase"]),
            "option units",
            {"units": {"phase": "rad"}},
        ),
        (
            text(header=["one", "two", "three"]),
            "option columns",
            {"columns": {"frequency": "ONE", "amplitude": 2}},
        ),
        (text(header=["f (cps?)", "amp", "phase"]), "option units", {"units": {"frequency": "Hz"}}),
        (
            text([[*r, 1.5] for r in ROWS], [*HEADER, "phase 2"]),
            "could be any of",
            {"columns": {"phase": 3}},
        ),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(read, content, message, options):
    with pytest.raises(ValueError, match=message):
        read(content)
    assert is_the_scan(read(content, **options))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "f\tamp\tphase\n1,250\t2\t-45\n2,500\t1\t-50\n",
            "is 1250 or 1.25; set the option decimal",
        ),
        (text(decimal=","), "commas for both"),
        (CLEAN.replace("1.5", "about 1.5"), "line 2: 'about 1.5' is not a number"),
        (CLEAN.replace("frequency (Hz)", "f_mhz"), "the unit of 'f_mhz' is unclear"),
        (CLEAN.replace("frequency (Hz)", "FreqKHz"), "is unclear"),
        (CLEAN.replace("frequency (Hz)", "freq_kHz_set"), "is unclear"),
        (CLEAN.replace("phase (deg)", "phase_Radians"), "is unclear"),
        (CLEAN.replace("frequency (Hz)", "1/f"), "seems not to be the frequency"),
        (CLEAN.replace("frequency (Hz)", "omega"), "seems not to be the frequency"),
        (CLEAN.replace("frequency (Hz)", "f^0.5"), "seems not to be the frequency"),
        (text(header=["set frequency amplitude phase"], delimiter=" "), "more words than"),
        (CLEAN.replace("0.0061", "0.0o61"), "line 3: '0.0o61' is not a number"),
        (CLEAN.replace("20.25", "2o.25"), "line 3: '2o.25' is not a number"),
        (CLEAN.replace("0.0061", "0,0061"), "line 3 has more numbers"),
        (CLEAN.replace("0.0061", "-0.0061"), "amplitude must be positive"),
        (CLEAN.replace("0.0061", "1e999"), "too large"),
        (CLEAN.replace("amplitude", "amplitude (dB)"), "decibels"),
        ("", "no rows"),
        (bytes(range(256)) * 9, "not a text file"),
        (b"PK\x03\x04broken", "not a readable"),
        (b"1,2,3\n" * 200_001, "limit of 200000 rows"),
        (b"1" * 20_000_001, "limit of 20 MB"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_names_its_fault(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_traces_and_profiles_take_their_units(tmp_path):
    (tmp_path / "t").write_text("T (°C);t (ms)\n20,5;2\n21,5;1\n", encoding="cp1252")
    trace = inverse.read_trace(tmp_path / "t")
    assert (trace.t.tolist(), trace.signal.tolist()) == ([1e-3, 2e-3], [21.5, 20.5])
    (tmp_path / "p").write_text(
        "z (µm),k (W/mK),diffusivity (mm²/s)\n0,1.5,2\n5,,3\n10,2.5,4\n", encoding="utf-8"
    )
    with pytest.warns(UserWarning, match="missing: 3"):
        assert np.ravel(inverse.read_profile(tmp_path / "p", "conductivity")) == pytest.approx(
            [0, 1e-5, 1.5, 2.5]
        )
    assert inverse.read_profile(tmp_path / "p", "diffusivity")[1] == pytest.approx(
        [2e-6, 3e-6, 4e-6]
    )


def test_a_power_in_an_unbracketed_unit_is_no_function_of_the_column(tmp_path):
    (tmp_path / "p").write_text("z,diffusivity mm²/s\n0,2.5\n1,3.5\n", encoding="utf-8")
    assert inverse.read_profile(tmp_path / "p", "diffusivity")[1] == pytest.approx([2.5e-6, 3.5e-6])
