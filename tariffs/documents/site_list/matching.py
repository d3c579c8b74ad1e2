"""Giving each site its readings from folders, zips and files of many meters."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tariffs.catalogue import Catalogue
from tariffs.display import counted, listed_up_to, shortened
from tariffs.documents.site_list.energy import yearly_kwh
from tariffs.documents.site_list.fields import YEARLY
from tariffs.documents.site_list.meter_sources import Source, about, files_in, joined, sources_in
from tariffs.documents.site_list.repeats import meter_key
from tariffs.errors import InputError
from tariffs.fields import describe, folded
from tariffs.metering.calendar import PER_DAY
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import BillsFile, MeterData, Profile
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.reading import MeterFile
from tariffs.operators import operator_named
from tariffs.periods import YEAR_DAYS
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.requests import read_site_meter
from tariffs.quotes.size import MeterMemory

# Shorter runs of a file's name may be a year or a count.
_SHORTEST_NUMBER = 5
_MOST_NAMED = 10
# What a file's name may have beside its site's. Any other word may make it another site's.
_ASIDE = re.compile(
    r"\b(hhd?|half.hourly|data|readings?|meter|export|usage|consumption|(19|20)\d\d([-\d]*))\b",
    re.IGNORECASE,
)
# A file that has a meter number of its own is not for the site that its folder names.
_NUMBER = re.compile(r"(?<!\d)(?!20\d{6}(?!\d))\d{6}")
# How far a year's readings may be from the list's figure without a word.
_USUAL_RATIO = 1.5


class _Claim(NamedTuple):
    """A file that is for a site, and the fields that pick the site's part of it."""

    source: Source
    fields: dict[str, str]


