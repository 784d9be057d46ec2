import os
import re
import shutil
import subprocess

import pytest
import yaml
from conftest import BUILD, CORPUS, ROOT, run

GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]


def copy_sources(target):
    for name in ("grammar", "checker", "rules", "tests"):
        shutil.copytree(ROOT / name, target / name)
    for name in ("Makefile", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, target)


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """The working tree as a git repository, beside a cache for pre-commit."""
    repository = tmp_path_factory.mktemp("published") / "ibislint"
    copy_sources(repository)
    for step in (["init"], ["add", "."], ["commit", "-m", "release"], ["tag", "v0.0"]):
        run(*GIT, *step, cwd=repository)
    return repository


class Project:
    """A model maker's repository, set up with the snippet from docs/ci.md."""

    def __init__(self, folder, published, hook):
        self.folder = folder
        self.environment = {**os.environ, "PRE_COMMIT_HOME": str(published.parent / "cache")}
        snippet = re.search(r"```yaml\n(repos:.*?)```", (ROOT / "docs/ci.md").read_text(), re.S)
        config = yaml.safe_load(snippet[1])
        config["repos"][0].update(repo=published.as_uri(), rev="v0.0")
        config["repos"][0]["hooks"][0]["id"] = hook
        (folder / ".pre-commit-config.yaml").write_text(yaml.dump(config))
        run("git", "init", cwd=folder)
        run("pre-commit", "install", cwd=folder, env=self.environment)

    def commit(self, status):
        run("git", "add", "-A", cwd=self.folder)
        result = run(*GIT, "commit", "-m", "model", status=status, cwd=self.folder,
                     env=self.environment)
        return result.stdout + result.stderr


@pytest.mark.parametrize("hook", ["ibislint", "ibislint-system"])
def test_a_faulty_model_blocks_the_commit_and_a_clean_one_passes(tmp_path, published, hook):
    project = Project(tmp_path, published, hook)
    if hook == "ibislint-system":
        project.environment["PATH"] += f":{BUILD}"
    shutil.copy(CORPUS / "clean/cmos.ibs", tmp_path)
    assert "Passed" in project.commit(0)
    shutil.copy(CORPUS / "faulty/demo.ibs", tmp_path / "DEMO.IBS")
    output = project.commit(1)
    assert "dc/endpoint-mismatch" in output and "building" not in output
    (tmp_path / ".ibislintrc").write_text("exclude = DEMO.IBS\n")
    project.commit(0)


@pytest.mark.parametrize("hook", ["ibislint", "ibislint-fix", "ibislint-system"])
def test_a_commit_checks_the_models_that_it_can_affect(tmp_path, published, hook):
    project = Project(tmp_path, published, hook)
    if hook == "ibislint-system":
        project.environment["PATH"] += f":{BUILD}"
    for kind in ("pkg", "ebd", "ami", "ims"):
        shutil.copytree(CORPUS / "clean" / kind, tmp_path / kind)
        shutil.copy(CORPUS / "faulty/demo.ibs", tmp_path / kind)
    run("git", "add", "-A", cwd=tmp_path)
    run(*GIT, "commit", "--no-verify", "-m", "with old findings", cwd=tmp_path)
    for change, said in [
        ("sed -i s/BGA/XGA/ pkg/matrix.pkg", "package/not-found"),
        ("sed -i s/DEMO_CHIP/NEW_CHIP/ ebd/chip.ibs", "reference/missing-definition"),
        ("rm ami/demo_tx.ami", "reference/missing-file"),
        ("mv pkg/matrix.pkg ami", "package/not-found"),
        ("mv ims/nets.iss ims/moved.iss", "reference/missing-file"),
        ("echo spoilt > ims/pair.s4p", "reference/wrong-kind"),
        ("echo 'fial-on = note' > .ibislintrc", "did you mean 'fail-on'"),
    ]:
        run("sh", "-c", change, cwd=tmp_path)
        output = project.commit(1)
        assert said in output and "demo.ibs" not in output
        run("git", "reset", "--hard", cwd=tmp_path)
    for change in ("echo '| more' >> pkg/matrix.pkg", "echo '* more' >> ims/nets.iss",
                   "echo notes > ami/README", "echo 'package p is end;' > rtl.pkg",
                   "rm ebd/demo.ibs"):
        run("sh", "-c", change, cwd=tmp_path)
        project.commit(0)


