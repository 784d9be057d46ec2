"""A signal in the middle of writing a file. strace sends it at an exact system call."""
import shutil

import pytest
from conftest import CORPUS, IBISLINT, run


@pytest.mark.parametrize("signal", ["INT", "TERM", "HUP"])
@pytest.mark.parametrize("words", [["--fix"], ["--write-baseline", "known"], ["-o", "known"]])
def test_a_signal_leaves_no_temporary_file(tmp_path, signal, words):
    shutil.copy(CORPUS / "clean/cmos.ibs", tmp_path / "part.ibs")
    result = run("strace", "-o", "/dev/null", "-e", f"inject=fsync:signal={signal}", IBISLINT,
                 "-j1", *words, "part.ibs", cwd=tmp_path, status=None)
    assert result.returncode < 0
    assert {path.name for path in tmp_path.iterdir()} <= {"part.ibs", "known"}
