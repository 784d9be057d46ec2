"""Inputs that are large in one way each, to show that the cost grows in proportion."""
import random
import zipfile
from collections.abc import Callable
from pathlib import Path

PACKAGE = "[Manufacturer] None\n[Package]\nR_pkg 0.1 NA NA\nL_pkg 2nH NA NA\nC_pkg 0.5pF NA NA\n"


def header(path: Path) -> str:
    return f"[IBIS Ver] 7.0\n[File Name] {path.name}\n[File Rev] 1.0\n"


def component(pins: str) -> str:
    return f"[Component] PART\n{PACKAGE}[Pin] signal_name model_name\n{pins}"


def model(index: int) -> str:
    return (f"[Model] m{index}\nModel_type Input\nVinl = 0.6\nVinh = 1.4\n"
            f"C_comp {1 + index / 1e6}pF NA NA\n[Voltage Range] 2 NA NA\n")


def package_model(pins: int, between: str = "") -> str:
    rows = "".join(f"[Row] P{i:04x}\n{{own}}{' {mutual}' * (i + 1 < pins)}\n"
                   for i in range(pins))
    matrices = [("Inductance", "2n", "0.2n"), ("Capacitance", "0.5p", "-0.05p")]
    return ("[Define Package Model] BIG\n[Manufacturer] None\n[OEM] None\n[Description] Large\n"
            f"[Number Of Pins] {pins}\n[Pin Numbers]\n"
            + "".join(f"P{i:04x}\n" for i in range(pins)) + between + "[Model Data]\n"
            + "".join(f"[{kind} Matrix] Banded_matrix\n[Bandwidth] 1\n"
                      + rows.format(own=own, mutual=mutual) for kind, own, mutual in matrices)
            + "[End Model Data]\n[End Package Model]\n")


def touchstone(path: Path, megabytes: int) -> Path:
    """Writes a 4-port file of about that size, and returns the file that refers to it."""
    values = random.Random(1)
    points = ["\n ".join(" ".join(f"{values.uniform(-1, 1):.9e}" for _ in range(8))
                         for _ in range(4)) for _ in range(1000)]
    count = megabytes * 10**6 // len(points[0])
    path.write_text("# Hz S RI R 50\n" + "".join(f"{i} {points[i % 1000]}\n" for i in range(count)))
    referrer = path.with_suffix(".ims")
    referrer.write_text(
        header(referrer) + f"[Interconnect Model Set] set\n[Interconnect Model] one\n"
        f"File_TS {path.name}\nNumber_of_terminals = 5\n1 Pin_I/O pin_name 1\n"
        "2 Buffer_I/O pin_name 1\n3 Pin_I/O pin_name 2\n4 Buffer_I/O pin_name 2\n5 A_gnd\n"
        "[End Interconnect Model]\n[End Interconnect Model Set]\n[End]\n")
    return referrer


def models(path: Path, count: int) -> None:
    pins = "".join(f"{i} S{i} m{i}\n" for i in range(count))
    path.write_text(header(path) + component(pins) + "".join(map(model, range(count))) + "[End]\n")


def selector_entries(path: Path, count: int) -> None:
    entries = "".join(f"m{i} setting {i}\n" for i in range(count))
    path.write_text(header(path) + component("1 S all\n") + "[Model Selector] all\n" + entries
                    + "".join(map(model, range(count))) + "[End]\n")


def merged_pins(path: Path, count: int) -> None:
    pins = "".join(f"P{i:04x} V{i} GND\nQ{i:04x} V{i} GND\n" for i in range(count))
    mapping = "".join(f"P{i:04x} V{i} NC\nQ{i:04x} V{i} NC\n" for i in range(count))
    merges = "".join(f"[Merged Pins] P{i:04x}\nQ{i:04x}\n" for i in range(count))
    path.write_text(header(path) + component("1 S m0\n" + pins) + "[Package Model] BIG\n"
                    + "[Pin Mapping] pulldown_ref pullup_ref\n1 V0 NC\n" + mapping + model(0)
                    + package_model(count, merges) + "[End]\n")


def matrix_rows(path: Path, count: int) -> None:
    path.write_text(header(path) + package_model(count) + "[End]\n")


def ami_parameters(path: Path, count: int) -> None:
    flags = "".join(f"({name} (Usage Info) (Type Boolean) (Value True))\n"
                    for name in ("Init_Returns_Impulse", "GetWave_Exists"))
    own = "".join(f"(p{i} (Usage In) (Type Float) (Range 1 0 2))\n" for i in range(count))
    path.write_text('(big (Reserved_Parameters\n(AMI_Version (Usage Info) (Type String) '
                    f'(Value "7.0"))\n{flags})\n(Model_Specific\n{own}))\n')


def zip_members(path: Path, count: int) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for i in range(count):
            name = Path(f"part{i}.ibs")
            archive.writestr(str(name), header(name) + component("1 S m0\n") + model(0) + "[End]\n")


