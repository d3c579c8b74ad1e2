"""The list of what to check before sending."""

from dataclasses import replace

from desktop.features.before_sending.sheet import ChecklistSheet
from desktop.features.offer.fields import OfferFields
from tests.library.quotes import offer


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


def row_about(sheet, words):
    (row,) = [each for each in sheet.rows if words in each.text.text()]
    return row


def test_an_option_out_of_view_that_has_no_price_is_listed_and_shown(window, user):
    quote = offer("2012-10-01").quote
    first, second = quote.details.options
    options = (first, second.model_copy(update={"own_charges": ()}))
    details = quote.details.model_copy(update={"options": options})
    window.open_quote(replace(quote, details=details))
    sheet = opened(window, user)
    assert sheet.rows[0] is row_about(sheet, "Option “24 months”: 1 site has no price")
    sheet.rows[0].buttons["Show me"].click()
    assert window.session.priced.shown == 1
    window.session.show_option(0)
    user.do("Save as PDF", "Show me")
    assert window.session.priced.shown == 1


def test_prices_that_include_the_network_are_made_all_in(window, user):
    window.open_quote(offer("2012-10-01").quote)
    row_about(opened(window, user), "added on top").buttons["Make it all-in"].click()
    assert user.total == "€550,000.00 over the term"
    assert not [row for row in opened(window, user).rows if "on top" in row.text.text()]


def test_a_loss_is_listed_unless_the_margin_is_hidden(window, user):
    window.open_quote(offer("2012-10-01").quote)
    margin = window.findChild(OfferFields).margin.line
    user.type(margin, "-1")
    row_about(opened(window, user), "below zero").buttons["Change the margin"].click()
    assert window.focusWidget() is margin
    user.do("Hide my margin")
    assert not [row for row in opened(window, user).rows if "below zero" in row.text.text()]
