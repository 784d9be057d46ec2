"""Follows "Adding a rule" of docs/architecture.md in a copy of the project."""
import re
import shutil
import textwrap

from conftest import BUILD, ROOT, run


def test_the_example_rule_builds_and_passes_the_tests(tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".git"))
    for built in ("generated", "obj"):
        shutil.copytree(BUILD / built, copy / "build" / built)
    page = (ROOT / "docs/architecture.md").read_text()
    files = re.findall(r"This is `(\S+)`:\n\n +```\w+\n(.*?) +```", page, re.DOTALL)
    assert len(files) == 2
    for path, text in files:
        (copy / path).write_text(textwrap.dedent(text))
    [commands] = re.findall(r"```sh\n(.*?) +```", page, re.DOTALL)
    # `make test` would build everything once more, with the sanitizers.
    run("sh", "-ec", commands.replace("docs test", "docs run-tests"), cwd=copy)
    assert "model/temporary-name" in (copy / "docs/rules.md").read_text()
