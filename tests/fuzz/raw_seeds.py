"""Usage: raw_seeds.py TABLE FOLDER. Writes a table of waveforms as both kinds of rawfile."""
import struct
import sys
from pathlib import Path

rows = [[float(cell) for cell in line.split(",")]
        for line in Path(sys.argv[1]).read_text().splitlines()[1:]]
points = [(time * 1e-9, near, far) for time, near, far in rows]
header = ("Title: seed\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: 3\n"
          f"No. Points: {len(points)}\nVariables:\n\t0\ttime\ttime\n\t1\tv(near)\tvoltage\n"
          "\t2\tv(far)\tvoltage\n")
folder = Path(sys.argv[2])
(folder / "binary.raw").write_bytes(
    f"{header}Binary:\n".encode() + b"".join(struct.pack("<3d", *point) for point in points))
(folder / "text.raw").write_text(f"{header}Values:\n" + "".join(
    f" {index}\t{time}\n\t{near}\n\t{far}\n\n" for index, (time, near, far) in enumerate(points)))
