"""The model's steps, or what it needs before it has any."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from desktop.widgets.labels import text_label
from desktop.widgets.section_view import SectionView
from tariffs.display import printable
from tariffs.errors import Problem
from tariffs.fields import describe
from tariffs.operators.otago.cost_model.inputs import PricingModel
from tariffs.operators.otago.cost_model.report import ILLUSTRATIVE, MARK
from tariffs.sections import Section


class ModelResults(QStackedWidget):
    problem_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sections: Sequence[Section] = ()
        self._problems: Sequence[Problem] = ()
        self._chosen = ""
        self.steps, self.view = QTabBar(expanding=False), SectionView()
        self.steps.setAccessibleName("Steps")
        self.steps.currentChanged.connect(self._show_step)
        self.to_do = QListWidget()
        self.to_do.setAccessibleName("Figures to fill in or correct")
        for signal in (self.to_do.itemClicked, self.to_do.itemActivated):
            signal.connect(
                lambda: self.problem_chosen.emit(self._problems[self.to_do.currentRow()])
            )
        self.example_button = QPushButton("Show the illustrative example", autoDefault=False)

        steps_page, to_do_page = QWidget(), QWidget()
        steps = QVBoxLayout(steps_page)
        steps.setSpacing(0)
        steps.addWidget(self.steps)
        steps.addWidget(self.view, 1)
        heading = QHBoxLayout()
        text = (
            "The results appear once these are filled in or corrected; click one to go to it. "
            "Otago Power publishes its costs and quantities, but no asset values."
        )
        heading.addWidget(text_label(text), 1)
        heading.addWidget(self.example_button)
        below = QVBoxLayout(to_do_page)
        below.addLayout(heading)
        below.addWidget(self.to_do, 1)
        for page, layout in ((steps_page, steps), (to_do_page, below)):
            layout.setContentsMargins(0, 4, 0, 0)
            self.addWidget(page)

    def show_sections(self, sections: Sequence[Section]) -> None:
        """Stays on the step in view, and at its place in it. At first, the reconciliation."""
        titles = [section.title.removesuffix(MARK) for section in sections]
        row = titles.index(self._chosen) if self._chosen in titles else len(titles) - 1
        bar = self.view.table.verticalScrollBar()
        place, self.sections = bar.value(), sections
        with QSignalBlocker(self.steps):
            if titles != [self.steps.tabText(tab) for tab in range(self.steps.count())]:
                while self.steps.count():
                    self.steps.removeTab(0)
                for title in titles:
                    self.steps.addTab(title)
            self.steps.setCurrentIndex(row)
        self._show_step(row)
        bar.setValue(place)
        self.setCurrentIndex(0)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.sections, self._problems = (), _condensed(problems)
        self.to_do.clear()
        self.to_do.addItems([printable(problem.text) for problem in self._problems])
        self.setCurrentIndex(1)

    def _show_step(self, row: int) -> None:
        if 0 <= row < len(self.sections):
            section = self.sections[row]
            self._chosen = section.title.removesuffix(MARK)
            # The view's banner says it already, above every step.
            notes = [note for note in section.notes if note != ILLUSTRATIVE]
            self.view.show_section(section._replace(notes=notes))


def _condensed(problems: Sequence[Problem]) -> list[Problem]:
    """Mistakes first. The empty cells of one grid make one line, which leads to the first."""
    empty: dict[str, list[Problem]] = {}
    for problem in problems:
        if problem.missing:
            empty.setdefault(problem.field.split(".")[0], []).append(problem)
    lines = [problem for problem in problems if not problem.missing]
    for name, (first, *more) in empty.items():
        text = f"{describe(PricingModel)[name].label}: fill in the {len(more) + 1} marked cells."
        lines.append(first._replace(text=text) if more else first)
    return lines
