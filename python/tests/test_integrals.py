"""Integrals: their physics, their layout, and their agreement with the command."""

import datetime
import json
import subprocess
import sys

import numpy as np
import pytest

import wberri
from models import IRON, chern, haldane


def test_the_haldane_model_has_its_phase_diagram():
    for phase in (-np.pi / 2, 0.4 * np.pi, np.pi / 2):
        edge = 3 * np.sqrt(3) * 0.15 * abs(np.sin(phase))
        for mass in np.array([-1.8, -0.4, 0, 0.4, 1.8]) * edge:
            assert chern(haldane(mass, phase)) == pytest.approx(np.sign(phase) * (abs(mass) < edge), abs=1e-5)


def test_numbers_and_files_are_those_of_the_command(iron, tmp_path):
    flags = "--quantities ahc,dos --efermi 12:13:11 --grid 6 --temperature 300 --no-plots --out".split()
    subprocess.run([sys.executable, "-m", "wberri", "integrate", IRON, *flags, tmp_path / "command"], check=True)
    options = {"efermi": np.linspace(12, 13, 11), "grid": 6, "temperature": 300}
    result = iron.integrate(["ahc", "dos"], **options)
    result.save(tmp_path / "saved")
    iron.integrate(["ahc", "dos"], **options, out=tmp_path / "out", no_plots=True)

    table = np.loadtxt(tmp_path / "command" / "ahc.dat")
    np.testing.assert_allclose(np.column_stack([result.efermi, result["ahc"].values]), table, rtol=1e-11)
    for folder in ("saved", "out"):
        assert (tmp_path / folder / "dos.dat").read_text() == (tmp_path / "command" / "dos.dat").read_text()
    assert json.loads((tmp_path / "out" / "run.json").read_text())["mesh"] == list(result.mesh) == [6, 6, 6]


def test_nothing_is_written_without_out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = haldane()
    chern(model)
    model.tabulate(grid=4)
    assert not list(tmp_path.iterdir())
    chern(model, out="here", no_plots=True)
    assert (tmp_path / "here" / "ahc.dat").exists()


def test_spectra_are_complex_tensors_and_components_can_be_chosen():
    names = ["optical_conductivity", "optical_conductivity:xy:xx", "optical_conductivity:Im_xy", "jdos"]
    omega = np.linspace(0, 4, 9)
    result = haldane().integrate(names, efermi=[0, 0.1], grid=48, omega=omega, broadening=("lorentzian", 1e-3))
    whole, chosen, part, jdos = (result[name].values for name in names)
    assert (whole.shape, whole.dtype, jdos.shape) == ((2, 9, 3, 3), complex, (2, 9))
    np.testing.assert_allclose(chosen, whole[..., 0, [1, 0]], rtol=1e-9)
    np.testing.assert_allclose(part[..., 0], whole[..., 0, 1].imag, rtol=1e-9)
    np.testing.assert_array_equal(result["jdos"].omega, omega)
    assert result["optical_conductivity"].to("e²/h").at(0)[0, 0, 1].real == pytest.approx(1, abs=1e-3)


def test_a_tolerance_gives_error_bars_and_electrons_a_level():
    result = haldane().integrate(
        ["ahc", "cumdos"], efermi=np.linspace(-3, 0, 61), electrons=0.5, temperature=1000, tolerance=0.01,
        max_time=datetime.timedelta(minutes=1),
    )
    assert result["cumdos"].at(result.fermi_level) == pytest.approx(0.5)
    hall = result["ahc"].to("e2/h")
    assert 0 < result.relative_error <= 0.01
    assert 0 < hall.error.max() <= 0.01 * np.abs(hall.values).max()
    assert abs(hall.at(0)[2] - 1) < 0.01
    assert hall.error_at([-1, 0]).shape == (2, 3)
    np.testing.assert_allclose(hall.to("S/m").values, result["ahc"].values)


@pytest.mark.parametrize("temperature", [0, 500])
@pytest.mark.parametrize("levels", [[-2.03, -1.51, -1.5, 0.21], -np.geomspace(2.5, 0.7, 5)])
def test_uneven_levels_give_the_values_of_single_ones(levels, temperature):
    model, options = haldane(), {"grid": 24, "temperature": temperature}
    curve = model.integrate("ahc", efermi=levels, **options)["ahc"]
    singles = [model.integrate("ahc", efermi=level, **options)["ahc"].values[0] for level in levels]
    np.testing.assert_array_equal(curve.efermi, levels)
    np.testing.assert_allclose(curve.values, singles, rtol=0, atol=1e-6 * np.abs(singles).max())