def driver(name: str, more: str = "") -> str:
    return (f"[Model] {name}\nModel_type Output\nVmeas = 1\nC_comp 1pF NA NA\n"
            "[Voltage Range] 2 NA NA\n[Pulldown]\n-2 -40m NA NA\n4 80m NA NA\n"
            "[Pullup]\n-2 40m NA NA\n4 -80m NA NA\n"
            f"[Ramp]\ndV/dt_r 0.6/0.6n NA NA\ndV/dt_f 0.6/0.6n NA NA\n{more}")


def waivers(path: Path, count: int) -> None:
    """Each pin's undefined model has two waivers: one on its line, and one for the whole file."""
    pins = "".join(f"| ibislint: ignore-file pin\n{i} S{i} none{i} | ibislint: ignore pin\n"
                   for i in range(count))
    path.write_text(header(path) + component(pins) + "[End]\n")


def findings_everywhere(path: Path, count: int) -> None:
    """Each pin has a negative resistance, and each model has no thresholds."""
    pins = "".join(f"{i} S{i} m{i} -1 1n 1p\n" for i in range(count))
    text = header(path) + component(pins) + "".join(map(model, range(count))) + "[End]\n"
    path.write_text(text.replace("model_name", "model_name R_pin L_pin C_pin")
                    .replace("Vinl = 0.6\nVinh = 1.4\n", ""))


def waveforms(path: Path, count: int) -> None:
    """All in one model, and each into another resistance. IBIS allows 100."""
    loads = (50 + i / 10 for i in range(count))
    tables = "".join(f"[Rising Waveform]\nR_fixture = {ohm}\nV_fixture = 0\n0 0 NA NA\n"
                     + "".join(f"{t}n {2 * ohm / (50 + ohm):.4f} NA NA\n" for t in (1, 2))
                     for ohm in loads)
    path.write_text(header(path) + component("1 S m\n") + driver("m", tables) + "[End]\n")


def submodels(path: Path, count: int) -> None:
    """All in one model, and each with rows at other voltages."""
    added = "".join(f"s{i} All\n" for i in range(count))
    clamps = "".join(f"[Submodel] s{i}\nSubmodel_type Dynamic_clamp\n[GND Clamp]\n-2 -1u NA NA\n"
                     + "".join(f"{row / 10 + i / 1e6:.6f} 0 NA NA\n" for row in range(41))
                     for i in range(count))
    path.write_text(header(path) + component("1 S m\n") + driver("m", f"[Add Submodel]\n{added}")
                    + clamps + "[End]\n")


def files_sharing_a_package(folder: Path, count: int) -> None:
    folder.mkdir()
    package = folder / "p.pkg"
    package.write_text(header(package) + package_model(2) + "[End]\n")
    for path in (folder / f"part{i}.ibs" for i in range(count)):
        path.write_text(header(path) + component("P0000 A m0\nP0001 B m0\n")
                        + "[Package Model] BIG\n" + model(0) + "[End]\n")


def boards_sharing_a_faulty_part(folder: Path, count: int) -> None:
    """The part has as many models as there are boards, and each model has a finding."""
    folder.mkdir()
    part = folder / "part.ibs"
    models(part, count)
    part.write_text(part.read_text().replace("pF NA NA\n[Voltage", "F NA NA\n[Voltage"))
    for path in (folder / f"board{i}.ebd" for i in range(count)):
        path.write_text(header(path) + "[Begin Board Description] B\n[Manufacturer] None\n"
                        "[Number Of Pins] 1\n[Pin List] signal_name\n1 A\n[Path Description] A\n"
                        "Pin 1\nLen = 0 R = 22 /\nNode u1.1\n[Reference Designator Map]\n"
                        "u1 part.ibs PART\n[End Board Description]\n[End]\n")


def subcircuits(path: Path, count: int, prefix: str = "net") -> None:
    netlist = path.with_suffix(".iss")
    netlist.write_text("".join(f".subckt {prefix}_{i:06} a b\nR1 a b 1\n.ends\n"
                               for i in range(count)))
    uses = "".join(f"[Interconnect Model] m{i}\nFile_IBIS-ISS {netlist.name} net_{i:06}\n"
                   f"Number_of_terminals = 2\n1 Pin_I/O pin_name {i}\n2 Buffer_I/O pin_name {i}\n"
                   "[End Interconnect Model]\n" for i in range(count))
    path.write_text(header(path) + "[Interconnect Model Set] s\n" + uses
                    + "[End Interconnect Model Set]\n[End]\n")


def misnamed_subcircuits(path: Path, count: int) -> None:
    subcircuits(path, count, "pkg")


# The writer, the file's extension, and the smaller of the two counts.
SHAPES: list[tuple[Callable[[Path, int], None], str, int]] = [
    (models, "ibs", 5000),
    (selector_entries, "ibs", 5000),
    (merged_pins, "ibs", 3000),
    (matrix_rows, "pkg", 6000),
    (ami_parameters, "ami", 10000),
    (zip_members, "zip", 1000),
    (waivers, "ibs", 2000),
    (findings_everywhere, "ibs", 3000),
    (waveforms, "ibs", 1000),
    (submodels, "ibs", 10),
    (files_sharing_a_package, "folder", 500),
    (boards_sharing_a_faulty_part, "folder", 300),
    (subcircuits, "ims", 3000),
    (misnamed_subcircuits, "ims", 2000),
]
