"""Measures speed and memory as ratios, on inputs that it generates or that it is given."""
import argparse
import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path

from golden import test_data
from shapes import SHAPES, touchstone

Command = list[str]
FOLDER_MEGABYTES = [10, 5, 5, 2, 2, 2] * 2 + [1] * 48


def run_once(command: Command) -> float:
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=silence)
    _, status = os.waitpid(child, 0)
    seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise SystemExit(f"{' '.join(command)} did not complete")
    return seconds


def peak_bytes(command: Command) -> int:
    """Uses GNU time, because a child of this script would inherit the script's own peak."""
    timed = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL,
                           stderr=subprocess.PIPE)
    return 1024 * int(timed.stderr.split()[-1])


def compare(first: Command, second: Command, runs: int = 15) -> list[float]:
    """Returns median times. The commands alternate, so that other load affects both equally."""
    pairs = [(run_once(first), run_once(second)) for _ in range(runs + 1)][1:]
    return [statistics.median(times) for times in zip(*pairs)]


def show(work: str, ratio: float, target: str, figures: str) -> None:
    print(f"{work:66} {ratio:6.2f}   {target:14} {figures}", flush=True)


def show_times(work: str, costs: list[float], target: str) -> None:
    one, other = (1000 * cost for cost in costs)
    show(work, one / other, target, f"{one:.1f} ms / {other:.1f} ms")


def show_sizes(work: str, one: float, other: float, target: str) -> None:
    show(work, one / other, target, f"{one / 1e6:.0f} MB / {other / 1e6:.0f} MB")


class Bench:
    def __init__(self, build: Path) -> None:
        self.build = build

    def check(self, path: Path, jobs: int = 1) -> Command:
        return [str(self.build / "ibislint"), "--no-config", "--format=json", f"-j{jobs}",
                str(path)]

    def generate(self, kind: str, size: int, name: str = "") -> Path:
        path = self.build / "bench" / (name or f"{kind}{size}.ibs")
        path.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([self.build / "generate", kind, path, str(size)], check=True)
        return path

    def generate_folder(self) -> Path:
        for index, size in enumerate(FOLDER_MEGABYTES):
            self.generate("tables", size, f"folder/part{index}.ibs")
        return self.build / "bench" / "folder"

    def against_md5sum(self, path: Path, target: str, runs: int = 15) -> None:
        costs = compare(self.check(path), ["md5sum", str(path)], runs)
        show_times(f"{path.name}: time / md5sum", costs, target)

    def touchstone(self) -> None:
        data = self.build / "bench" / "large.s4p"
        referrer = touchstone(data, 100)
        costs = compare(self.check(referrer), ["md5sum", str(data)])
        show_times(f"{data.name}: time / md5sum", costs, "at most 2")
        show_sizes(f"{data.name}: peak memory / size", peak_bytes(self.check(referrer)),
                   data.stat().st_size, "at most 0.2")

    def memory(self, path: Path) -> None:
        show_sizes(f"{path.name}: peak memory / size", peak_bytes(self.check(path)),
                   path.stat().st_size, "at most 0.8")

    def scaling(self, large: Path, small: Path) -> None:
        costs = compare(self.check(large), self.check(small))
        show_times(f"{large.name} / {small.name}: time", costs, "at most 13")
        show_sizes(f"{large.name} / {small.name}: peak memory", peak_bytes(self.check(large)),
                   peak_bytes(self.check(small)), "at most 13")

    def shapes(self) -> None:
        for write, extension, count in SHAPES:
            large, small = (self.build / "bench" / f"{write.__name__}{each}.{extension}"
                            for each in (10 * count, count))
            write(large, 10 * count)
            write(small, count)
            self.scaling(large, small)

    def zip(self, path: Path) -> None:
        packed = self.build / "bench" / "packed.zip"
        subprocess.run(["zip", "-qj", packed, path], check=True)
        in_zip, unpacked = compare(self.check(packed), self.check(path))
        tested = compare(["unzip", "-qt", str(packed)], ["/bin/true"])[0]
        show_times(f"{path.name}: time added by a zip / unzip -t",
                   [in_zip - unpacked, tested], "at most 1")

    def against(self, path: Path) -> None:
        earlier = shutil.copy(path, self.build / "bench" / "earlier.ibs")
        costs = compare([*self.check(path), f"--against={earlier}"], self.check(path))
        show_times(f"{path.name}: time with --against / without", costs, "at most 3")

    def test_data(self) -> None:
        """The time that one [Test Data] adds, and that ngspice takes for the same six edges."""
        folder = self.build / "bench"
        plain, golden, deck = test_data(Path("corpus/clean/cmos.ibs"), folder)
        with_data, without = compare(self.check(golden), self.check(plain), 100)
        spice = compare(["ngspice", "-b", "-n", "-o", str(folder / "log"), str(deck)],
                        ["/bin/true"], 5)[0]
        show_times("one [Test Data]: time added / ngspice's", [with_data - without, spice],
                   "under 10 ms")

    def threads(self, folder: Path) -> None:
        one, two = self.check(folder, 1), self.check(folder, 2)
        if len({subprocess.run(command, capture_output=True).stdout for command in (one, two)}) > 1:
            raise SystemExit("the output depends on the number of threads")
        show_times(f"{folder.name}/: time with -j1 / -j2", compare(one, two), "at least 1.6")

    def start_up(self, path: Path) -> None:
        show_times("a 100-line file: time / true", compare(self.check(path), ["/bin/true"], 500),
                   "at most 3")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--tables", type=Path, nargs=2, metavar=("100MB", "10MB"))
    parser.add_argument("--pins", type=Path, nargs=2, metavar=("500000", "50000"))
    parser.add_argument("--vendor", type=Path, help="a real file, to time against md5sum")
    parser.add_argument("--folder", type=Path, help="a folder, to check with one and two threads")
    options = parser.parse_args()
    bench = Bench(options.build)
    tables = options.tables or [bench.generate("tables", size) for size in (100, 10)]
    pins = options.pins or [bench.generate("pins", size) for size in (500000, 50000)]
    folder = options.folder or bench.generate_folder()
    (options.build / "bench").mkdir(exist_ok=True)
    os.sync()

    print(f"{'work':66} {'ratio':>6}   {'target':14} medians")
    bench.against_md5sum(tables[0], "at most 1")
    if options.vendor:
        # Fifteen short runs could all fall into one period of high load on the host.
        bench.against_md5sum(options.vendor, "at most 2", 200)
    bench.memory(tables[0])
    bench.scaling(tables[0], tables[1])
    bench.scaling(pins[0], pins[1])
    bench.touchstone()
    bench.shapes()
    bench.zip(options.vendor or tables[1])
    bench.against(tables[0])
    bench.test_data()
    bench.threads(folder)
    bench.start_up(Path("corpus/faulty/series.ibs"))
    shutil.rmtree(options.build / "bench", ignore_errors=True)


if __name__ == "__main__":
    main()
