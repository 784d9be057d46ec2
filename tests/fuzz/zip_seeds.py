"""Writes small zips for the fuzzer to start from. Usage: zip_seeds.py FOLDER"""
import io
import sys
import zipfile
from pathlib import Path

KIT = Path(__file__).resolve().parents[2] / "corpus/clean/circuit"


def packed(members: dict[str, bytes], method: int, zip64: bool = False) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in members.items():
            with archive.open(name, "w", force_zip64=zip64) as member:
                member.write(data)
    return content.getvalue()


def main(folder: Path) -> None:
    kit = {f"kit/{path.name}": path.read_bytes() for path in sorted(KIT.iterdir())}
    deflated = packed(kit, zipfile.ZIP_DEFLATED)
    (folder / "deflated").write_bytes(deflated)
    (folder / "stored").write_bytes(packed(kit, zipfile.ZIP_STORED))
    (folder / "zip64").write_bytes(packed(kit, zipfile.ZIP_DEFLATED, zip64=True))
    (folder / "nested").write_bytes(packed({"a\\inner.zip": deflated}, zipfile.ZIP_STORED))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
