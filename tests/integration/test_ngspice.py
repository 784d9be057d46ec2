"""An independent truth: a buffer of transistors, simulated by ngspice and written as IBIS."""
import bisect
import json
from collections import namedtuple

import pytest

from conftest import BUILD, IBISLINT, run

Corner = namedtuple("Corner", "name supply celsius gain threshold")
CORNERS = [Corner("typ", 3.3, 25, 1.0, 0.60), Corner("min", 3.0, 100, 0.85, 0.68),
           Corner("max", 3.6, 0, 1.15, 0.52)]
C_COMP = 2e-12
LENGTH = 4e-9
TIMES = [LENGTH * row / 400 for row in range(401)]
VOLTAGES = [round(-3.3 + 0.1 * row, 1) for row in range(100)]


def buffer(corner, up, down, is_open):
    """Two pre-drivers and the output pair. `up` and `down` are their inputs, high for on."""
    pullup = "" if is_open else "MP pad gp vdd vdd P W=260u L=0.5u"
    return f"""
.temp {corner.celsius}
.model N NMOS LEVEL=1 VTO={corner.threshold} KP={110e-6 * corner.gain} LAMBDA=0.05 IS=1e-30
+ CGSO=0.6n CGDO=0.15n
.model P PMOS LEVEL=1 VTO=-{corner.threshold} KP={40e-6 * corner.gain} LAMBDA=0.05 IS=1e-30
+ CGSO=0.6n CGDO=0.15n
.model ESD D IS=1e-14 RS=3
VDD vdd 0 {corner.supply}
VUP up 0 {up}
VDOWN down 0 {down}
BNOT idle 0 V={corner.supply}-V(down)
M1 gp up vdd vdd P W=30u L=0.5u
M2 gp up 0 0 N W=4u L=0.5u
M3 gn idle vdd vdd P W=8u L=0.5u
M4 gn idle 0 0 N W=10u L=0.5u
CGP gp 0 0.4p
CGN gn 0 0.3p
{pullup.replace("vdd vdd", "vdd well")}
MN pad gn 0 bulk N W=100u L=0.5u
VWELL well 0 10
VBULK bulk 0 -10
DLOW 0 pad ESD
DHIGH pad vdd ESD
CDIE pad 0 {C_COMP}
"""


def simulate(folder, netlist, analysis, probe):
    (folder / "run.cir").write_text(
        f"test\n{netlist}\n.control\n{analysis}\nwrdata out.txt {probe}\nquit\n.endc\n.end\n")
    (folder / "out.txt").unlink(missing_ok=True)
    run("ngspice", "-b", "-n", "run.cir", cwd=folder)
    return [tuple(map(float, line.split())) for line in (folder / "out.txt").open()]


def at(points, x):
    after = min(max(bisect.bisect_left(points, (x,)), 1), len(points) - 1)
    (x0, y0), (x1, y1) = points[after - 1], points[after]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def currents(folder, corner, up, down, is_open):
    netlist = buffer(corner, up * corner.supply, down * corner.supply, is_open) + "VPAD pad 0 0"
    return simulate(folder, netlist, "dc VPAD -3.7 7.3 0.01", "-i(VPAD)")


def i_v_tables(folder, corner, is_open):
    """Each table as (voltage, current) rows, on its own axis."""
    off, low, high = (currents(folder, corner, *state, is_open)
                      for state in [(0, 0), (0, 1), (1, 0)])
    middle = corner.supply / 2
    return {
        "Pulldown": [(v, at(low, v) - at(off, v)) for v in VOLTAGES],
        "Pullup": [(v, at(high, corner.supply - v) - at(off, corner.supply - v)) for v in VOLTAGES],
        "GND Clamp": [(v, at(off, v) * (v < middle)) for v in VOLTAGES],
        "POWER Clamp": [(v, at(off, corner.supply - v) * (v < middle)) for v in VOLTAGES]}


def load(ohm, volts):
    return f"RFIX pad fix {ohm}\nVFIX fix 0 {volts}\n"


def transistor_edge(folder, corner, rising, ohm, volts, is_open):
    on, off = (f"PWL(0 {a} 0.1n {a} 0.2n {b})" for a, b in [(0, corner.supply), (corner.supply, 0)])
    netlist = buffer(corner, *((on, off) if rising else (off, on)), is_open) + load(ohm, volts)
    points = simulate(folder, netlist, f"tran 2p {LENGTH}", "v(pad)")
    return [(time, at(points, time)) for time in TIMES]


def swing(wave):
    return wave[-1][1] - wave[0][1]


def crossing(wave, share):
    shares = [((v - wave[0][1]) / swing(wave), time) for time, v in wave]
    after = next(row for row, (reached, _) in enumerate(shares) if reached >= share)
    return at(shares[after - 1:after + 1], share)


def table_text(columns):
    return "".join(f"{rows[0][0]:.5g} " + " ".join(f"{row[1]:.6e}" for row in rows) + "\n"
                   for rows in zip(*columns))


