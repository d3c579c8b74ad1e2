"""A meter file dropped on the real window: its questions, and the report of how it was read."""

from datetime import UTC, datetime
from threading import Event

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel

from desktop.sites.meter.question import MeterQuestionDialog
from desktop.sites.meter.report import MeterReportDialog
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.reading import MeterFile
from tests.metering.files import Files, by_day, load, plain_rows

OCTOBER = load("2004-10-01", "2004-11-01")


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


def ok(dialog):
    return dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)


def words(dialog):
    return " ".join(label.text() for label in dialog.findChildren(QLabel))


def shown(qtbot, dialog):
    qtbot.addWidget(dialog)
    dialog.show()
    qtbot.waitExposed(dialog)
    return dialog


def seconds(*moment):
    return datetime(*moment, tzinfo=UTC).timestamp()


def test_the_unit_is_asked_with_a_preview_and_no_guess(window, user, files):
    def choose_kw(dialog):
        assert dialog.preview.item(0, 1).text() == "Value"
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Space)
        QTest.keyClick(dialog, Qt.Key.Key_Return)
        assert (dialog.isVisible(), dialog.radios.checkedId()) == (True, -1)
        next(one for one in dialog.radios.buttons() if one.text().startswith("kW ")).click()
        ok(dialog).click()

    def read_report(dialog):
        user.read.append(words(dialog))
        dialog.reject()

    user.tab("ESB National Grid")
    box = window.quote_page.tabs.form.meter_box
    user.drop(
        files.write([["Start", "Value"], *([r.start, 10] for r in OCTOBER)]), choose_kw, on=box
    )
    assert window.session.entry.fields["meter_unit"] == "kW"
    assert "31 October 2004\n7,450 kWh, peak 10 kW, no gaps" in box.name.text()
    assert not box.name.property("tone")
    window.quote_page.tabs.form.editors["meter_scale_to_year"].box.click()
    user.answers.append(read_report)
    box.report.click()
    assert "October 2004 to September 2005" in user.read[-1]


def test_bills_that_miss_their_total_have_a_report_of_their_rows(window, user, files):
    def read_report(dialog):
        user.read.append(words(dialog))
        dialog.reject()

    user.tab("ESB National Grid")
    box = window.quote_page.tabs.form.meter_box
    bills = [["2004-01-01", "2004-06-30", 900], ["2004-07-01", "2004-12-31", 800]]
    user.drop(files.write([["From", "To", "kWh"], *bills, ["Total", "", 2700]]), on=box)
    user.answers.append(read_report)
    box.report.click()
    assert "Its 4 rows Used 2 Totals 1 (row 4) Text or blank 1 (row 1)" in user.read[-1]


def test_cancel_while_a_file_is_read_leaves_the_site_as_it_was(window, user, files, monkeypatch):
    cancelled = Event()

    def slow_disk(path):
        cancelled.wait(30)
        return MeterFile(path.name, path.read_bytes())

    def cancel():
        if waiting := window.findChild(QDialog, "waiting"):
            waiting.findChild(QDialogButtonBox).buttons()[0].click()

    monkeypatch.setattr(MeterFile, "at", slow_disk)
    user.tab("ESB National Grid")
    timer = QTimer(interval=20, timeout=cancel)
    timer.start()
    window.quote_page.tabs.form.meter_box.use_file(files.write(plain_rows(OCTOBER)))
    timer.stop()
    cancelled.set()
    assert window.session.entry.meter is None


def test_cancelling_a_question_leaves_the_site_as_it_was(window, user, files):
    user.tab("ESB National Grid")
    path = files.write([["Start", "Value"], *([r.start, 10] for r in OCTOBER)])
    user.drop(path, lambda dialog: dialog.reject(), on=window.quote_page.tabs.form.meter_box)
    assert (user.answers, window.session.entry.meter) == ([], None)


def test_a_number_is_checked_in_place(user):
    def type_factor(dialog):
        assert not ok(dialog).isEnabled()
        user.type(dialog.box, "1140")
        ok(dialog).click()
        assert "from 1 to 50" in dialog.problem.text()
        user.type(dialog.box, "11.4")
        ok(dialog).click()

    user.answers.append(type_factor)
    assert (
        MeterQuestionDialog(MeterQuestion("How many?", "meter_kwh_per_m3", {})).answer() == "11.4"
    )


def test_many_meters_come_in_a_list(user):
    def choose(dialog):
        assert not ok(dialog).isEnabled()
        dialog.list.setCurrentIndex(dialog.list.findText("<b>R&D 7"))
        ok(dialog).click()

    user.answers.append(choose)
    question = MeterQuestion("Which?", "meter_id", {f"0{n}": f"<b>R&D {n}" for n in range(40)})
    assert MeterQuestionDialog(question).answer() == "07"


@pytest.fixture
def report(qtbot, files):
    """A peak on 5 October at 17:00, two half-hours missing on the 21st, and steady export."""
    rows = [[r.start, 10, 3] for r in OCTOBER]
    rows[4 * 48 + 34][1] = 45
    rows[20 * 48][1] = rows[20 * 48 + 1][1] = ""
    meter = files.read([["Start", "Import kWh", "Export kWh"], *rows])
    return shown(qtbot, MeterReportDialog(meter))


def test_the_report_gives_the_facts(report):
    assert "90 kW in the half-hour from 5 October 2004 17:00" in words(report)
    assert "2 half-hours from 21 October 2004 00:00" in words(report)


def test_the_heat_map_is_on_the_local_clock(report):
    cells = report.heat_map.cells
    assert (cells.shape, cells[4, 34], cells[30, 2]) == ((31, 48), 90, 20)
    assert np.argwhere(np.isnan(cells)).tolist() == [[20, 0], [20, 1]]
    place = report.heat_map.plot.getViewBox().mapViewToScene(
        QPointF(seconds(2004, 10, 5, 12), 17.2)
    )
    report.heat_map.view.scene().sigMouseMoved.emit(place)
    assert report.readout.text() == "5 October 2004 17:00: 90 kW"


def test_both_charts_zoom_to_the_peak_and_the_gap_and_back(report):
    for button, day in ((report.peak, 5), (report.gap, 21)):
        button.click()
        for chart in (report.chart, report.heat_map):
            first, last = chart.plot.viewRange()[0]
            assert first < seconds(2004, 10, day) < last < first + 7 * 86_400
    report.whole.click()
    assert report.chart.plot.viewRange()[0] == [seconds(2004, 10, 1), seconds(2004, 11, 1)]


def test_export_has_its_own_charts(report):
    report.direction.setCurrentText("Export")
    assert set(report.heat_map.cells.ravel()) == {6}
    assert not report.gap.isEnabled()


def test_gas_has_a_peak_day_and_no_hours(qtbot, files):
    rows = [["Date", "kWh"], *([day, 900 if day.day == 9 else 500] for day in by_day(OCTOBER))]
    report = shown(qtbot, MeterReportDialog(files.read(rows, "bgn")))
    report.peak.click()
    assert report.readout.text() == "9 October 2004: 900 kWh a day"
    assert not report.heat_map.isVisible()
