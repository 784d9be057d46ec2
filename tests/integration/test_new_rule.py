"""Follows docs/adding-a-rule.md in a copy of the project."""
import re
import shutil
import textwrap

from conftest import BUILD, ROOT, run


def test_the_example_rule_builds_and_passes_the_tests(tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".git"))
    for built in ("generated", "obj"):
        shutil.copytree(BUILD / built, copy / "build" / built)
    page = (ROOT / "docs/adding-a-rule.md").read_text()
    files = re.findall(r"This is `(\S+)`:\n\n +```\w+\n(.*?) +```", page, re.DOTALL)
    assert len(files) == 2
    for path, text in files:
        (copy / path).write_text(textwrap.dedent(text))
    [commands] = re.findall(r"```sh\n(.*?) +```", page, re.DOTALL)
    # `make test` would build everything once more, with the sanitizers.
    run("sh", "-ec", commands.replace("docs test", "docs run-tests"), cwd=copy)
    assert "model/temporary-name" in (copy / "docs/rules.md").read_text()


def test_the_further_examples_compile(tmp_path):
    page = (ROOT / "docs/adding-a-rule.md").read_text().split("## What real rules need")[1]
    examples = re.findall(r"```c\n(.*?)```", page, re.DOTALL)
    assert len(examples) == 6
    source = tmp_path / "examples.c"
    source.write_text("""
        #include "rules/shared/dependencies.h"
        #include "rules/shared/marks.h"
        void examples(Finding *finding, const Block *table, Corner corner, double x,
                      double measured, double expected) {
        """ + "".join(examples) + "}")
    run("cc", "-std=c11", "-I.", "-Ibuild/generated", "-Wall", "-Wextra", "-Wconversion", "-Werror",
        "-fsyntax-only", source, cwd=ROOT)
