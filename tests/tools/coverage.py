"""Sums up gcov's line counts for the product's own source. Usage: coverage.py BUILD_FOLDER"""
import json
import subprocess
import sys
from pathlib import Path

MIN_PERCENT = 90
PARTS = ("grammar", "checker", "rules")


def lines_run(build: Path) -> dict[tuple[str, int], bool]:
    """For each (file, line) that has code, whether it ran."""
    notes = [str(path) for path in build.rglob("*.gcno")]
    output = subprocess.run(["gcov", "--json-format", "--stdout", *notes], check=True,
                            capture_output=True, text=True).stdout
    ran: dict[tuple[str, int], bool] = {}
    for report in output.splitlines():
        for file in json.loads(report)["files"]:
            for line in file["lines"]:
                key = (file["file"].removeprefix("./"), line["line_number"])
                ran[key] = ran.get(key, False) or line["count"] > 0
    return ran


def main() -> int:
    ran = lines_run(Path(sys.argv[1]))
    passed = True
    for part in PARTS:
        lines = [did_run for (file, _), did_run in ran.items() if file.startswith(part + "/")]
        percent = 100 * sum(lines) / len(lines)
        print(f"{part + '/':9} {percent:5.1f}% of {len(lines)} lines")
        passed &= percent >= MIN_PERCENT
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
