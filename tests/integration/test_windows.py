import json
import os
import shutil

import pytest
from conftest import BUILD, CORPUS, IBISLINT, ROOT, run

PROGRAM = BUILD / "windows/ibislint.exe"


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    environment = {**os.environ, "WINEPREFIX": str(tmp_path_factory.mktemp("wine")),
                   "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml=", "LC_ALL": "C.UTF-8"}
    yield lambda *words, program=PROGRAM, **options: run(
        "wine", program, *words, env=environment, **options)
    run("wineserver", "-k", env=environment, status=None)


def test_it_needs_only_the_libraries_of_windows():
    lines = run("x86_64-w64-mingw32-objdump", "-p", PROGRAM).stdout.splitlines()
    libraries = {line.split()[-1].lower() for line in lines if "DLL Name" in line}
    assert libraries == {"kernel32.dll", "msvcrt.dll", "shell32.dll"}


def test_the_corpus_gives_the_same_findings_as_on_linux(windows):
    words = ["--format", "json", "corpus", "tests/released"]
    expected = json.loads(run(IBISLINT, *words, cwd=ROOT, status=1).stdout)
    assert json.loads(windows(*words, cwd=ROOT, status=1).stdout) == expected


def test_unicode_paths_backslashes_and_wildcards(windows, tmp_path):
    folder = tmp_path / "Modèles 模型"
    folder.mkdir()
    shutil.copy(CORPUS / "faulty/demo.ibs", folder)
    shutil.copy(CORPUS / "clean/cmos.ibs", folder)
    output = windows("Modèles 模型\\demo.ibs", cwd=tmp_path, status=1).stdout
    assert "Modèles 模型/demo.ibs:19:8: error" in output
    assert "in 2 files" in windows("Mod*\\*.IBS", cwd=tmp_path, status=1).stdout
    windows("Z:" + str(folder).replace("/", "\\") + "\\c?os.ibs", status=0)
    assert "none*.ibs" in windows("none*.ibs", cwd=tmp_path, status=2).stderr


def test_fix_standard_input_and_baselines(windows, tmp_path):
    original = (CORPUS / "clean/cmos.ibs").read_bytes()
    (tmp_path / "cmos.ibs").write_bytes(b"\xef\xbb\xbf" + original)
    windows("--fix", "cmos.ibs", cwd=tmp_path)
    assert (tmp_path / "cmos.ibs").read_bytes() == original
    windows("-", input=original.decode())
    (tmp_path / "lib").mkdir()
    shutil.copy(CORPUS / "faulty/demo.ibs", tmp_path / "lib")
    windows("--write-baseline", "known.txt", "lib\\demo.ibs", cwd=tmp_path)
    run(IBISLINT, "--baseline", "known.txt", "lib", cwd=tmp_path)


def test_a_console_gets_colour(windows, tmp_path_factory):
    prefix = next(tmp_path_factory.getbasetemp().glob("wine[0-9]*"))
    environment = {**os.environ, "WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "TERM": "xterm"}
    environment.pop("NO_COLOR", None)
    command = f"wine {PROGRAM} corpus/faulty/demo.ibs"
    output = run("script", "-qec", command, "/dev/null", cwd=ROOT, env=environment, status=1).stdout
    assert "91m" in output or "31m" in output


def test_the_bundle_checks_a_zip_under_a_long_path(windows, tmp_path):
    [bundle] = (BUILD / "release").glob("*-windows-*.zip")
    run("unzip", "-qj", bundle, "*/ibislint.exe", cwd=tmp_path)
    folder = "/".join(["a long name for a folder of models"] * 9)
    (tmp_path / folder).mkdir(parents=True)
    run("zip", "-qj", tmp_path / folder / "kit.zip", CORPUS / "faulty/demo.ibs")
    shutil.copy(CORPUS / "clean/cmos.ibs", tmp_path / folder)
    windows("-o", f"{folder}/report.txt", f"{folder}/kit.zip", ".", cwd=tmp_path, status=1,
            program=tmp_path / "ibislint.exe")
    report = (tmp_path / folder / "report.txt").read_text()
    assert "dc/endpoint-mismatch" in report and "in 2 files" in report
