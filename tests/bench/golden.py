"""One [Test Data] for the benchmark, made by ngspice from the I-V tables of a model."""
import re
import subprocess
from pathlib import Path

SUPPLIES = [3.3, 3.135, 3.465]
LOAD = "[Test Load] line\nTest_load_type Single_ended\nTd = 1n\nZo = 50\nC1_far = 10p\n"


def table(text: str, keyword: str, corner: int) -> str:
    rows = text.split(f"[{keyword}]")[1].split("[")[0]
    points = re.findall(r"^ *(\S+)V" + r" +(\S+)mA" * 3, rows, re.M)
    return ",\n+ ".join(f"{row[0]},{row[1 + corner]}e-3" for row in points)


def net(text: str, corner: int, edge: int) -> str:
    """Ku and Kd are ramps here, which is less work for ngspice than fitted ones would be."""
    name = f"{corner}{edge}"
    pad, below = f"V(near{name})", f"{SUPPLIES[corner]}-V(near{name})"
    parts = [("Pullup", f"V(k{name})", below), ("Pulldown", f"(1-V(k{name}))", pad),
             ("GND Clamp", "1", pad), ("POWER Clamp", "1", below)]
    return (f"VK{name} k{name} 0 PWL(0 {edge} 0.6n {edge} 1.2n {1 - edge})\n"
            f"CN{name} near{name} 0 2p\nCF{name} far{name} 0 10p\n"
            f"T{name} near{name} 0 far{name} 0 Z0=50 TD=1n\n"
            + "".join(f"B{i}{name} near{name} 0 I={k}*pwl({v},{table(text, keyword, corner)})\n"
                      for i, (keyword, k, v) in enumerate(parts)))


def test_data(model: Path, folder: Path) -> tuple[Path, Path, Path]:
    """Returns a copy of the file, a copy with the [Test Data], and the SPICE deck."""
    text = model.read_text()
    plain, golden, deck, out = (folder / name for name in
                                ("plain.ibs", "golden.ibs", "golden.cir", "golden.txt"))
    tables = [(edge, end) for edge in (0, 1) for end in ("near", "far")]
    probes = " ".join(f"v({end}{corner}{edge})" for edge, end in tables for corner in range(3))
    deck.write_text("bench\n" + "".join(net(text, c, e) for c in range(3) for e in (0, 1))
                    + ".options interp\n.control\nset wr_singlescale\ntran 25p 10n\n"
                    f"wrdata {out} {probes}\nquit\n.endc\n.end\n")
    subprocess.run(["ngspice", "-b", "-n", deck], check=True, capture_output=True)
    rows = [line.split() for line in out.read_text().splitlines()]
    data = "[Test Data] d\nTest_data_type Single_ended\nDriver_model io_buf\nTest_load line\n"
    for i, (edge, end) in enumerate(tables):
        data += f"[{'Falling' if edge else 'Rising'} Waveform {end}]\n"
        data += "".join(" ".join([row[0], *row[1 + 3 * i:4 + 3 * i]]) + "\n" for row in rows)
    plain.write_text(text)
    golden.write_text(text.replace("\n[End]", f"\n{data}{LOAD}[End]"))
    return plain, golden, deck
