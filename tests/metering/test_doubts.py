from tariffs.metering.doubts import trade_notices
from tariffs.metering.options import MeterOptions
from tariffs.metering.year import priced_year
from tests.metering.files import DUBLIN, load, plain_rows


def test_idle_days_are_usual_in_trades_but_a_missing_period_is_a_warning(files):
    rows = plain_rows(load("2004-06-01", "2004-07-01"))
    for row in rows[100:200]:
        row[1] = 0
    del rows[500]
    year = priced_year(files.read(rows), DUBLIN, MeterOptions())
    assert "zero_readings" in {notice.code for notice in year.notices}
    notices = {notice.code: notice for notice in trade_notices(year)}
    assert set(notices) == {"part_year", "estimated_data"}
    assert notices["estimated_data"].warning
    assert "give it 0" in notices["estimated_data"].remedy
