"""Export tables, in libraries from real compilers."""
import shutil

import pytest

from conftest import CORPUS, IBISLINT, run

WHOLE = " ".join(f"int AMI_{name}(void){{return 1;}}" for name in ("Init", "GetWave", "Close"))
IMPORTED = WHOLE.replace("int AMI_Close(void){return 1;}",
                         "int AMI_Close(void); int stop(void){return AMI_Close();}")
HIDDEN = WHOLE.replace("int AMI_Close", '__attribute__((visibility("hidden"))) int AMI_Close')


def report(folder, source, compiler="cc", flags=(), strip=False):
    shutil.copytree(CORPUS / "clean/ami", folder, dirs_exist_ok=True)
    (folder / "model.c").write_text(source)
    library = folder / "demo_tx.so"
    run(compiler, "-shared", "-fPIC", *flags, "-o", library, folder / "model.c")
    if strip:  # no section headers, as after sstrip
        content = bytearray(library.read_bytes())
        content[40:48] = bytes(8)
        content[60:64] = bytes(4)
        library.write_bytes(content)
    if "mingw" in compiler:
        model = folder / "serdes.ibs"
        model.write_text(model.read_text().replace("Linux_gcc_64", "Windows_gcc_64"))
    out = run(IBISLINT, "--show", "note", folder / "serdes.ibs", status=None).stdout
    assert "'demo_tx.so' has no export table" not in out
    return out


@pytest.mark.parametrize("strip", [False, True])
@pytest.mark.parametrize("style", ["gnu", "sysv"])
def test_elf(tmp_path, style, strip):
    flags = [f"-Wl,--hash-style={style}"]
    assert "0 errors, 0 warnings" in report(tmp_path, WHOLE, flags=flags, strip=strip)
    for source in IMPORTED, HIDDEN:
        assert "does not export AMI_Close [" in report(tmp_path, source, flags=flags, strip=strip)


def test_pe(tmp_path):
    compiler = "x86_64-w64-mingw32-gcc"
    assert "0 errors, 0 warnings" in report(tmp_path, WHOLE, compiler)
    only_init = "__declspec(dllexport) " + WHOLE
    assert "does not export AMI_Close or AMI_GetWave" in report(tmp_path, only_init, compiler)


@pytest.mark.parametrize("place, flags, said", [
    (".", [], "not where the loader looks"),
    (".", ["-Wl,-rpath,$ORIGIN"], None),
    ("lib", ["-Wl,-rpath,$ORIGIN"], "-Wl,-rpath,'$ORIGIN/lib'"),
    ("lib", ["-Wl,-rpath,${ORIGIN}/lib"], None),
    ("lib", ["-Wl,--disable-new-dtags,-rpath,/none:$ORIGIN/lib"], None),
    ("lib", ["-Wl,-rpath,lib"], "not where the loader looks"),
])
def test_a_library_is_missing_exactly_if_the_loader_says_so(tmp_path, place, flags, said):
    (tmp_path / place).mkdir(exist_ok=True)
    (tmp_path / "helper.c").write_text("int helper(void){return 1;}")
    helper = ["cc", "-shared", "-fPIC", "-o", tmp_path / place / "libhelper.so",
              tmp_path / "helper.c"]
    run(*helper)
    flags = ["-Wl,--no-as-needed", f"-L{tmp_path / place}", "-lhelper", *flags]
    out = report(tmp_path, WHOLE, flags=flags)
    loads = "not found" not in run("ldd", tmp_path / "demo_tx.so", cwd="/").stdout
    assert loads == (said is None) == ("ami/missing-library" not in out)
    assert loads or said in out
    if loads:
        run(*helper, "-m32", "-nostdlib")
        assert "not built for the same system" in run(IBISLINT, tmp_path / "serdes.ibs").stdout
