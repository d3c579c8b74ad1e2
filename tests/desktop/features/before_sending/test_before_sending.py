"""The list of what to check before sending."""

from desktop.features.before_sending.sheet import ChecklistSheet


def opened(window, user):
    user.do("Before sending")
    return [each for each in window.findChildren(ChecklistSheet) if each.isVisible()][-1]


def test_each_point_leads_to_its_mend_and_then_leaves_the_list(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.do("Add site")
    user.fill(name="Kiln", aq_mwh=50)
    window.session.select(0)
    for label, typed in (("Show me", "0.37"), ("Name the customer", "Acme")):
        sheet = opened(window, user)
        first = sheet.rows[0].text.text()
        sheet.rows[0].buttons[label].click()
        user.type(window.focusWidget(), typed)
        sheet = opened(window, user)
        assert first not in [row.text.text() for row in sheet.rows]
        sheet.reject()
    assert (window.session.priced.unpriced, window.session.quote.details.customer) == (0, "Acme")


def test_the_header_counts_the_points(window, user, qtbot):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    count, button = len(opened(window, user).rows), window.places.buttons.itemAt(0).widget()
    qtbot.waitUntil(lambda: button.text() == f"Before sending ({count})")
