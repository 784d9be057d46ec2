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
        netlist = self.behavioural_driver(index, rising) + load(ohm, volts)
        return simulate(self.folder, netlist, f"tran 2p {LENGTH}", "v(pad)")

    def behavioural_driver(self, index, rising):
        """What a simulator makes of the IBIS file, given the Ku and Kd that ibislint solves."""
        corner = CORNERS[index]
        solved = run(BUILD / "print_coefficients", self.path, "rising" if rising else "falling",
                     corner.name).stdout.splitlines()
        netlist = f"CDIE pad 0 {C_COMP}\n"
        for column, node in [(1, "ku"), (2, "kd")]:
            points = "\n+ ".join(f"{row.split()[0]} {row.split()[column]}" for row in solved)
            netlist += f"V{node} {node} 0 PWL({points})\n"
        from_supply = f"{corner.supply}-V(pad)"
        for number, (name, factor, axis) in enumerate([
                ("Pullup", "V(ku)", from_supply), ("Pulldown", "V(kd)", "V(pad)"),
                ("GND Clamp", 1, "V(pad)"), ("POWER Clamp", 1, from_supply)]):
            points = ",\n+ ".join(f"{v},{current:.6e}" for v, current in self.tables[index][name])
            netlist += f"B{number} pad 0 I={factor}*pwl({axis},{points})\n"
        return netlist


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


EVERY_PART = """
C1 pad 0 1p\nRS1 pad a 10\nLS1 a start 2n\nC2 start 0 1p\nRP1 start one 330\nRP2 start two 470
T1 start 0 end 0 Z0=60 TD=0.8n\nRP3 end one 150\nRP4 end two 400\nC3 end 0 1.5p\nLS2 end b 3n
RS2 b far 15\nC4 far 0 2p\nV1 one 0 3.3\nV2 two 0 0.3
"""
EVERY_WORD = ("C1_near=1p Rs_near=10 Ls_near=2n C2_near=1p Rp1_near=330 Rp2_near=470 Td=0.8n Zo=60 "
              "Rp1_far=150 Rp2_far=400 C2_far=1.5p Ls_far=3n Rs_far=15 C1_far=2p V_term1=3.3 "
              "V_term2=0.3")


def correlate(folder, path, netlist, corner, words, form="binary", status=0):
    """The figures of both ends, for a run that ngspice writes itself."""
    (folder / "run.cir").write_text(f"test\n{netlist}\n.control\nset filetype={form}\n"
                                    "tran 2p 16n\nwrite run.raw v(pad) v(far)\nquit\n.endc\n.end\n")
    run("ngspice", "-b", "-n", "run.cir", cwd=folder)
    (folder / "runs.csv").write_text(
        f"model,corner,load,file,near,far\nout,{corner},{words},run.raw,pad,far\n")
    report = run(IBISLINT, "--format=json", "--select=golden", "--fail-on=warning", "--correlate",
                 folder / "runs.csv", path, status=status).stdout
    return json.loads(report)["files"][0]["correlation"][0]["tables"]


def assert_within_one_per_cent(tables):
    assert len(tables) >= 2
    for table in tables:
        assert table["peak_error_v"] < 0.01 * table["swing_v"], table
        assert abs(table["delay_error_s"] or 0) < 0.01 * table["edge_time_s"], table


def test_ngspice_replays_the_tables_as_we_do(model):
    for index, corner in enumerate(CORNERS):
        for rising in True, False:
            netlist = model.behavioural_driver(index, rising) + EVERY_PART
            assert_within_one_per_cent(
                correlate(model.folder, model.path, netlist, corner.name, EVERY_WORD))


def test_ngspice_replays_a_ramp_into_a_clamp_as_we_do(tmp_path):
    """The pullup saturates at 40 mA, and the receiver clamps the overshoot at 2.3 V."""
    (tmp_path / "a.ibs").write_text(
        "[IBIS Ver] 5.1\n[Model] out\nModel_type Output\nC_comp 2p NA NA\n"
        "[Voltage Range] 2 NA NA\n[Pulldown]\n-2 -0.1 NA NA\n4 0.2 NA NA\n"
        "[Pullup]\n-2 0.2 NA NA\n0.4 -0.04 NA NA\n4 -0.04 NA NA\n"
        "[Ramp]\ndV/dt_r 1/0.6n NA NA\ndV/dt_f 1/0.3n NA NA\n"
        "[Model] in\nModel_type Input\nC_comp 3p NA NA\n[Voltage Range] 2 NA NA\n"
        "[POWER Clamp]\n-1.3 0.2 NA NA\n-0.3 0 NA NA\n0 0 NA NA\n[End]\n")
    netlist = ("VK k 0 PWL(0 0 1n 0 2n 1 8n 1 8.5n 0)\nCD pad 0 2p\nCR far 0 3p\n"
               "BD pad 0 I=(1-V(k))*V(pad)/20-V(k)*min(0.04,(2-V(pad))/10)\n"
               "BR far 0 I=max(0,V(far)-2.3)/5\nT1 pad 0 far 0 Z0=50 TD=1n\n")
    tables = correlate(tmp_path, tmp_path / "a.ibs", netlist, "typ",
                       "Td=1n Zo=50 Receiver_model=in", "ascii")
    assert len(tables) == 4
    assert_within_one_per_cent(tables)


def test_the_transistors_agree_with_their_model_and_not_with_another_load(model):
    pulse = "PWL(0 {0} 1n {0} 1.1n {1} 8n {1} 8.1n {0})"
    netlist = buffer(CORNERS[0], pulse.format(0, 3.3), pulse.format(3.3, 0), model.is_open)
    correlate(model.folder, model.path, netlist + EVERY_PART, "typ", EVERY_WORD)
    correlate(model.folder, model.path, netlist + EVERY_PART, "typ",
              EVERY_WORD.replace("Td=0.8n", "Td=1.2n"), status=1)


def test_a_delayed_table_is_found_with_its_delay(tmp_path):
    model = Model(tmp_path, False)
    model.path.write_text(model.text(delay=1.5e-9))
    [finding] = [f for f in findings(model.path) if f["severity"] != "note"]
    assert finding["rule"] == "wave/misaligned"
    assert finding["values"]["shift_s"] == pytest.approx(1.5e-9, rel=0.01), finding