class Matching:
    """`sites` are those given, each with its readings where a file had them.

    `files` names the file of each such site, by index. `left_over` says what matched no site, and
    `faults` why a site's file could not be read. `questions` wait for `answer`.
    """

    def __init__(self, sites: Sequence[SiteEntry], catalogue: Catalogue) -> None:
        self._given, self._catalogue = tuple(sites), catalogue
        self.sites = list(sites)
        self.files: dict[int, str] = {}
        self.left_over: list[str] = []
        self.faults: dict[int, str] = {}
        self.questions: dict[int, MeterQuestion] = {}
        self._notes: dict[int, str] = {}
        self._claims: dict[int, list[_Claim]] = defaultdict(list)
        self._answers: dict[int, dict[str, str]] = defaultdict(dict)
        self._by_number: dict[str, list[int]] = defaultdict(list)
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for index, entry in enumerate(sites):
            self._by_number[meter_key(entry.fields.get("meter_number"))].append(index)
            self._by_name[folded(str(entry.fields.get("name") or ""))].append(index)
        self._by_number.pop("", None)
        self._by_name.pop("", None)

    def add(self, paths: Sequence[Path], progress: Progress, *, skip: Path | None = None) -> None:
        """`skip` is the site list itself, which may lie among its meter files."""
        files = [path for path in files_in(paths) if not (skip and path.samefile(skip))]
        sources = list(sources_in(files, self.left_over))
        readings = MeterMemory()
        for done, source in enumerate(sources):
            progress(done, len(sources))
            try:
                file = MeterFile(source.path.name, source.load())
            except InputError as error:
                self.left_over.append(about(source.path, error))
                continue
            for index, claim in self._claims_on(file, source):
                progress(done, len(sources))
                self._claims[index].append(claim)
                if len(self._claims[index]) == 1:
                    self._read(index, claim, file)
                    readings.add(self.sites[index].meter)
        for index, claims in self._claims.items():
            if len(claims) > 1:
                progress(len(sources), len(sources))
                self._read_again(index)

    def asking(self, question: MeterQuestion) -> list[int]:
        """The sites whose files ask just this."""
        return [
            index
            for index, each in self.questions.items()
            if (each.question, each.choices) == (question.question, question.choices)
        ]

    def answer(self, question: MeterQuestion, value: str, progress: Progress) -> None:
        waiting = self.asking(question)
        for done, index in enumerate(waiting):
            progress(done, len(waiting))
            self._answers[index][question.field] = value
            self._read_again(index)

    def pass_over(self, question: MeterQuestion) -> None:
        for index in self.asking(question):
            del self.questions[index]
            self.faults[index] = f"Its file is not read without an answer: {question.question}"

    def remarks(self) -> list[str]:
        def name(index: int) -> str:
            text, number = (
                self._given[index].name(index),
                self._given[index].fields.get("meter_number"),
            )
            is_shared = number and len(self._by_name.get(folded(text), ())) > 1
            return f"“{shortened(text, 30)}”" + (
                f" ({shortened(str(number), 30)})" if is_shared else ""
            )

        said = [f"{len(self.files):,} of {counted(len(self.sites), 'site')} got a meter file."]
        has_one = self.files.keys() | self.faults.keys()
        lacking = [n for n, entry in enumerate(self.sites) if n not in has_one and not entry.meter]
        if lacking:
            said.append(f"No file is for {listed_up_to([*map(name, lacking)], _MOST_NAMED)}.")
        said += [f"{name(n)}: {text}" for n, text in (*self.faults.items(), *self._notes.items())]
        return [*said, *self.left_over]

    def _claims_on(self, file: MeterFile, source: Source) -> list[tuple[int, _Claim]]:
        """By the meters that a file names; failing that, by the names of its sheets or its own."""
        path, keys = source.path, {name: self._keys_in(name) for name in file.meters}
        found = {n: name for name in keys for key in keys[name] for n in self._by_number[key]}
        # A serial number beside a supply's number is no supply of its own.
        lengths = set(map(len, self._by_number))
        others = [name for name in keys if not keys[name] and len(meter_key(name)) in lengths]
        if not found:
            found = {n: name for name in keys for n in self._named(name)}
            others = [name for name in others if not self._named(name)]
        is_several = len(file.meters) > 1
        claims = [(n, {"meter_id": name} if is_several else {}) for n, name in found.items()]
        if not (claims or others) and len(sheets := file.sheet_names) > 1:
            claims = [(n, {"meter_sheet": sheet}) for sheet in sheets for n in self._called(sheet)]
            others = [sheet for sheet in sheets if claims and not self._called(sheet)]
        if not (claims or others):
            sites = self._called(path.stem)
            if not (sites or _NUMBER.search(path.stem)):
                sites = self._numbered(path.parent.stem)
            claims = [(n, {}) for n in sites]
            others = [] if claims else list(keys)
        if others:
            meters = listed_up_to([shortened(name, 30) for name in others], _MOST_NAMED)
            self.left_over.append(f"“{shortened(path.name)}” holds {meters}, which no site has.")
        elif not claims:
            self.left_over.append(
                f"“{shortened(path.name)}” names no meter. Put the site's meter number in its name."
            )
        return [(n, _Claim(source, fields)) for n, fields in claims]

    def _called(self, text: str) -> list[int]:
        """The sites that the name of a file or a sheet stands for."""
        bare = _ASIDE.sub(" ", text.replace("_", " "))
        return self._numbered(text) or self._named(text) or self._named(bare)

    def _numbered(self, text: str) -> list[int]:
        keys = self._keys_in(text)
        return self._by_number[keys.pop()] if len(keys) == 1 else []

    def _named(self, text: str) -> list[int]:
        """The one site of that name."""
        sites = self._by_name.get(folded(text), [])
        return sites if len(sites) == 1 else []

    def _keys_in(self, text: str) -> set[str]:
        """The sites' meter numbers in a text, however they are spaced."""
        words = re.findall(r"\d+|[^\W\d_]+", text)[:30]
        runs = ("".join(words[a:b]) for b in range(len(words) + 1) for a in range(b))
        keys = {meter_key(run) for run in runs if len(run) >= _SHORTEST_NUMBER}
        return (keys | {meter_key(text)}) & self._by_number.keys()

    def _read_again(self, index: int) -> None:
        """Parts of one series are joined. Of other files, the one that ends last is taken."""
        claims = self._claims[index]
        try:
            contents = list(dict.fromkeys(claim.source.load() for claim in claims))
            names = listed_up_to([f"“{claim.source.path.name}”" for claim in claims], 4)
            if len(contents) == 1 and any(each.fields != claims[0].fields for each in claims):
                name = claims[0].source.path.name
                self.faults[index] = f"Several sheets are for it, in “{name}”. Join them."
                self.sites[index] = self._given[index]
                self.files.pop(index, None)
                return
            if whole := joined(contents):
                claim = max(claims, key=lambda each: len(each.fields))
                self._read(index, claim, MeterFile(claim.source.path.name, whole))
                note = f"{names} are read as one."
            else:
                self._read_newest(index)
                note = f"{names} are all for it, and only “{self.files.get(index)}” is used."
        except InputError as error:
            self.faults[index] = error.plain
            return
        if len(contents) > 1 and index in self.files:
            self._notes[index] = f"{note} {self._notes.get(index, '')}".strip()

    def _read_newest(self, index: int) -> None:
        ends = []
        for claim in self._claims[index]:
            self._read(index, claim, MeterFile(claim.source.path.name, claim.source.load()))
            if index in self.questions:
                return
            ends.append(_reach(self.sites[index].meter))
        claim = self._claims[index][ends.index(max(ends))]
        self._read(index, claim, MeterFile(claim.source.path.name, claim.source.load()))

    def _read(self, index: int, claim: _Claim, file: MeterFile) -> None:
        entry = self.sites[index] = self._given[index]
        for outcome in (self.files, self.faults, self.questions, self._notes):
            outcome.pop(index, None)
        try:
            fields = _for_readings(entry) | {"meter_file": str(claim.source.path)}
            fields |= claim.fields | self._answers[index]
            meter = read_site_meter(file, fields, self._catalogue)
        except MeterQuestion as question:
            if question.field in self._answers[index]:
                self.faults[index] = question.plain
            else:
                self.questions[index] = question
        except InputError as error:
            self.faults[index] = error.plain
        else:
            problems = entry.fault.problems if entry.fault else ()
            left = [p for p in problems if p.field not in (*YEARLY, "meter_file")]
            fault = InputError.of(left) if left else None
            self.sites[index] = replace(entry, fields=fields, meter=meter, fault=fault)
            self.files[index] = claim.source.path.name
            if note := _against_the_list(meter, entry):
                self._notes[index] = note


