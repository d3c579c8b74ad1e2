import random
import re

import pytest

from tariffs.operators import OPERATORS
from tests.operators.gb_gas.calculators import real_calculator
from tests.operators.gb_gas.recalculating import calculated
from tests.operators.publications import read_workbook
from tests.pricing import amounts, bill, bundled

EDGES = (73_200, 73_201, 293_000, 293_001, 731_999, 732_001, 2_196_000, 58_600_000)
BANDS = ((2000, 73_200), (73_201, 731_999), (732_001, 58_600_000))


def seeded_sites(rates, postcodes):
    """Two sites in each exit zone, by postcode; one of them has no SOQ. Every edge is tried."""
    chance = random.Random(2026)
    for number, row in enumerate(postcodes.postcodes):
        whole = [p for p in row.starts.split(",") if re.fullmatch(r"\w+ \d\w\w", p)]
        starts = whole or [f"{p} 9ZZ" for p in row.starts.split(",") if " " not in p]
        tops = [each.up_to_kwh for each in rates.categories_of(rates.zone_named(row.zone))]
        for has_soq in (True, False):
            aq_kwh = chance.randint(*BANDS[(number + has_soq) % 3])
            aq_kwh = EDGES[number % 8] if number // 8 == has_soq else aq_kwh
            site = {"postcode": chance.choice(starts), "aq_kwh": aq_kwh}
            # The calculator gives no load factor above 293,000 kWh unless this is ticked.
            site["monthly_read"] = chance.random() < 0.5 or (aq_kwh > 293_000 and not has_soq)
            category = sum(aq_kwh > top for top in tops) + 1
            site["category"] = f"E250{category}{'BNI' if category < 3 else 'B'}"
            yield site | ({"mdq_kwh": aq_kwh // chance.randint(80, 330)} if has_soq else {})


@pytest.mark.filterwarnings("ignore:Data Validation extension")
def test_every_line_equals_the_calculators_but_for_its_fault_at_732000(gb_files, tmp_path):
    path = real_calculator(gb_files)
    rates, postcodes = OPERATORS["gb_gas"].tables_in(read_workbook(path))
    assert rates.has_rates_of(bundled().get("gb_gas", "2026/27"))
    at_fault = {"postcode": "B1 1AA", "aq_kwh": 732_000, "mdq_kwh": 5400, "monthly_read": True}
    sites = [*seeded_sites(rates, postcodes), at_fault]
    networks = set()
    for site, (zone, _, theirs) in zip(sites, calculated(path, sites, tmp_path), strict=True):
        assert postcodes.zone_of(site["postcode"]) == zone
        typed = {name: value for name, value in site.items() if name != "category"}
        ours = amounts(bill({"operator": "gb_gas", "tariff": "2026/27", "exit_zone": zone} | typed))
        if site is at_fault:
            assert theirs["ldz_capacity"] > ours["ldz_capacity"] * 3 / 2
        else:
            assert {"customer_fixed": 0} | ours == theirs, site
            networks.add(rates.zone_named(zone).network)
    assert len(networks) == 8
