import json
import re
from urllib.parse import unquote_to_bytes

import jsonschema
import junitparser
import pytest
from conftest import BUILD, CORPUS, IBISLINT, ROOT, run

SARIF_SCHEMA = BUILD / "npm/node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"


@pytest.fixture
def report(hostile_folder):
    """The report on the corpus, a hostile file, a file with a baseline and a missing file."""
    paths = [CORPUS, hostile_folder, ROOT / "tests/released/0.1", "gone.ibs"]
    return lambda kind: run(IBISLINT, "--format", kind, "--show", "note", *paths, status=2).stdout


@pytest.fixture
def findings(report):
    return [each for file in json.loads(report("json"))["files"] for each in file["diagnostics"]]


def test_json_follows_the_published_schema(report):
    schema = json.loads((ROOT / "docs/report.schema.json").read_text())
    jsonschema.Draft7Validator.check_schema(schema)
    document = json.loads(report("json"))
    jsonschema.validate(document, schema)
    assert document["summary"]["waived"] and document["summary"]["baselined"]
    assert any(file["quality"] for file in document["files"])


def test_the_description_follows_the_schema_too():
    document = json.loads(run(IBISLINT, "--describe", "--format", "json", CORPUS, status=1).stdout)
    jsonschema.validate(document, json.loads((ROOT / "docs/report.schema.json").read_text()))
    assert any(each["models"] for file in document["files"] for each in file["description"])


def test_sarif_follows_its_schema(report, findings):
    document = json.loads(report("sarif"))
    jsonschema.validate(document, json.loads(SARIF_SCHEMA.read_text(encoding="utf-8-sig")))
    [sarif_run] = document["runs"]
    rules, results = sarif_run["tool"]["driver"]["rules"], sarif_run["results"]
    assert all(rules[result["ruleIndex"]]["id"] == result["ruleId"] for result in results)
    assert len([result for result in results if not result["suppressions"]]) == len(findings)
    kinds = {each["kind"] for result in results for each in result["suppressions"]}
    assert kinds == {"inSource", "external"}
    assert any(result["relatedLocations"] for result in results)


def test_a_sarif_uri_leads_back_to_the_file(hostile_folder):
    output = run(IBISLINT, "--format", "sarif", ".", status=1, cwd=hostile_folder).stdout
    location = json.loads(output)["runs"][0]["results"][0]["locations"][0]["physicalLocation"]
    [file] = hostile_folder.iterdir()
    name = unquote_to_bytes(location["artifactLocation"]["uri"])
    assert name == file.name.encode("utf-8", "surrogateescape")


def test_junit_is_read_by_junitparser(report, findings):
    suites = junitparser.JUnitXml.fromstring(report("junit").encode())
    declared = (suites.tests, suites.failures, suites.errors)
    suites.update_statistics()
    assert declared == (suites.tests, suites.failures, suites.errors)
    assert suites.failures >= sum(each["severity"] == "error" for each in findings) > 100
    assert suites.errors == 1


def test_each_github_line_is_one_annotation(report, findings):
    *lines, summary = report("github").splitlines()
    assert re.match(r"\d+ errors, ", summary)
    annotation = re.compile(r"::(error|warning|notice) (\w+=[^,:]*,?)+::.+")
    assert all(annotation.fullmatch(line) for line in lines)
    assert len([line for line in lines if ",line=" in line]) == len(findings)


def test_gitlab_entries_have_the_required_keys_and_unique_fingerprints(report, findings):
    entries = json.loads(report("gitlab"))
    assert len({entry["fingerprint"] for entry in entries}) == len(entries) >= len(findings)
    for entry in entries:
        assert entry["description"] and entry["check_name"] and entry["location"]["path"]
        assert entry["severity"] in ("info", "minor", "major", "critical", "blocker")
        assert entry["location"]["lines"]["begin"] >= 1


def test_git_applies_the_patch_and_gets_what_fix_writes(tmp_path):
    text = (CORPUS / "clean/cmos.ibs").read_bytes().replace(b"\n", b"\r\n")
    text = b"\xef\xbb\xbf" + text.replace(b"C_comp ", b"C_comp\t") + b"\x1a"
    for folder in ("patched", "fixed"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "part.ibs").write_bytes(text)
    run(IBISLINT, "--diff", "-o", "../fix.patch", "part.ibs", cwd=tmp_path / "patched", status=1)
    run("git", "apply", "-p0", "../fix.patch", cwd=tmp_path / "patched")
    run(IBISLINT, "--fix", "part.ibs", cwd=tmp_path / "fixed")
    run("cmp", "patched/part.ibs", "fixed/part.ibs", cwd=tmp_path)


def test_a_long_run_shows_progress_on_a_terminal(tmp_path):
    """Standard input that stays open keeps the run going."""
    command = f"sleep 3 | {IBISLINT} - {CORPUS}/clean/cmos.ibs > /dev/null"
    environment = {"TERM": "xterm", "PATH": "/usr/bin:/bin"}
    output = run("script", "-qec", command, "/dev/null", status=1, env=environment).stdout
    assert "of 2 files checked" in output
