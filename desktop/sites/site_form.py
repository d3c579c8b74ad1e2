"""What every operator's form does: turn each keystroke into the site in view."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from desktop.shell.frame import Shell
from desktop.shell.session import Session
from desktop.shell.site_edits import edited
from desktop.sites.meter.box import MeterBox
from desktop.sites.rates.section import RatesSection
from desktop.sites.stack_editor import StackEditor
from desktop.sites.usage.bills import bill_rows
from desktop.sites.usage.section import METER, Asks, UsageSection
from desktop.sites.worked_out import WorkedOutLine
from desktop.widgets.editors import ChoiceEditor
from desktop.widgets.record_form import RecordForm
from tariffs.errors import InputError, Problem
from tariffs.fields import FieldSpec, describe
from tariffs.metering.options import MeterOptions
from tariffs.operators import OPERATORS, needs_of
from tariffs.operators.base import AnyOperator
from tariffs.operators.sites import stack_names
from tariffs.operators.tables import Table
from tariffs.periods import Month
from tariffs.quotes.priced_site import Bill, Refusal
from tariffs.text_parsing import parse_month

if TYPE_CHECKING:
    from desktop.widgets.rows_model import Row
    from tariffs.metering.profile import MeterData


class SiteForm(RecordForm):
    """A subclass adds its rows in `build`, with `add_usage`. `unused` says which do not apply.

    A loaded figure is never dropped unseen: its row stays, even where it does not apply, until
    the user changes one of the `steering` answers. A form in a dialog has no `shell`, and so
    none of the `shell_rows`, which lead to other parts of the window.

    `worked_out_rows` override what the other answers give. They are folded, with the tariff
    year, under a line that says the outcome, and the quote's date then chooses the year.
    """

    steering: tuple[str, ...] = ()
    shell_rows: tuple[str, ...] = ()
    worked_out_rows: tuple[str, ...] = ()

    def __init__(self, session: Session, operator: AnyOperator, shell: Shell | None) -> None:
        super().__init__(operator.site_model)
        self.session, self.operator, self.shell = session, operator, shell
        self._loaded: set[str] = set()
        self._guest_rows: set[str] = set()
        self._never_shown = set() if shell else set(self.shell_rows)
        in_force = "The one in force" if self.worked_out_rows else None
        self.tariff = ChoiceEditor(self.specs["tariff"], empty=in_force)
        self.meter_box = MeterBox(session, self.values, self.set_meter)
        self.add_heading("Connection")
        self.add("name")
        if not self.worked_out_rows:
            self.add_editor(self.tariff)
        self._series: str | None = None
        self._way_kept: int | None = None
        # A meter file that a look at another way took off the site in view.
        self._aside: tuple[dict[str, Any], MeterData | None] | None = None
        self.build()
        usual = stack_names(operator.new_site_fields.get("also_pays"))
        self.stack = StackEditor(self.specs["also_pays"], usual, offers_new_card=shell is not None)
        self.stack.card_wanted.connect(self.open_cards)
        self.add_heading("Levies and further networks", folded=True)
        self.add_editor(self.stack)
        self.rates = RatesSection(self, session, operator, shell)
        if "connected_from" not in self.editors:
            self.add_heading("Dates", folded=True)
            self.add("connected_from", "connected_to")
        self.edited.connect(self._typed)

    def build(self) -> None:
        raise NotImplementedError

    def unused(self, values: Mapping[str, Any], meter: "MeterData | None") -> set[str]:
        """The keys of its own rows that do not apply, given everything that is typed."""
        return set()

    def prepared(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        """A site's fields as the form is to show them."""
        return fields

    def answered(self, key: str) -> None:
        """Bring other rows into line with the one just edited."""

    def series(self, values: Mapping[str, Any]) -> str | None:
        """As the operator's `series_for`, of fields that may be unfinished. None: not yet known."""
        return ""

    def worked_out(self, values: Mapping[str, Any]) -> str:
        """What the line over `worked_out_rows` says until the site has a price."""
        return ""

    def asks(self, values: Mapping[str, Any]) -> Asks:
        """What the site's tables need of its usage."""
        needs = needs_of(self.tables)
        return Asks(self.operator.fuel, needs.peak, needs.day_and_night)

    def add_usage(self) -> None:
        """Ends the Connection rows, and adds those of the usage."""
        self.add("meter_number")
        if self.worked_out_rows:
            self._add_worked_out()
        self.usage = UsageSection(self, self.meter_box, self.operator.site_model.own_energy_fields)
        self.usage.bills.grid.paste_table = self.meter_box.use_text
        if self.usage.months:
            self.usage.months.rows.suggest = self._next_month

    def _add_worked_out(self) -> None:
        self.worked_out_line = WorkedOutLine()
        self.add_group(self.worked_out_line)
        for name in dict.fromkeys((*self.worked_out_rows, "tariff")):
            if name == "tariff":
                self.add_editor(self.tariff)
            elif (spec := self.specs[name]).kind == "choice":
                self.add_editor(ChoiceEditor(spec, empty="Worked out"))
            else:
                self.add(name)

    @property
    def tables(self) -> list[Table]:
        """Every table that the site may pay. Under a term, its dates choose among the years."""
        conditions = self.session.priced.conditions
        tables = [table for table in (self.table, *self.stack.tables) if table]
        if conditions.term:
            return [each for table in tables for each in conditions.catalogue.in_series(table)]
        return tables

    @property
    def table(self) -> Table | None:
        """The table that the form names, if there is one."""
        name = self.tariff.combo.currentData()
        return self._table_named(name) if name or self.worked_out_rows else None

    def _table_named(self, name: object) -> Table | None:
        """Without a name, the one in force."""
        conditions = self.session.priced.conditions
        if self._series is None:
            return None
        try:
            if name:
                return conditions.catalogue.get(self.operator.id, str(name), self._series)
            return conditions.catalogue.default(self.operator.id, conditions.day, self._series)
        except InputError:
            return None

    def _list_tables(self, series: str | None) -> None:
        """Only those of the site's own series are read."""
        self._series, catalogue = series, self.session.priced.conditions.catalogue
        tables = [] if series is None else catalogue.of(self.operator.id, series)
        self.tariff.set_choices({table.tariff: table.title for table in reversed(tables)})

    def _next_month(self, rows: "Sequence[Row]", index: int) -> "Row":
        """What an empty row of monthly figures suggests."""
        if index >= 12:
            return {}
        for above in range(index - 1, -1, -1):
            try:
                return {"month": str(parse_month(rows[above]["month"]).plus(index - above))}
            except (KeyError, ValueError):
                continue
        table = self.table
        return {"month": str(Month.of(table.valid_from).plus(index))} if table else {}

    def values(self, *, every_row: bool = False) -> dict[str, Any]:
        """The chosen tariff is kept while a term hides its row, for when the term is taken away."""
        values = super().values(every_row=every_row)
        chosen = self.session.entry.fields.get("tariff")
        return {"tariff": chosen} | values if chosen and self.tariff.isHidden() else values

    def open_cards(self) -> None:
        assert self.shell
        self.shell.action("Tariff manager").trigger()

    def show_site(self) -> None:
        entry = self.session.entry
        fields = dict(entry.fields)
        if self.session.is_new_site:
            fields = {**self.operator.new_site_fields, **fields}
        self._list_tables(self.series(fields))
        name = fields.get("tariff")
        if (name or not self.worked_out_rows) and (table := self._table_named(name)):
            fields["tariff"] = table.tariff
        self._aside = None
        self.usage.load(fields, self._way_kept)
        was_folded = self.worked_out_rows and not self.worked_out_line.isChecked()
        self.load(self.prepared(fields))
        if was_folded and not self._overrides(fields):
            self.worked_out_line.setChecked(False)
        self.others["operator"] = self.operator.id
        self._loaded = {self.editors[n].names[0] for n in entry.fields if n in self.editors}
        self._loaded.discard("tariff")
        self.meter_box.show_entry(entry)
        self._fit()

    def _overrides(self, fields: Mapping[str, Any]) -> bool:
        """Saving names every site's year. That counts only if it is not the one in force."""
        if any(name in fields for name in self.worked_out_rows if name != "tariff"):
            return True
        return not self.session.priced.conditions.term and self.table is not self._table_named(None)

    def show_outcome(self) -> list[Problem]:
        """Mark the problems of the site in view. Returns those that have no row to mark."""
        outcome = None if self.session.is_new_site else self.session.outcome
        had_usage = self.usage.card.has_usage
        self.usage.card.show_usage(outcome.usage if isinstance(outcome, Bill) else None)
        if had_usage != self.usage.card.has_usage:
            self._fit()
        if self.worked_out_rows:
            summary = outcome.summary if isinstance(outcome, Bill) else ""
            self.worked_out_line.say(summary or self.worked_out(self.values()))
        return self.show_problems(outcome.error.problems if isinstance(outcome, Refusal) else ())

    def set_meter(self, meter_fields: Mapping[str, Any], meter: "MeterData | None") -> None:
        """Give the site other meter data, or none. The figures that it replaces go."""
        gone, self._way_kept = set(describe(MeterOptions)), self.usage.ways.currentIndex()
        if bills := bill_rows(meter):
            meter_fields, meter = {"bills": bills}, None
            self.usage.load(meter_fields)
        for key in self._unused(meter) - {"tariff"}:
            gone.update(self._fields_of(key))
        fields = {n: v for n, v in self.values().items() if n not in gone} | dict(meter_fields)
        if meter is not None and "meter_number" not in fields:
            fields = self._named_by(meter) | fields
        entry = replace(edited(self.session.entry, fields, gone), meter=meter)
        label = "Use bills" if bills else "Use meter file" if meter else "Remove meter file"
        self.session.set_entry(entry, label)
        self._way_kept = None

    def _named_by(self, meter: "MeterData") -> dict[str, Any]:
        """What a file says of its site, where it has just one of this operator's meter numbers."""
        found = [
            {name: value for name, value in fields.items() if value} | {"meter_number": number}
            for number in meter.source.numbers
            if (fields := self.operator.fields_from_meter_number(number)) is not None
        ]
        return found[0] if len(found) == 1 else {}

    def _typed(self, key: str) -> None:
        session = self.session
        if key == "usage_way" and self._turned_way():
            return
        self.answered(key)
        if key in (*self.steering, "usage_way", "typed_as"):
            self._loaded.clear()
        self._fit()
        values, is_last = self.values(), session.current >= len(session.quote.sites) - 1
        answers = {"operator", "tariff", *self.steering, *self.operator.new_site_fields}
        if answers.issuperset(values) and is_last:
            # Answers alone make no site, so that looking around leaves nothing to tidy up.
            session.type_blank(values, key)
        else:
            session.type_entry(edited(session.entry, values, self._fields_of(key)), key)

    def _turned_way(self) -> bool:
        """Whether that took the site's meter file away, or gave it back."""
        entry = self.session.entry
        if self.shell:
            self.shell.status("Usage set aside. Ctrl+Z brings it back." * self.usage.card.has_usage)
        if entry.fields.get("meter_file"):
            of_meter = {n: v for n, v in entry.fields.items() if n in describe(MeterOptions)}
            self.set_meter({}, None)
            self._aside = (of_meter, entry.meter)
        elif self._aside and self.usage.ways.currentIndex() == METER:
            self.set_meter(*self._aside)
        else:
            return False
        return True

    def _fields_of(self, key: str) -> tuple[str, ...]:
        return self.editors[key].names if key in self.editors else ()

    def _fit(self) -> None:
        if self.worked_out_rows and (series := self.series(self.values())) != self._series:
            chosen = self.tariff.values()
            self._list_tables(series)
            self.tariff.load(chosen)
        self.stack.offer(self.table, self.session.priced.conditions.catalogue)
        for name, spec in self._guest_specs().items():
            if name not in self.editors:
                self._guest_rows.add(name)
                self.add_beside("also_pays", spec)
        self.hide_rows(self._unused(self.session.entry.meter) - self._loaded)

    def _guest_specs(self) -> dict[str, FieldSpec]:
        """What the operators of the further tables ask of the site."""
        guests = [(OPERATORS[table.operator], table) for table in self.stack.tables]
        return {
            name: describe(guest.site_model)[name]
            for guest, table in guests
            for name in guest.guest_fields_for(table)
        }

    def _unused(self, meter: "MeterData | None") -> set[str]:
        values = self.values(every_row=True)
        unused = self.unused(values, meter) | self._never_shown
        unused |= self.usage.keys - self.usage.shown(self.asks(values), values, meter)
        unused |= self.rates.fit(self.table)
        unused |= self._guest_rows.difference(self._guest_specs())
        conditions = self.session.priced.conditions
        entries = conditions.catalogue.entries_of(self.operator.id, self._series or "")
        if conditions.term and len({entry.heading.series for entry in entries}) == 1:
            unused.add("tariff")
        return unused
