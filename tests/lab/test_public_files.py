"""Real laboratories' files, against the answers that came with them."""

import csv

import numpy as np
import pytest

from porewater_tools import lab


def test_a_gds_export(real):
    (found,) = lab.fit_triaxial(real / "triaxial/gds-export.xlsx").specimens
    assert [found.p_e, found.q_e, found.q_f] == pytest.approx([54.4, 25.2, 60.3], abs=0.06)
    assert [found.m_bar, found.n_bar] == pytest.approx([0.10, 1.22], abs=0.005)
    assert found.fits["pore_pressure"].rms / found.p_e == pytest.approx(0.009, abs=5e-4)


def test_a_german_workbook_of_forces(real):
    report = lab.fit_triaxial(real / "triaxial/german-three-specimens.xlsx")
    # The third's last row: 327 N at 28.85 mm, on 36 by 90.8 mm that consolidation shortened by 2.26.
    area = np.pi * (0.018 * 88.54 / 90.8) ** 2 / (1 - 28.84 / 88.54)
    assert report.specimens[2].q_f == pytest.approx(0.327 / area)
    assert ["dilates" in " ".join(each.warnings) for each in report.specimens] == [True] * 3


def test_a_compression_curve_against_pysigmap(real):
    path = real / "oedometer/compression-curve.csv"
    (found,) = lab.fit_oedometer(path).specimens
    assert 0.228 <= round(found.cc, 3) <= 0.238
    assert 0.049 <= round(found.cr, 3) <= 0.054
    assert found.sigma_p_pacheco_silva < found.sigma_p < 926
    # Its yield stresses go with the steepest tangent, 0.238; the steepest increment has 0.236.
    (found,) = lab.fit_oedometer(path, curvature_at=200, virgin_range=(1585, 3171)).specimens
    assert [found.sigma_p_pacheco_silva, found.sigma_p] == pytest.approx([331, 499], rel=0.04)


def test_a_load_step_against_groundhogs_picked_points(real):
    (found,) = lab.fit_cv(real / "oedometer/load-step.csv", "9mm").specimens
    assert found.cv_log_time == pytest.approx(4.76, rel=0.02)
    # This curve bends from the start, so the straight part is a matter of choice.
    assert found.cv_root_time == pytest.approx(6.30, rel=0.15)
    assert found.cv_log_time < found.cv < found.cv_root_time


def test_hindley_mill(real):
    found = lab.fit_triaxial(real / "ags4/hindley-mill.ags").specimens
    assert [each.name[:4] for each in found] == ["WS04", "WS07", "WS08"]
    expected = [(25, 21.0), (5, 29.2), (14, 18.1)]
    np.testing.assert_allclose([(each.c, each.phi_deg) for each in found], expected, atol=1)


def test_portadown_envelopes(real):
    found = {each.name: each for each in lab.fit_triaxial(real / "ags4/portadown.ags").specimens}
    # This sample's deviators equal its effective cell pressures digit for digit: a slip in the file.
    slip = found.pop("CBH10 9.00 m")
    assert [row["q_f"] - row["sigma_3_eff_f"] for row in slip.tables["stages"]] == [0, 0, 0]
    assert "reports 16" in slip.warnings[0]
    assert len(found) == 10
    for each in found.values():
        assert each.phi_deg == pytest.approx(each.reported_phi_deg, abs=0.7)
        assert each.c == pytest.approx(each.reported_c, abs=6)


def test_portadown_compressibilities(real):
    path = real / "ags4/portadown.ags"
    found = {each.name: each for each in lab.fit_oedometer(path).specimens}
    block = path.read_text("utf-8-sig").partition('"GROUP","CONS"\n')[2].partition("\n\n")[0]
    rows = [row for row in csv.DictReader(block.splitlines()) if row["HEADING"] == "DATA"]
    assert (len(found), len(rows)) == (20, 100)
    for row in rows:
        step = found[f"{row['LOCA_ID']} {row['SAMP_TOP']} m"].tables["increments"][
            int(row["CONS_INCN"]) - 1
        ]
        # The file rounds m_v to two figures, and a test's last void ratio to two decimals.
        rounding = 0.0055 if row["CONS_INCN"] == "5" else 0.001
        allowed = 1000 * rounding / abs(step["stress_to"] - step["stress_from"])
        reported = float(row["CONS_INMV"])
        assert abs(1000 * step["mv"] - reported) < allowed + 0.06 * reported


@pytest.mark.parametrize(("name", "cycles"), [("SJT-10", 22.8), ("SJT-24", 4.8)])
@pytest.mark.parametrize("columns", [{"r_u": 5, "cycle": 6}, {"q": 1, "du": 2, "p_eff": 3}])
def test_toyoura_sand(real, name, cycles, columns):
    (found,) = lab.fit_cyclic(real / f"cyclic/{name}.npy", columns=columns).specimens
    assert [found.cycles_to_liquefaction, found.n_l] == pytest.approx([cycles] * 2, abs=0.1)
