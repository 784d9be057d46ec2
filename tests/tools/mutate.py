"""Makes small wrong changes to the code, one at a time, and lists those that no test notices."""
import argparse
import os
import random
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import Queue
from typing import NamedTuple

FOLDERS = ["rules", "checker/model", "checker/physics", "checker/readers", "checker/simulation",
           "checker/golden", "checker/release", "checker/engine"]
OPPOSITES = {"&&": "||", "||": "&&", "<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "!=",
             "!=": "==", "fmin": "fmax", "fmax": "fmin"}
OPERATOR = re.compile(r"(?<= )(&&|\|\||[<>]=?|[=!]=)(?=\s)|\b(fmin|fmax)\b")
NUMBER = r"(\d+\.?\d*(?:e-?\d+)?)"
CONSTANT = re.compile(rf"const double \w+ =\s+-?{NUMBER}|\b[A-Z_]{{4,}} = {NUMBER}(?=[,\s]+[^<\s])")
NOT_CODE = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
PATIENCE = 10  # a suite that takes this many times its usual time is in an endless loop
MAX_KILOBYTES = 4_000_000


class Change(NamedTuple):
    path: Path
    start: int
    old: str
    new: str

    def applied_to(self, text: str) -> str:
        return text[:self.start] + self.new + text[self.start + len(self.old):]

    def kind(self) -> str:
        if self.old not in OPPOSITES:
            return "constant doubled"
        return " and ".join(sorted((self.old, self.new)))

    def describe(self) -> str:
        text = self.path.read_text()
        line = text.count("\n", 0, self.start)
        changed = self.applied_to(text).splitlines()[line].strip()
        return f"{self.path}:{line + 1}: {self.old} became {self.new}: {changed}"


def changes_in(path: Path) -> Iterator[Change]:
    code = NOT_CODE.sub(lambda found: " " * len(found[0]), path.read_text())
    for found in OPERATOR.finditer(code):
        yield Change(path, found.start(), found[0], OPPOSITES[found[0]])
    for found in CONSTANT.finditer(code):
        old = found[1] or found[2]
        if float(old):
            yield Change(path, found.end() - len(old), old, f"(2 * {old})")


class Copy:
    """A built copy of the project, in which one change at a time is tried."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def run(self, command: str, seconds: float | None = None) -> bool:
        environment = {**os.environ, "IBISLINT": str(self.root / "build/ibislint"), "MAKEFLAGS": ""}
        with subprocess.Popen(f"ulimit -v {MAX_KILOBYTES}; {command}", shell=True, cwd=self.root,
                              env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                              start_new_session=True) as child:
            try:
                return child.wait(seconds) == 0
            except subprocess.TimeoutExpired:
                os.killpg(child.pid, signal.SIGKILL)
                return False

    def time_suites(self) -> dict[str, float]:
        suites = [f"build/tests/{path.stem}" for path in self.root.glob("tests/unit/*_test.c")]
        if not self.run(f"make -j{os.cpu_count()} all {' '.join(suites)}"):
            raise SystemExit("the project does not build")
        seconds = {}
        for suite in suites:
            start = time.perf_counter()
            if not self.run(suite):
                raise SystemExit(f"{suite} fails without any change")
            seconds[suite] = time.perf_counter() - start
        return seconds

    def is_noticed(self, change: Change, seconds: dict[str, float], hits: Counter[str]) -> bool:
        """The suites that have noticed most for their time run first."""
        source = self.root / change.path
        original = source.read_text()
        source.write_text(change.applied_to(original))
        try:
            if not self.run("make all"):
                raise SystemExit(f"this change does not build: {change.describe()}")
            for suite in sorted(seconds, key=lambda name: seconds[name] / (1 + hits[name])):
                if not self.run(f"make {suite} && {suite}", PATIENCE * (seconds[suite] + 1)):
                    hits[suite] += 1
                    return True
            return False
        finally:
            source.write_text(original)


def try_all(sample: list[Change], scratch: Path) -> list[Change]:
    first = Copy(scratch / "0")
    shutil.copytree(".", first.root, ignore=shutil.ignore_patterns("build", ".git"))
    seconds = first.time_suites()
    hits: Counter[str] = Counter()
    idle: Queue[Copy] = Queue()
    idle.put(first)
    for number in range(1, os.cpu_count() or 1):
        idle.put(Copy(shutil.copytree(first.root, scratch / str(number))))

    def survives(change: Change) -> bool:
        copy = idle.get()
        try:
            if copy.is_noticed(change, seconds, hits):
                return False
        finally:
            idle.put(copy)
        print(change.describe(), flush=True)
        return True

    with ThreadPoolExecutor(idle.qsize()) as pool:
        return [change for change, lives in zip(sample, pool.map(survives, sample)) if lives]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, required=True)
    parser.add_argument("files", type=Path, nargs="*", help=f"instead of {', '.join(FOLDERS)}")
    options = parser.parse_args()
    files = options.files or [path for folder in FOLDERS for path in Path(folder).rglob("*.c")]
    changes = [change for path in sorted(files) for change in changes_in(path)]
    sample = sorted(random.Random(options.seed).sample(changes, min(options.count, len(changes))))
    with tempfile.TemporaryDirectory() as scratch:
        survivors = try_all(sample, Path(scratch))
    missed = Counter(change.kind() for change in survivors)
    for kind, count in sorted(Counter(change.kind() for change in sample).items()):
        print(f"{kind}: noticed {count - missed[kind]} of {count}")
    print(f"noticed {len(sample) - len(survivors)} of {len(sample)} changes, "
          f"drawn from {len(changes)} with seed {options.seed}")


if __name__ == "__main__":
    main()
