"""Puts the page together as one file. Usage: assemble.py BUILD_FOLDER VERSION EXAMPLE"""
import base64
import re
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
MAX_BYTES = 2_000_000


def encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def main(build: Path, version: str, example: Path) -> None:
    parts = {
        **{name: (HERE / name).read_text()
           for name in ("page.css", "files.js", "zip.js", "page.js")},
        "version": version,
        "wasm": encoded((build / "ibislint.wasm").read_bytes()),
        "worker": encoded(b"\n".join(
            path.read_bytes() for path in (build / "ibislint.js", HERE / "worker.js"))),
        "example": encoded(example.read_bytes()),
    }
    page = re.sub(r"\{\{(.*?)\}\}", lambda name: parts[name[1]], (HERE / "page.html").read_text())
    if len(page) > MAX_BYTES:
        sys.exit(f"the page has {len(page)} bytes, and may have {MAX_BYTES}")
    (build / "ibislint.html").write_text(page)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]))
