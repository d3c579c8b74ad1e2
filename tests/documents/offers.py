"""Offers with options, margins and present rates, for the tests of the customer's documents."""

from tests.documents.workbook.quotes import FARM, GAS, LETTER, priced

LEVY = {"also_pays": "Climate Change Levy"}
TERM = {"start": "2026-10-01", "months": 12, "escalation_percent": 3}
BRITISH = LETTER | {"date": "2026-09-03", "tax_percent": {"GBP": 20}, "term": TERM}
BRITISH["message"] = "Thank you for your enquiry. Here are our prices, as we discussed."


def cents(label, per, rate, **more):
    return {"label": label, "per": per, "rate": rate, "rate_in": "cents"} | more


def day_and_night(day, night, standing, **more):
    return [
        cents("Supply", "kwh", day, window="Day", other_hours=True, **more),
        cents("Supply", "kwh", night, window="Night", start="00:00", end="07:00", **more),
        cents("Standing charge", "day", standing, **more),
    ]


MARGIN = cents("Margin", "kwh", "0.6", hidden=True)
HALL = {"name": "Packing hall", "operator": "gb_electricity", "meter_number": "22 0000 0000 014"}
HALL |= {"voltage": "HV", "mic_kva": 800, "annual_kwh": 960_000, "load_shape": "general"} | LEVY
HALL |= {"present_charges": day_and_night("16.4", "12.2", 110)}
BOILERS = {"name": "Boilers", "operator": "gb_gas", "exit_zone": "SW2", "aq_kwh": 650_000} | LEVY
OPTIONS = [
    {"term": {"months": 12}, "own_charges": day_and_night("14.2", "10.4", 95)},
    {"term": {"months": 24}, "own_charges": day_and_night("13.85", "10.1", 95)},
    {"term": {"months": 36}, "own_charges": day_and_night("13.615", "9.9", 90)},
]


def three_options(sites=(HALL,), **details):
    return priced(sites, **BRITISH | {"options": OPTIONS, "own_charges": [MARGIN]} | details)


def two_sites_for_two_years(**details):
    own = [*day_and_night("14.2", "10.4", 95, fuel="electricity"), MARGIN]
    own += [
        cents("Supply", "kwh", "4.1", fuel="gas"),
        cents("Standing charge", "day", 60, fuel="gas"),
    ]
    term = TERM | {"months": 24}
    return priced([HALL, BOILERS], **BRITISH | {"own_charges": own, "term": term} | details)


def tender(count=30):
    """Shops in several regions, whose rates differ."""
    options = [{"term": option["term"]} for option in OPTIONS]
    sites = [
        {"name": f"Shop {n + 1}", "operator": "gb_electricity", "region": str(10 + n % 14)}
        | {"annual_kwh": 18_000 + 2300 * n, "load_shape": "shop", **LEVY}
        | {
            "own_charges": [
                cents(
                    label, per, f"{rate + n % 5 / 10 - months / 100:.2f}", option=f"{months} months"
                )
                for months in (12, 24, 36)
                for label, per, rate in (("Supply", "kwh", 14), ("Standing charge", "day", 45))
            ]
        }
        for n in range(count)
    ]
    return three_options(sites, options=options)


def mixed():
    """Two fuels, three currencies, and five options of unlike starts and lengths."""
    options = [
        {
            "name": name,
            "term": term,
            "own_charges": [cents("Supply", "kwh", 14 - n / 4, fuel="electricity")],
        }
        for n, (name, term) in enumerate(
            (
                ("Half a year", {"months": 6}),
                ("", {"months": 12}),
                ("From April", {"months": 18, "start": "2027-04-01"}),
                ("", {"months": 24}),
                ("Five years, fixed*", {"months": 60}),
            )
        )
    ]
    own = [cents("Supply", "kwh", "4.1", fuel="gas"), cents("Standing charge", "day", 60), MARGIN]
    hall = HALL | {"present_charges": [cents("Supply", "kwh", 14)]}
    return three_options([hall, BOILERS, GAS, FARM], options=options, own_charges=own)


def from_bills(first_kwh=7000):
    """Four quarterly bills, spread by a typical shape."""
    quarters = (("01-01", "03-31"), ("04-01", "06-30"), ("07-01", "09-30"), ("10-01", "12-31"))
    bills = [
        {"from": f"2025-{first}", "to": f"2025-{last}", "kwh": kwh}
        for (first, last), kwh in zip(quarters, (first_kwh, 5200, 4900, 6400), strict=True)
    ]
    site = {"name": "Bakery", "operator": "gb_electricity", "region": "12", "bills": bills}
    own = day_and_night("14.2", "10.4", 95)
    return priced([site | {"load_shape": "bakery"}], **BRITISH | {"own_charges": own})