class Model:
    def __init__(self, folder, is_open):
        self.folder, self.is_open = folder, is_open
        self.fixtures = [1] if is_open else [0, 1]  # times the supply
        self.tables = [i_v_tables(folder, corner, is_open) for corner in CORNERS]
        self.waves = {(rising, rail): [
            transistor_edge(folder, c, rising, 50, rail * c.supply, is_open) for c in CORNERS]
            for rising in (True, False) for rail in self.fixtures}
        self.path = folder / "spice.ibs"
        self.path.write_text(self.text())

    def text(self, delay=0):
        text = ("[IBIS Ver] 5.1\n[File Name] spice.ibs\n[File Rev] 1\n[Component] SPICE\n"
                "[Manufacturer] None\n[Package]\nR_pkg 0.1 NA NA\nL_pkg 2n NA NA\nC_pkg 1p NA NA\n"
                "[Pin] signal_name model_name\n1 A out\n[Model] out\n"
                f"Model_type {'Open_drain' if self.is_open else '3-state'}\n"
                f"Vmeas = 1.5\nRref = 500\nVref = 3\nC_comp {C_COMP} NA NA\n"
                "[Temperature Range] 25 100 0\n[Voltage Range] 3.3 3.0 3.6\n")
        for name in self.tables[0]:
            if name != "Pullup" or not self.is_open:
                text += f"[{name}]\n" + table_text([tables[name] for tables in self.tables])
        text += "[Ramp]\n"
        for name, key in [("dV/dt_r", (True, self.fixtures[0])), ("dV/dt_f", (False, 1))]:
            text += name + "".join(
                f" {0.6 * abs(swing(w)):.4g}/{crossing(w, .8) - crossing(w, .2):.4g}"
                for w in self.waves[key]) + "\n"
        for (rising, rail), columns in self.waves.items():
            late = delay if rising and rail else 0
            text += (f"[{'Rising' if rising else 'Falling'} Waveform]\nR_fixture = 50\n"
                     f"V_fixture = {3.3 * rail}\nV_fixture_min = {3.0 * rail}\n"
                     f"V_fixture_max = {3.6 * rail}\n"
                     + table_text([[(t + late * (t > 0), v) for t, v in c] for c in columns]))
        return text + "[End]\n"

    def behavioural_edge(self, index, rising, ohm, volts):
        """What a simulator makes of the IBIS file, given the Ku and Kd that ibislint solves."""
        corner = CORNERS[index]
        solved = run(BUILD / "print_coefficients", self.path, "rising" if rising else "falling",
                     corner.name).stdout.splitlines()
        netlist = load(ohm, volts) + f"CDIE pad 0 {C_COMP}\n"
        for column, node in [(1, "ku"), (2, "kd")]:
            points = "\n+ ".join(f"{row.split()[0]} {row.split()[column]}" for row in solved)
            netlist += f"V{node} {node} 0 PWL({points})\n"
        from_supply = f"{corner.supply}-V(pad)"
        for number, (name, factor, axis) in enumerate([
                ("Pullup", "V(ku)", from_supply), ("Pulldown", "V(kd)", "V(pad)"),
                ("GND Clamp", 1, "V(pad)"), ("POWER Clamp", 1, from_supply)]):
            points = ",\n+ ".join(f"{v},{current:.6e}" for v, current in self.tables[index][name])
            netlist += f"B{number} pad 0 I={factor}*pwl({axis},{points})\n"
        return simulate(self.folder, netlist, f"tran 2p {LENGTH}", "v(pad)")


@pytest.fixture(scope="module", params=["push-pull", "open-drain"])
def model(request, tmp_path_factory):
    return Model(tmp_path_factory.mktemp("spice"), request.param == "open-drain")


def findings(path):
    report = json.loads(run(IBISLINT, "--format", "json", path).stdout)
    return report["files"][0]["diagnostics"]


def worst_error(simulated, wave):
    return max(abs(at(simulated, time) - v) for time, v in wave) / abs(swing(wave))


def test_the_simulated_buffer_is_clean(model):
    found = findings(model.path)
    assert [f["message"] for f in found
            if f["severity"] != "note" or f["rule"].startswith(("dc/", "value/", "wave/"))] == []


def test_our_coefficients_give_back_the_waveforms(model):
    for (rising, rail), columns in model.waves.items():
        for index, wave in enumerate(columns):
            simulated = model.behavioural_edge(index, rising, 50, rail * CORNERS[index].supply)
            assert worst_error(simulated, wave) < 0.02, (rising, rail, CORNERS[index].name)


def test_they_predict_a_load_that_is_not_in_the_file(model):
    volts = 3.3 if model.is_open else 1.65
    for rising in True, False:
        wave = transistor_edge(model.folder, CORNERS[0], rising, 75, volts, model.is_open)
        assert worst_error(model.behavioural_edge(0, rising, 75, volts), wave) < 0.1


def test_a_delayed_table_is_found_with_its_delay(tmp_path):
    model = Model(tmp_path, False)
    model.path.write_text(model.text(delay=1.5e-9))
    [finding] = [f for f in findings(model.path) if f["severity"] != "note"]
    assert finding["rule"] == "wave/misaligned"
    assert finding["values"]["shift_s"] == pytest.approx(1.5e-9, rel=0.01), finding
