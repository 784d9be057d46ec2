"""Zips from real tools, and zips that would exhaust a careless reader."""
import json
import os
import shutil
import struct
import zipfile

import pytest
from conftest import CORPUS, IBISLINT, ROOT, run


def findings(path, folder):
    report = json.loads(run(IBISLINT, "--format", "json", path, cwd=folder, status=1).stdout)
    return [(each["path"].split("/", 1)[1], each["line"], each["rule"], each["fingerprint"])
            for file in report["files"] for each in file["diagnostics"]]


@pytest.mark.parametrize("command", [
    "zip -qr ../kit.zip .",
    "zip -qr -0 ../kit.zip .",
    "zip -qr -fz ../kit.zip .",
    "zip -qr - . | cat > ../kit.zip",
    "git init -q && git add . && git archive -o ../kit.zip $(git write-tree)",
])
def test_a_zip_has_the_findings_of_its_folder(tmp_path, command):
    shutil.copytree(CORPUS / "faulty", tmp_path / "kit", ignore=shutil.ignore_patterns(".*"))
    run("sh", "-c", command, cwd=tmp_path / "kit")
    assert findings("kit.zip", tmp_path) == findings("kit", tmp_path)


def refusal(path):
    limited = 'ulimit -v 200000; exec timeout 10 "$0" -j 1 "$1"'
    return run("sh", "-c", limited, IBISLINT, path, status=2).stderr


def write_zeros(path, megabytes, members=1):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for index in range(members):
            with archive.open(f"{index}.ibs", "w") as member:
                for _ in range(megabytes):
                    member.write(bytes(1 << 20))


def test_a_bomb_is_refused_whatever_it_claims(tmp_path):
    path = tmp_path / "bomb.zip"
    write_zeros(path, 600)
    assert "the limit for a member" in refusal(path)
    content = bytearray(path.read_bytes())
    struct.pack_into("<I", content, content.rindex(b"PK\1\2") + 24, 1000)
    path.write_bytes(content)
    assert "larger than the archive says" in refusal(path)


def test_the_total_counts_the_zips_inside(tmp_path):
    write_zeros(tmp_path / "inner.zip", 500)
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w") as archive:
        for index in range(5):
            archive.write(tmp_path / "inner.zip", f"{index}.zip")
    assert "more than 2 GiB" in refusal(tmp_path / "bomb.zip")


def test_too_many_members_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "many.zip", "w") as archive:
        for index in range(100_001):
            archive.writestr(f"{index}.ibs", "")
    assert "more than 100000 members" in refusal(tmp_path / "many.zip")


def test_without_zlib_it_builds_and_says_so(tmp_path):
    (tmp_path / "zlib.h").write_text("#error not installed\n")
    run("make", "-j4", f"BUILD={tmp_path}", f"CPPFLAGS=-I{tmp_path}", "CFLAGS=-O0", cwd=ROOT,
        env={**os.environ, "MAKEFLAGS": ""})
    write_zeros(tmp_path / "kit.zip", 1)
    assert "without zlib" in run(tmp_path / "ibislint", tmp_path / "kit.zip", status=2).stderr
