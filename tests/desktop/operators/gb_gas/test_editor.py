from decimal import Decimal

from tests.desktop.features.tariff_tables.clerk import Clerk
from tests.pricing import bundled


def test_exit_rates_pasted_from_the_calculator_go_to_their_zones(window, user):
    clerk, table = Clerk(window, user), bundled().get("gb_gas", "2026/27")
    clerk.manager.list.choose([table])
    editor = clerk.press(clerk.manager.copy_button)
    user.fill(editor.heading, source="Made-up figures")
    clerk.paste(clerk.page("Exit zones").grid, 0, "ldz", "NW2\t\t\t0.05\nSC01\t\t\t\t\t0.06\n")
    pasted = {"NW2": Decimal("0.05"), "SC1": Decimal("0.06")}
    assert editor.review.table.zones == tuple(
        each.model_copy(update={"rate": pasted.get(each.zone, each.rate)}) for each in table.zones
    )
    user.answers.append("Discard")
    editor.reject()
