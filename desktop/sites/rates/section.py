"""The rows of a site's form for the seller's prices and for what the customer pays now."""

from desktop.shell.frame import Shell
from desktop.shell.session import Session
from desktop.shell.site_edits import table_for
from desktop.sites.rates.editor import RatesEditor
from desktop.widgets.editors import ChoiceEditor
from desktop.widgets.parts import button
from desktop.widgets.record_form import RecordForm
from tariffs.operators.base import AnyOperator
from tariffs.operators.tables import Table
from tariffs.quotes.offer_edits import has_typed_rates
from tariffs.quotes.plain_rates import figures_in, night_of

_FOR_A_LIST = {"own_prices_only", "meter_class"}
RATES = {"own_charges", "present_charges", "present_basis", *_FOR_A_LIST}


class RatesSection:
    def __init__(
        self, form: RecordForm, session: Session, operator: AnyOperator, shell: Shell | None
    ) -> None:
        self._form, self._session, self._operator = form, session, operator
        self._table: Table | None = None
        self.own = RatesEditor(form.specs["own_charges"], operator.usual_own_charges)
        self.present = RatesEditor(form.specs["present_charges"], operator.usual_own_charges)
        self.own.edited.connect(self._leave_quotes_out)
        if shell:
            for_all = button("For every site…", lambda: shell.mends["supply_prices"](), look="link")
            self.own.links.addWidget(for_all)
        form.add_heading("This site's own prices", folded=True)
        form.add_editor(self.own)
        form.add("own_prices_only", "meter_class")
        form.add_heading("What they pay now", folded=True)
        form.add_editor(self.present)
        form.add_editor(ChoiceEditor(form.specs["present_basis"], "As in this offer"))

    def fit(self, table: Table | None) -> set[str]:
        """Suit the boxes to the site's table. Returns the rows that do not apply."""
        if table is None and (self.own.values() or self.present.values()):
            table = table_for(self._session.entry, self._session.priced.conditions.catalogue)
        if table and table is not self._table:
            self._table = table
            night = None if self._operator.fuel_of(table) == "gas" else night_of(table.day_hours)
            for editor in (self.own, self.present):
                editor.boxes.suit(table.currency, night)
        self.own.conceal(self._session.hides_margin)
        if self._has_list:
            return set()
        return {"meter_class"} if has_typed_rates(self._session.quote.details) else set(_FOR_A_LIST)

    @property
    def _has_list(self) -> bool:
        return any(each.conditions.offer.price_list for each in self._session.priced.by_option)

    def _leave_quotes_out(self) -> None:
        """A site that is given a unit rate of its own would otherwise pay the quote's as well."""
        before = self._session.entry.fields.get("own_charges")
        rows = (
            [each for each in before if isinstance(each, dict)] if isinstance(before, list) else []
        )
        had_rate, has_rate = (
            "unit_rate" in f for f in (figures_in(rows)[0], self.own.boxes.figures())
        )
        if had_rate != has_rate and (
            self._has_list or has_typed_rates(self._session.quote.details)
        ):
            self._form.editors["own_prices_only"].load({"own_prices_only": has_rate})