def test_several_temperatures_come_in_the_order_given():
    model, options = haldane(), {"efermi": [-1, -0.7, 0], "grid": 24}
    results = model.integrate("ahc", temperature=[900, 300], **options)
    assert [result.temperature for result in results] == [900, 300]
    for result in results:
        single = model.integrate("ahc", temperature=result.temperature, **options)
        np.testing.assert_allclose(result["ahc"].values, single["ahc"].values, rtol=1e-6)


def test_single_precision_does_not_make_levels_uneven():
    levels = np.linspace(-2, 1, 31, dtype=np.float32)
    assert haldane().integrate("dos", efermi=levels, grid=12)["dos"].values.shape == (31,)


def test_every_quantity_of_the_engine_has_its_shape():
    known = wberri.quantities()
    assert (known["ahc"].shape, known["ahc"].unit, known["shc"].shape) == ((3,), "S/m", (3, 3, 3))
    assert known["optical_conductivity"].is_complex
    for quantity in [*known.values(), *wberri.quantities("tabulate").values()]:
        assert np.prod(quantity.shape) == len(quantity.components)
    assert wberri.options()["symmetry"].default == "none"
    assert "scheme" in wberri.options("load").keys() - wberri.options().keys()


def test_projections_tetrahedra_and_rough_errors_need_no_code_of_their_own():
    result = haldane().integrate(["dos", "dos@0", "dos@1"], efermi=[-2, -1.5, -1.4], grid=24, tetrahedra=True)
    np.testing.assert_allclose(result["dos@0"].values + result["dos@1"].values, result["dos"].values, rtol=1e-9)
    assert result["dos"].error is None
    assert np.all(result["dos"].rough_error < result["dos"].values)


def test_a_run_resumes_from_its_folder(tmp_path):
    options = {"efermi": 0, "grid": 12, "out": tmp_path, "resume": True, "no_plots": True}
    assert [haldane().integrate("ahc", **options).resumed for _ in range(2)] == [False, True]


def test_a_curve_is_drawn():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    curve = haldane().integrate("ahc", efermi=np.linspace(-1, 1, 5), grid=12)["ahc"].to("S/cm")
    axes = curve.plot(figure.add_subplot())
    [line] = axes.lines
    assert (line.get_label(), axes.get_ylabel()) == ("z", "ahc (S/cm)")
    np.testing.assert_array_equal(line.get_ydata(), curve.values[:, 2])


@pytest.mark.parametrize(("options", "message"), [
    ({"quantities": "ahcc"}, "ahc"),
    ({"gird": 4}, "--grid"),
    ({"Efermi": 0}, "--efermi"),
    ({"grid": (4, 4)}, "N1,N2,N3"),
    ({"grid": None}, "Give a mesh"),
    ({"efermi": float("nan")}, "--efermi"),
    ({"efermi": [1, 0]}, "above the one before"),
    ({"efermi": []}, "--efermi"),
    ({"temperature": -1}, "--temperature"),
    ({"force_symmetry": "no"}, "True or False"),
    ({"symmetry": "C4z"}, "C4z"),
    ({"symmetry": "--out"}, "--"),
    ({"scheme": "lihm"}, "wberri.load"),
    ({"resume": True}, "out="),
    ({"quantities": "spin"}, "spin matrix"),
    ({"quantities": "dos", "efermi": [0, 1, 3]}, "evenly"),
    ({"quantities": "jdos", "omega": [0, 1, 3], "broadening": "gaussian:0.1"}, "evenly"),
])
def test_bad_options_are_value_errors(options, message):
    with pytest.raises(ValueError, match=message):
        haldane().integrate(**{"quantities": "ahc", "efermi": 0, "grid": 6, **options})


def test_a_curve_refuses_what_it_does_not_hold(iron):
    result = iron.integrate("ahc", efermi=[12, 13], grid=2)
    with pytest.raises(ValueError, match="S/cm"):
        result["ahc"].to("e2/h")
    with pytest.raises(ValueError, match="outside"):
        result["ahc"].at(13.1)
    with pytest.raises(KeyError, match="holds ahc"):
        result["dos"]


def test_doubts_are_warnings_of_the_callers_line():
    with pytest.warns(wberri.EngineWarning, match="above the bands") as caught:
        result = haldane().integrate("ahc", efermi=50, grid=6)
    assert caught[0].filename == __file__
    assert result.warnings == (str(caught[0].message),)


@pytest.mark.parametrize("unit", ["uA/V^2", "\u00b5A/V²", "\u03bcA/V2"])
def test_micro_has_any_of_its_spellings(unit):
    result = haldane().integrate("shift_current", efermi=0, omega=2, broadening=("gaussian", 0.5), grid=6)
    np.testing.assert_allclose(result["shift_current"].to(unit).values, 1e6 * result["shift_current"].values)
