"""Screenshots and printed pages are left in build/screenshots."""
import json

from conftest import BUILD, CORPUS, IBISLINT, ROOT, run


def browse(name, *words, **options):
    folder = BUILD / "screenshots"
    folder.mkdir(exist_ok=True)
    report = folder / f"{name}.html"
    run(IBISLINT, "--format", "html", "-o", report, *words, status=1, **options)
    script = ROOT / "tests/integration/browse.js"
    seen = json.loads(run("node", script, report, folder / name).stdout)
    assert seen["problems"] == []
    assert seen["requests"] == 1
    assert seen["restricted"] == {"isStyled": False, "fills": ["none"], "deadControls": 0}
    return seen


def test_filters_and_links_work_by_keyboard():
    seen = browse("demo", "demo.ibs", cwd=CORPUS / "faulty")
    assert "Failed" in seen["verdict"]
    assert (seen["all"], seen["withoutErrors"]) == (4, 2)
    assert seen["rule"] == ["dc/endpoint-mismatch", 1]
    assert seen["model"] == ["clk_buf", 1]
    assert "io_buf" in seen["plot"]
    assert seen["readout"].endswith("V") and seen["isZoomed"]
    assert seen["history"] == ["io_buf", "findings"]
    assert seen["groups"][0] == "dc/endpoint-mismatch"
    assert "can change simulated results" in seen["overview"]
    assert "demo.ibs has [File Rev] 1.0" in seen["message"]
    assert "demo.ibs:311: error: rising waveform ends" in seen["message"]
    assert "[dc/endpoint-mismatch]\n  model io_buf, min, 50 ohm to 0 V" in seen["message"]


def test_models_with_findings_come_first():
    seen = browse("lvds", "--quality", "2", "--select", "diff", "lvds.ibs", "--fail-on", "warning",
                  cwd=CORPUS / "faulty")
    with_findings = [f"model {model}" in seen["text"] for model in seen["models"]]
    assert with_findings == sorted(with_findings, reverse=True)
    assert True in with_findings and False in with_findings


def test_a_search_gives_a_pin_with_the_models_of_its_selector():
    answer = browse("search", "lvds.ibs", "--fail-on", "note", cwd=CORPUS / "faulty")["answer"]
    assert "pair with pin" in answer and "default" in answer and "Vod" in answer


def test_text_from_the_file_stays_text(hostile_folder):
    seen = browse("hostile", hostile_folder)
    assert "</script><img/src=x" in seen["text"]
    assert "<b>'\"&amp;" in seen["models"]
    assert seen["injected"] == 0


def test_a_search_lists_the_findings_of_that_pin():
    seen = browse("pin", "demo.ibs", cwd=CORPUS / "faulty")
    report = run(IBISLINT, "--format", "json", "--pin", seen["signal"], "demo.ibs",
                 cwd=CORPUS / "faulty", status=None).stdout
    messages = [finding["message"] for file in json.loads(report)["files"]
                for finding in file["diagnostics"]]
    assert messages and all(message in seen["answer"] for message in messages)
