"""The manual's links lead somewhere, and its recipes for editors work."""
import json
import os
import re

import pytest

from conftest import BUILD, CORPUS, IBISLINT, ROOT, run

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "tests/cases/README.md"]
WITH_PROGRAM = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_each_link_has_its_target():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((\S+?)\)", prose(page))]
    assert len(links) > 100
    for page, link in links:
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), f"{page.name} links to {link}"
        assert not anchor or anchor in anchors(target), f"{page.name} links to {link}"


def test_the_readme_lists_each_page():
    readme = (ROOT / "README.md").read_text().split("## Manual")[1]
    assert [page.name for page in ROOT.glob("docs/*.md") if f"/{page.name})" not in readme] == []


def recipe(language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.S)[1]


@pytest.fixture
def model(tmp_path):
    """A sound model with one undefined model name, and the line and column of that name."""
    lines = (CORPUS / "clean/cmos.ibs").read_text().splitlines()
    row = next(i for i, line in enumerate(lines) if re.match(r" *\d+ +\S+ +in_buf", line))
    lines[row] = lines[row].replace("in_buf", "in_bfu")
    path = tmp_path / "my models" / "cmos.ibs"
    path.parent.mkdir()
    path.write_text("\n".join(lines) + "\n")
    return path, row + 1, lines[row].index("in_bfu") + 1


def test_vim_goes_to_the_finding(tmp_path, model):
    path, line, column = model
    (tmp_path / "vimrc").write_text(recipe("vim"))
    seen = "[expand('%:p'), line('.'), col('.'), getqflist()[0].type, getqflist()[0].text]"
    run("vim", "-N", "-u", "vimrc", "-i", "NONE", "-n", "-e", "-s", "-c", "silent make",
        "-c", f"call writefile([json_encode({seen})], 'seen')", "-c", "qa!", path,
        cwd=tmp_path, input="", env=WITH_PROGRAM)
    *place, kind, text = json.loads((tmp_path / "seen").read_text())
    assert (place, kind) == ([str(path), line, column], "e")
    assert "in_bfu" in text and text.endswith("[pin/undefined-model]")


def test_emacs_goes_to_the_finding(tmp_path, model):
    path, line, column = model
    (tmp_path / "init.el").write_text(recipe("elisp"))
    steps = """(progn (ibislint) (while compilation-in-progress (accept-process-output nil 0.1))
                      (next-error) (set-buffer "cmos.ibs")
                      (princ (format "%d %d" (line-number-at-pos) (1+ (current-column)))))"""
    result = run("emacs", "--batch", "-Q", "-l", tmp_path / "init.el", path, "--eval", steps,
                 input="", env=WITH_PROGRAM)
    assert result.stdout == f"{line} {column}"


def test_the_pattern_for_vs_code_reads_the_finding(tmp_path, model):
    _, line, column = model
    [task] = json.loads(recipe("json"))["tasks"]
    pattern = task["problemMatcher"]["pattern"]
    printed = run(IBISLINT, *task["args"], cwd=tmp_path, status=1).stdout
    match = re.match(pattern["regexp"], printed.splitlines()[0])
    assert [match[pattern[key]] for key in ("line", "column", "severity", "code")] == [
        str(line), str(column), "error", "pin/undefined-model"]
    assert (tmp_path / match[pattern["file"]]).is_file()