def is_for_several(path: Path, sites: Sequence[SiteEntry]) -> bool:
    """Whether a file names the meters of more than one of the sites."""
    numbers = {meter_key(entry.fields.get("meter_number")) for entry in sites} - {""}
    try:
        named = MeterFile.at(path).meters if len(numbers) > 1 else ()
    except InputError:
        return False
    return len(numbers.intersection(map(meter_key, named))) > 1


def _for_readings(entry: SiteEntry) -> dict[str, object]:
    """A site's fields without the figures that readings replace, or an earlier file's answers."""
    model = operator_named(entry.fields.get("operator")).site_model
    typed = (*YEARLY, *model.own_energy_fields, "day_percent", "months", "bills")
    stale = describe(MeterOptions) if entry.meter else ()
    return {n: value for n, value in entry.fields.items() if n not in typed and n not in stale}


def _reach(meter: MeterData | None) -> tuple[bool, bool, int]:
    """Higher for a file that has the site's use, is no file of bills, and ends later."""
    if isinstance(meter, Profile):
        return meter.import_kwh is not None, True, (meter.start + len(meter.main_kwh)) // PER_DAY
    days = meter.days.last.toordinal() if meter else 0
    return meter is not None, not isinstance(meter, BillsFile), days


def _against_the_list(meter: MeterData, entry: SiteEntry) -> str:
    listed_kwh = yearly_kwh(entry.fields)
    if not listed_kwh or isinstance(meter, BillsFile):
        return ""
    readings, a_day = (
        (meter.main_kwh, PER_DAY) if isinstance(meter, Profile) else (meter.daily_kwh, 1)
    )
    read_kwh = float(np.nanmean(readings)) * a_day * YEAR_DAYS
    if 1 / _USUAL_RATIO <= read_kwh / float(listed_kwh) <= _USUAL_RATIO:
        return ""
    return (
        f"Its readings run at {read_kwh:,.0f} kWh a year, but the list gave {listed_kwh:,.0f}. "
        "The readings are priced."
    )
