"""A person fills in the answers in LibreOffice Calc, and ibislint reads what Calc has saved."""
import json
import shutil
import subprocess
import time

import pytest
import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

from conftest import CORPUS, IBISLINT, run

COMMENT = 'Gemessen bei 25 °C; siehe "Bild 3",\nzweite Zeile'


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    profile = tmp_path_factory.mktemp("calc")
    pipe = f"pipe,name=ibislint-{profile.parent.name};urp;"
    with subprocess.Popen(["soffice", "--headless", "--norestore", f"--accept={pipe}",
                           f"-env:UserInstallation={profile.as_uri()}"]) as office:
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext(
            "com.sun.star.bridge.UnoUrlResolver", local)
        for _ in range(600):
            try:
                context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.2)
        else:
            office.terminate()
            pytest.fail("LibreOffice did not start")
        desktop = context.ServiceManager.createInstanceWithContext(
            "com.sun.star.frame.Desktop", context)
        yield desktop
        desktop.terminate()


def as_csv(options):
    """The options are the codes of the separator, the quote and the character set."""
    return (PropertyValue(Name="FilterName", Value="Text - txt - csv (StarCalc)"),
            PropertyValue(Name="FilterOptions", Value=options),
            PropertyValue(Name="Hidden", Value=True))


@pytest.mark.parametrize("saved_as", ["44,34,76", "59,34,1", "9,34,65535"],
                         ids=["commas in UTF-8", "semicolons in Windows-1252", "tabs in UTF-16"])
def test_answers_typed_in_calc_are_read_and_kept(calc, tmp_path, saved_as):
    shutil.copy(CORPUS / "clean/cmos.ibs", tmp_path)
    table = tmp_path / "answers.csv"
    check = [IBISLINT, "--quality", "2", "cmos.ibs"]
    run(*check, "--write-answers", table, cwd=tmp_path)

    book = calc.loadComponentFromURL(table.as_uri(), "_blank", 0, as_csv("44,34,76"))
    sheet = book.Sheets[0]
    checks = [row[0] for row in sheet.getCellRangeByName("A1:A99").DataArray]
    # A spreadsheet must not take these for the number 4.1, or for a date.
    for number, answer in (("IQ 4.1", "Yes"), ("IQ 5.3.10", "exception")):
        for column, text in enumerate((answer, "Prüflabor", "2026-03-02", COMMENT), start=2):
            sheet.getCellByPosition(column, checks.index(number)).String = text
    book.storeToURL(table.as_uri(), as_csv(saved_as))
    book.close(True)

    def answered():
        report = run(*check, "--answers", table, "--format", "json", cwd=tmp_path).stdout
        return {each["number"]: (each["status"], each["answer"]["name"], each["answer"]["comment"],
                                 each["answer"]["carried_over"])
                for each in json.loads(report)["files"][0]["quality"]["checks"]
                if each.get("answer")}

    expected = {"4.1": ("answered", "Prüflabor", COMMENT, False),
                "5.3.10": ("exception", "Prüflabor", COMMENT, False)}
    assert answered() == expected
    run(*check, "--write-answers", table, cwd=tmp_path)
    assert answered() == expected
