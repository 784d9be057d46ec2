"""What `make release` writes, each used outside the checkout; and the action's script."""
import os
import shutil

import yaml
from conftest import BUILD, CORPUS, IBISLINT, ROOT, run

RELEASE = BUILD / "release"


def bundle(pattern):
    [path] = RELEASE.glob(pattern)
    return path


def assert_checks_a_zip(program, folder):
    run("zip", "-qj", folder / "kit.zip", CORPUS / "faulty/demo.ibs")
    assert "dc/endpoint-mismatch" in run(program, "kit.zip", cwd=folder, status=1).stdout


def test_the_sums_cover_every_file():
    checked = run("sha256sum", "-c", "SHA256SUMS", cwd=RELEASE).stdout
    assert checked.count(": OK") == len(list(RELEASE.iterdir())) - 1 == 6


def test_the_linux_archive(tmp_path):
    run("tar", "-xzf", bundle("*-linux-*.tar.gz"), "--strip-components=1", cwd=tmp_path)
    assert_checks_a_zip(tmp_path / "ibislint", tmp_path)


def test_the_archives_carry_the_notices_of_their_libraries():
    assert "notices/libc6.txt" in run("tar", "-tzf", bundle("*-linux-*.tar.gz")).stdout
    assert "notices/libz-mingw-w64.txt" in run("unzip", "-l", bundle("*-windows-*.zip")).stdout


def test_lintian_finds_no_error_but_the_missing_licence():
    run("lintian", "--fail-on", "error", "--suppress-tags", "no-copyright-file", bundle("*.deb"))


def test_the_debian_package_installs_and_goes_again(tmp_path):
    root = tmp_path / "root"
    for folder in ("updates", "info"):
        (root / "var/lib/dpkg" / folder).mkdir(parents=True)
    (root / "var/lib/dpkg/status").touch()
    dpkg = ["dpkg", f"--root={root}", f"--log={tmp_path}/log", "--force-not-root",
            "--force-bad-path", "--force-depends", "--path-include=*"]
    run(*dpkg, "--install", bundle("*.deb"))
    assert_checks_a_zip(root / "usr/bin/ibislint", tmp_path)
    assert "EXIT STATUS" in run("man", "-M", root / "usr/share/man", "ibislint").stdout
    assert (root / "usr/share/bash-completion/completions/ibislint").is_file()
    assert (root / "usr/share/zsh/vendor-completions/_ibislint").is_file()
    run(*dpkg, "--purge", "ibislint")
    assert not (root / "usr/bin/ibislint").exists()


def test_zsh_completes_options_and_their_values(tmp_path):
    shutil.copy(ROOT / "checker/cli/completion.zsh", tmp_path / "_ibislint")
    keys = r"ibislint --desc\t--format sa\t--ignore dc,syntax/tru\t\C-aprint -r x\C-eend"
    script = f"""zmodload zsh/zpty; zpty shell zsh -f
        zpty -w shell 'fpath=({tmp_path} $fpath); autoload compinit; compinit -uD'
        zpty -w shell $'{keys}'
        zpty -w shell exit; zpty -r shell"""
    environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
    typed = run("zsh", "-c", script, env=environment, status=None).stdout
    assert "xibislint --describe --format sarif --ignore dc,syntax/truncated" in typed


def run_action(folder, status, **inputs):
    """As the runner would: the step's own command, with the inputs in its variables."""
    action = yaml.safe_load((ROOT / "action.yml").read_text())
    [step] = action["runs"]["steps"]
    environment = {**os.environ, "GITHUB_ACTION_PATH": str(ROOT), "RUNNER_OS": "Linux",
                   "GITHUB_PATH": str(folder / "path")}
    for variable, expression in step["env"].items():
        name = expression.split()[1].removeprefix("inputs.")
        environment[variable] = inputs.get(name, action["inputs"][name].get("default", ""))
    return run("bash", "-e", "-c", step["run"], cwd=folder, env=environment, status=status).stdout


def test_the_action(tmp_path):
    shutil.copytree(CORPUS / "release", tmp_path / "my models")
    shutil.copy(CORPUS / "faulty/demo.ibs", tmp_path)
    assert "::error file=demo.ibs," in run_action(tmp_path, 1)
    assert (tmp_path / "path").read_text() == f"{IBISLINT.parent}\n"
    run_action(tmp_path, 0, **{"fail-on": "never"})
    output = run_action(tmp_path, 1, paths="my models/new\n", against="my models/old",
                        args="--select release")
    assert "release/removed" in output and "demo.ibs" not in output
    run_action(tmp_path, 2, paths="$(touch made)", args="; touch made")
    assert not (tmp_path / "made").exists()
