"""The first page's native charts, and the seller's logo."""

from openpyxl.chart import BarChart
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.series import Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.image import Image
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)
from openpyxl.drawing.xdr import XDRPositiveSize2D

from tariffs.documents.branding import ACCENT, INK, RULE, Logo
from tariffs.documents.content import Breakdown
from tariffs.documents.workbook.excel import literal
from tariffs.documents.workbook.styles import in_money

_EMU_PER_PT = 12_700


class Picture(Image):
    """A PNG that is embedded as it is. openpyxl's own class needs Pillow to find its size."""

    def __init__(self, logo: Logo) -> None:
        self._png, self.format = logo.png, "png"
        self.width, self.height = logo.width_px, logo.height_px

    def _data(self) -> bytes:
        return self._png


def place(
    drawing: Picture | BarChart,
    column: int,
    row: int,
    size_pt: tuple[float, float],
    indent_pt: float = 0,
) -> None:
    """From the top left of a cell. Columns and rows count from 1."""
    width, height, indent = (round(points * _EMU_PER_PT) for points in (*size_pt, indent_pt))
    corner, size = AnchorMarker(column - 1, indent, row - 1), XDRPositiveSize2D(width, height)
    drawing.anchor = OneCellAnchor(corner, size)


def bar_chart(breakdown: Breakdown, name_cells: str, amount_cells: str) -> BarChart:
    """The chart holds its values too, for viewers that do not calculate."""
    bars, number_format = breakdown.bars, in_money(breakdown.currency).number_format
    names = StrData(len(bars), [StrVal(n, literal(name)) for n, (name, _) in enumerate(bars)])
    amounts = NumData(
        number_format, len(bars), [NumVal(n, v=f"{amount:f}") for n, (_, amount) in enumerate(bars)]
    )
    series = Series(
        cat=AxDataSource(strRef=StrRef(name_cells, names)),
        val=NumDataSource(NumRef(amount_cells, amounts)),
        spPr=GraphicalProperties(solidFill=ACCENT),
        invertIfNegative=False,
    )
    series.dLbls = DataLabelList(txPr=_lettering(), dLblPos="outEnd", showVal=True)
    for part in ("LegendKey", "CatName", "SerName", "Percent", "BubbleSize"):
        setattr(series.dLbls, f"show{part}", False)

    chart = BarChart(barDir="bar", gapWidth=55, varyColors=False, ser=[series])
    font = CharacterProperties(sz=1200, b=True, solidFill=ACCENT)
    title = Paragraph(
        ParagraphProperties(defRPr=font), r=[RegularTextRun(font, literal(breakdown.title))]
    )
    chart.title = Title(Text(rich=RichText(p=[title])), overlay=False)
    chart.legend, chart.roundedCorners = None, False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.x_axis.delete, chart.x_axis.tickLblPos, chart.x_axis.txPr = False, "low", _lettering()
    chart.x_axis.scaling.orientation = "maxMin"
    chart.x_axis.spPr = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    chart.y_axis.delete, chart.y_axis.majorGridlines = True, None
    if all(amount >= 0 for _, amount in bars):
        chart.y_axis.scaling.min = 0
    return chart


def _lettering() -> RichText:
    font = CharacterProperties(sz=1000, solidFill=INK)
    paragraph = Paragraph(ParagraphProperties(defRPr=font), endParaRPr=font, r=[])
    body = RichTextProperties()
    vars(body)["wrap"] = "none"  # Set in the usual way, openpyxl would take it for no setting.
    return RichText(body, p=[paragraph])
