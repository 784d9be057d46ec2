"""The web page in Chromium. Screenshots are left in build/screenshots."""
import json
import shutil

from conftest import BUILD, CORPUS, IBISLINT, ROOT, run

PAGE = BUILD / "release/ibislint.html"


def use(*steps):
    folder = BUILD / "screenshots"
    folder.mkdir(exist_ok=True)
    script = ROOT / "tests/integration/use_page.js"
    seen = json.loads(run("node", script, PAGE, folder, json.dumps(steps, default=str)).stdout)
    assert seen["errors"] == []
    assert [url for url in seen["requests"] if not url.startswith("blob:")] == [PAGE.as_uri()]
    return seen["steps"]


def native(kind, folder, *words):
    return run(IBISLINT, "--format", kind, "--describe", *words, cwd=folder, status=1).stdout


def findings(text):
    """Without the numbers that the last bit of a logarithm can change."""
    return [{**each, "values": None} for file in json.loads(text)["files"]
            for each in file["diagnostics"] + file["suppressed"]]


def test_it_is_small_and_may_connect_to_nothing():
    assert PAGE.stat().st_size <= 2_000_000
    [policy] = [line for line in PAGE.read_text().splitlines() if "Content-Security-Policy" in line]
    assert "default-src 'none'" in policy and "connect-src" not in policy


def test_the_corpus_has_the_findings_of_the_native_program():
    chosen, with_quality = use({"button": "Choose a folder", "files": CORPUS, "save": ["JSON"]},
                               {"quality": "4", "save": ["JSON"]})
    assert findings(chosen["JSON"]) == findings(native("json", ROOT, "corpus"))
    assert findings(with_quality["JSON"]) == findings(native("json", ROOT, "--quality=4", "corpus"))


def test_the_example_shows_the_native_report_in_any_window():
    light, dark, narrow = use(
        {"button": "Try an example", "save": ["HTML"], "shot": "light"},
        {"button": "Try an example", "scheme": "dark", "follow": "see the model", "shot": "dark"},
        {"button": "Try an example", "width": 360, "search": "1", "shot": "narrow"})
    assert light["HTML"] == native("html", BUILD, "demo.ibs")
    assert dark["isPlotInView"] and dark["afterBack"]
    assert "pin 1" in narrow["answer"]
    assert not (narrow["overflows"] or narrow["pageScrolls"] or light["pageScrolls"])


def test_the_scenarios_of_the_page_and_the_report():
    (BUILD / "screenshots").mkdir(exist_ok=True)
    run("node", "--test", ROOT / "tests/integration/page_test.js")


def test_a_file_is_checked_again_at_a_rate(tmp_path):
    model = tmp_path / "cmos.ibs"
    shutil.copy(CORPUS / "clean/cmos.ibs", model)
    _, edited, at_rate = use({"drop": [model], "shot": "clean"},
                             {"append": [model, "|\ta\n"], "button": "Check again"},
                             {"rate": "3200M"})
    assert "syntax/tab" in edited["findings"] and "--fix" not in edited["findings"]
    assert "wave/too-long-for-rate" in at_rate["findings"]


def test_a_table_of_runs_is_found_among_the_files():
    folder = CORPUS / "faulty/correlate"
    [seen] = use({"drop": sorted(folder.glob("[a-z]*")), "save": ["JSON"], "shot": "correlation"})
    verdicts = [each["verdict"] for each in json.loads(seen["JSON"])["files"][0]["correlation"]]
    assert verdicts == ["agrees", "not-compared"]


def test_a_chosen_file_that_has_changed_is_asked_for_again(tmp_path):
    model = tmp_path / "cmos.ibs"
    shutil.copy(CORPUS / "clean/cmos.ibs", model)
    _, edited = use({"button": "Choose files", "files": [model]},
                    {"append": [model, "|\ta\n"], "button": "Check again", "files": [model]})
    assert "syntax/tab" in edited["findings"] and edited["problems"] == ""


def test_zips_are_opened_and_compared(tmp_path):
    for name, method in (("old", "-0"), ("new", "-9")):
        shutil.copytree(CORPUS / "release" / name, tmp_path / name)
        run("zip", "-qrj", tmp_path / name / "inner.zip", CORPUS / "clean/ami")
        shutil.copy(CORPUS / "clean/cmos.ibs", tmp_path / name)
        run("sed", "-i", f"s/^-3.1625V    -65/-3.1625V    {method}5/", tmp_path / name / "cmos.ibs")
        run("zip", "-qr", method, f"{name}.zip", name, cwd=tmp_path)
    content = bytearray((tmp_path / "old.zip").read_bytes())
    content[content.index(b"[Pulldown]")] ^= 1
    (tmp_path / "damaged.zip").write_bytes(content)
    damaged, alone, compared = use(
        {"drop": [tmp_path / "damaged.zip"]},
        {"drop": [tmp_path / "new.zip"]},
        {"button": "Files or zip", "files": [tmp_path / "old.zip"], "save": ["JSON"],
         "shot": "compared"})
    assert "CRC" in damaged["problems"] and "Incomplete" in damaged["verdict"]
    assert alone["problems"] == ""
    expected = native("json", tmp_path, "new.zip", "--against", "old.zip")
    assert findings(compared["JSON"]) == findings(expected)


def test_after_a_wrong_or_huge_file_the_next_drop_works(tmp_path):
    (tmp_path / "sheet.pdf").write_bytes(b"%PDF-1.7\n")
    with (tmp_path / "huge.ibs").open("wb") as huge:
        huge.truncate(600_000_000)
    hostile = tmp_path / "<i>x.ibs"
    text = (CORPUS / "faulty/demo.ibs").read_text()
    hostile.write_text(text.replace("in_bfu", "</script><img/src=x/onerror=alert(1)>"))
    wrong, too_large, marked_up, folder, loose = use(
        {"drop": [tmp_path / "sheet.pdf"], "save": ["JSON"]},
        {"drop": [tmp_path / "huge.ibs"], "shot": "too-large"},
        {"button": "Choose files", "files": [hostile]},
        {"drop": [CORPUS / "clean/ims"]},
        {"drop": sorted((CORPUS / "clean/ami").iterdir())})
    assert "PDF" in findings(wrong["JSON"])[0]["message"]
    assert "too large for the browser" in too_large["problems"] and "verdict" not in too_large
    assert marked_up["injected"] == 0
    assert "Passed" in folder["verdict"] and "Passed" in loose["verdict"]