def test_files_that_pre_commit_excludes_stay_excluded(tmp_path, published):
    project = Project(tmp_path, published, "ibislint")
    with (tmp_path / ".pre-commit-config.yaml").open("a") as config:
        config.write("exclude: ^vendor/\n")
    shutil.copytree(CORPUS / "faulty/package", tmp_path / "vendor")
    project.commit(0)


def test_a_run_on_named_files_reads_the_work_tree(tmp_path, published):
    project = Project(tmp_path, published, "ibislint")
    model = tmp_path / "cmos.ibs"
    shutil.copy(CORPUS / "clean/cmos.ibs", model)
    project.commit(0)
    model.write_text(model.read_text().replace("[End]", ""))
    for words in (["--all-files"], ["--files", "cmos.ibs"]):
        run("pre-commit", "run", *words, status=1, cwd=tmp_path, env=project.environment)
    run("pre-commit", "run", cwd=tmp_path, env=project.environment)


def test_files_kept_by_git_lfs_are_read_whole(tmp_path, published):
    project = Project(tmp_path, published, "ibislint")
    run("git", "lfs", "install", "--local", cwd=tmp_path)
    run("git", "lfs", "track", "*.ibs", "*.so", cwd=tmp_path)
    shutil.copytree(CORPUS / "clean/ami", tmp_path / "ami")
    project.commit(0)
    assert "git-lfs" in run("git", "show", ":ami/serdes.ibs", cwd=tmp_path).stdout
    shutil.copy(CORPUS / "faulty/demo.ibs", tmp_path)
    assert "dc/endpoint-mismatch" in project.commit(1)


def test_an_old_bison_is_named_and_a_newer_one_is_looked_for(tmp_path):
    (tmp_path / "bison").write_text("#!/bin/sh\necho 'bison (GNU Bison) 2.3'\n")
    (tmp_path / "bison").chmod(0o755)
    environment = {"PATH": str(tmp_path), "HOMEBREW_PREFIX": str(tmp_path)}
    result = run(ROOT / "grammar/find_bison.sh", status=1, env=environment)
    assert "this one is 2.3" in result.stderr and "brew install bison" in result.stderr
    newer = tmp_path / "opt/bison/bin/bison"
    newer.parent.mkdir(parents=True)
    newer.symlink_to(shutil.which("bison"))
    assert run(ROOT / "grammar/find_bison.sh", env=environment).stdout == f"{newer}\n"


def test_the_fix_hook_repairs_and_then_passes(tmp_path, published):
    project = Project(tmp_path, published, "ibislint-fix")
    shutil.copy(CORPUS / "clean/cmos.ibs", tmp_path / "part.ibs")
    assert "files were modified" in project.commit(1)
    assert re.search(r"\[File Name\] +part.ibs", (tmp_path / "part.ibs").read_text())
    project.commit(0)


def test_every_hook_matches_every_extension_in_any_case():
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text()):
        for extension in "ibs ibis pkg ebd ami ims emd ems".split():
            assert re.search(hook["files"], f"a.{extension}")
            assert re.search(hook["files"], f"A.{extension.upper()}")
        assert not re.search(hook["files"], "a.ibs.txt")


def test_parallel_first_calls_build_once(tmp_path):
    copy_sources(tmp_path)
    command = [tmp_path / "checker/cli/pre-commit.sh", CORPUS / "clean/cmos.ibs"]
    calls = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              env={**os.environ, "CFLAGS": "-O0"}) for _ in range(4)]
    output = "".join(call.communicate()[0] for call in calls)
    assert [call.returncode for call in calls] == [0] * 4, output
    assert output.count("building") == 1


def test_a_missing_build_tool_is_named(tmp_path):
    copy_sources(tmp_path)
    (tmp_path / "bin").mkdir()
    for tool in ("dirname", "cc", "make", "bison"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    result = run(tmp_path / "checker/cli/pre-commit.sh", status=2, env={"PATH": tmp_path / "bin"})
    assert "cannot find: re2c\n" in result.stderr
