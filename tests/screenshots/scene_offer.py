from datetime import date

from desktop.features.offer.matching import MatchDialog
from desktop.features.offer.options import OptionDialog
from desktop.features.offer.supply_prices import SupplyPrices
from tariffs.quotes.offer_edits import with_options
from tariffs.quotes.plain_rates import rows_of
from tariffs.quotes.quote import Option, OptionTerm
from tests.library.quotes import priced

NIGHT = {"night_rate": "14", "night_start": "00:00", "night_end": "07:00"}
NOW = list(rows_of({"unit_rate": "19.8", "standing": "95"} | NIGHT).values())
SHOP = {"operator": "gb_electricity", "region": "22", "voltage": "LV", "present_charges": NOW}
SITES = [
    SHOP | {"name": "Packing hall", "annual_kwh": 240_000, "mic_kva": 150},
    SHOP | {"name": "Head office", "annual_kwh": 61_000},
]


def charges(unit_rate):
    rows = rows_of({"unit_rate": unit_rate, "standing": "60"}).values()
    return [row | {"fuel": "electricity"} for row in rows]


def shots(window, folder):
    options = [
        {"term": {"months": months}, "own_charges": charges(rate)}
        for months, rate in ((12, "16.4"), (24, "15.9"), (36, "15.7"))
    ]
    margin = {"label": "Margin", "per": "kwh", "rate": "0.6", "rate_in": "cents", "hidden": True}
    term = {"start": "2027-04-01", "months": 12, "escalation_percent": 0}
    details = {"customer": "Example Foods Ltd", "term": term, "own_charges": [margin]}
    window.open_quote(priced(*SITES, **details, options=options).quote, option=1)
    session, form = window.session, window.quote_page.tabs.form
    window.price_page_wanted.emit("Margin")
    form.go_to("own_charges")
    yield "offer", window
    form.rates.own.more.click()
    more = [Option(term=OptionTerm(months=months)) for months in (48, 60)]
    every = [*session.quote.details.options, *more]
    session.set_details(with_options(session.quote.details, every, date.today()))
    yield "offer-five-options", window
    session.undo.undo()
    match = MatchDialog(window)
    match.form.load({"amount": 80_000})
    match.form.edited.emit("amount")
    option = OptionDialog(window, "Change the option", session.quote.details.options, 0)
    option.form.load({"months": 12})
    for name, dialog in (
        ("supply-prices", SupplyPrices(window)),
        ("match-a-price", match),
        ("option", option),
    ):
        yield name, dialog
        dialog.close()
    session.toggle_margin()
    yield "offer-margin-hidden", window
