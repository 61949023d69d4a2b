"""A report as an A4 PDF, with its fonts embedded."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.pagesizes import A3, A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Paragraph, Spacer

from clutchcalc.reports import fonts
from clutchcalc.reports.document import (
    Beside,
    Block,
    Cell,
    Document,
    Group,
    Heading,
    Meter,
    Notice,
    Plate,
    Step,
    Table,
    Tone,
    Value,
)
from clutchcalc.reports.pdf_parts import Bar, Drawing, Equation, Painted, font_name
from clutchcalc.reports.style import INK, MUTED, RULE, TONES, WASH
from clutchcalc.reports.typesetting import Math

_LEFT, _RIGHT, _TOP, _BOTTOM = 56.0, 42.0, 54.0, 52.0
_WIDTH, _HEIGHT = A4[0] - _LEFT - _RIGHT, A4[1] - _TOP - _BOTTOM
_REGULAR, _BOLD = font_name(fonts.REGULAR), font_name(fonts.BOLD)
_SHEET = landscape(A3)
_SMALL = 7.0
_CODE_POINTS = (
    "This PDF cannot set some characters of your text. Each stands here as its Unicode number, in the form [U+…]. "
    "The HTML report shows them as typed."
)


def _style(size: float, font: str = _REGULAR, colour: str = INK, **more: Any) -> ParagraphStyle:
    return ParagraphStyle("", fontName=font, fontSize=size, leading=1.3 * size, textColor=HexColor(colour), **more)


_TEXT = _style(8)
_REMARK = _style(_SMALL, colour=MUTED)
_CELLS = {"text": _TEXT, "number": _style(8, alignment=TA_RIGHT), "remark": _REMARK}
_PADDING: list[Any] = [
    ("FONT", (0, 0), (-1, -1), _REGULAR),
    ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
    *((side + "PADDING", (0, 0), (-1, -1), 4) for side in ("LEFT", "RIGHT")),
    *((side + "PADDING", (0, 0), (-1, -1), 2.3) for side in ("TOP", "BOTTOM")),
]


def write(document: Document) -> bytes:
    out = io.BytesIO()
    frame = platypus.Frame(_LEFT, _BOTTOM, _WIDTH, _HEIGHT, 0, 0, 0, 0)
    whole = platypus.Frame(0, 0, *_SHEET, 0, 0, 0, 0)
    pages = [
        platypus.PageTemplate("text", [frame], lambda canvas, _: _margins(canvas, document)),
        platypus.PageTemplate("sheet", [whole], lambda canvas, _: _footer(canvas, document, 14), pagesize=_SHEET),
    ]
    story = _story(document)
    for sheet in document.drawings:
        story += [platypus.NextPageTemplate("sheet"), platypus.PageBreak(), Painted(sheet.draw, *_SHEET)]
    platypus.BaseDocTemplate(
        out,
        pagesize=A4,
        pageTemplates=pages,
        title=document.full_title,
        author=document.title_block.author,
        subject=f"Input hash {document.input_hash}",
        creator=f"clutchcalc {document.version}",
        lang="en",
        initialFontName=_REGULAR,
    ).build(story, canvasmaker=_CountingCanvas)
    return out.getvalue()


class _CountingCanvas(Canvas):
    """Every page refers to one form for the number of pages, which is drawn once that is known."""

    def save(self) -> None:
        pages = self.getPageNumber() - 1
        self.beginForm("pages")
        self.setFont(_REGULAR, _SMALL)
        self.setFillColor(MUTED)
        self.drawString(_LEFT + _WIDTH - 9, 2, str(pages))
        self.endForm()
        super().save()


def _footer(canvas: Canvas, document: Document, height: float) -> None:
    canvas.saveState()
    canvas.translate(0, height - 2)
    canvas.setFont(_REGULAR, _SMALL)
    canvas.setFillColor(MUTED)
    stamp = f"clutchcalc {document.version} · input hash {document.input_hash[:16]} · {document.verdict.headline}"
    canvas.drawString(_LEFT, 2, stamp)
    canvas.drawRightString(_LEFT + _WIDTH - 9, 2, f"Page {canvas.getPageNumber()} of ")
    canvas.doForm("pages")
    canvas.restoreState()


def _margins(canvas: Canvas, document: Document) -> None:
    _footer(canvas, document, _BOTTOM - 24)
    canvas.saveState()
    canvas.setFont(_REGULAR, _SMALL)
    canvas.setFillColor(MUTED)
    if canvas.getPageNumber() > 1:
        title = fonts.printable(document.full_title)
        while stringWidth(title, _REGULAR, _SMALL) > _WIDTH:
            title = title[:-2] + "…"
        canvas.drawString(_LEFT, A4[1] - _TOP + 18, title)
    canvas.restoreState()


def _paragraph(text: str, style: ParagraphStyle = _TEXT) -> Paragraph:
    """Plain text. A Paragraph would read it as markup, and close up runs of spaces."""
    return Paragraph(re.sub(" (?= )", "\N{NO-BREAK SPACE}", escape(fonts.printable(text))), style)


def _caption(title: str, remark: str, **spacing: float) -> Paragraph:
    small = f'<font name="{_REGULAR}" size="{_SMALL}" color="{MUTED}">{escape(fonts.printable(remark))}</font>'
    return Paragraph(f"{escape(fonts.printable(title))} &nbsp; {small}", _style(8, _BOLD, INK, **spacing))


def _story(document: Document) -> list[Flowable]:
    entries = [[_paragraph(name, _style(8, colour=MUTED)), _paragraph(text)] for name, text in document.entries]
    ruled = [("BACKGROUND", (0, 0), (0, -1), WASH), ("GRID", (0, 0), (-1, -1), 0.5, RULE)]
    verdict = document.verdict
    story: list[Flowable] = [
        _paragraph(document.kind.upper(), _REMARK),
        _paragraph(document.title, _style(17, _BOLD, spaceAfter=3)),
        _paragraph(document.summary, _style(9, spaceAfter=8)),
        platypus.Table(entries, [72, _WIDTH - 72], style=_PADDING + ruled, spaceAfter=8),
    ]
    if any(fonts.printable(text) != text for text in _users_text(document)):
        story.append(_banner("warn", "Characters replaced", _CODE_POINTS))
    story.append(_banner(verdict.tone, verdict.headline, verdict.detail, size=12))
    story += [_banner("warn", heading, text) for heading, text in document.notices]
    if document.key_figures:
        cells = [
            [_paragraph(name, _REMARK), _paragraph(value.text, _style(12, _BOLD)), _paragraph(value.mark, _REMARK)]
            for name, value in document.key_figures
        ]
        look = [*_PADDING, ("VALIGN", (0, 0), (-1, 0), "TOP")]
        look += [("BACKGROUND", (0, 0), (-1, 0), WASH), ("LEFTPADDING", (0, 0), (-1, 0), 9)]
        look += [(side + "PADDING", (0, 0), (-1, 0), 5) for side in ("TOP", "BOTTOM")]
        story.append(platypus.Table([cells], _WIDTH / len(cells), style=look, spaceAfter=4))
    warnings = [_banner("warn", f"Warning. {warning.code}", warning.message) for warning in document.warnings]
    if document.overview:
        story += warnings * (not document.sections)
        story += [flowable for block in document.overview for flowable in _block(block)]
        flush = [(side + "PADDING", (0, 0), (0, 0), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
        page = platypus.Table([[story]], [_WIDTH], style=_PADDING + flush)  # One piece, so that it shrinks evenly.
        story = [platypus.KeepInFrame(_WIDTH, _HEIGHT, [page], mode="shrink", hAlign="CENTER"), platypus.PageBreak()]
    if not document.sections:  # The overview is the whole report.
        return story[:1]
    story += warnings
    *body, last = (_section(f"{count}. {item.title}", item.blocks) for count, item in enumerate(document.sections, 1))
    story += [flowable for section in body for group in section for flowable in _unbroken(group)]
    # The signatures never stand on a page alone.
    closing = [flowable for group in last for flowable in group]
    return [*story, KeepTogether(closing + _heading(f"{len(body) + 2}. Signatures") + _signatures(document))]


def _users_text(document: Document) -> Iterator[str]:
    """The title block and the quoted values, which hold every label that a user gave."""
    yield from (text for _, text in document.entries)
    tables = (block for section in document.sections for block in section.blocks if isinstance(block, Table))
    yield from (
        cell.text
        for table in tables
        for row in table.rows
        if not isinstance(row, Group)
        for cell in row
        if isinstance(cell, Value)
    )


def _section(title: str, blocks: Sequence[Block]) -> list[list[Flowable]]:
    """The flowables of each block, the first with the heading."""
    first, *rest = map(_block, blocks)
    if isinstance(first[0], CondPageBreak):
        return [[CondPageBreak(130), *_heading(title), *first[1:]], *rest]
    return [_heading(title) + first, *rest]


def _unbroken(group: list[Flowable]) -> list[Flowable]:
    """A table may run on to the next page once it has room to start. Anything else stays whole."""
    if isinstance(group[0], CondPageBreak):
        return group
    if any(isinstance(flowable, platypus.Table) and flowable.wrap(_WIDTH, _HEIGHT)[1] > 110 for flowable in group):
        return [CondPageBreak(110), *group]
    return [KeepTogether(group)]


def _heading(text: str) -> list[Flowable]:
    rule = platypus.HRFlowable(width="100%", thickness=0.8, color=INK, spaceBefore=2, spaceAfter=3)
    return [_paragraph(text, _style(11, _BOLD, spaceBefore=14)), rule]


def _banner(tone: Tone, headline: str, detail: str, size: float = 8) -> Flowable:
    ink, ground = TONES[tone]
    look: list[Any] = [("BACKGROUND", (0, 0), (0, 0), ground), ("LINEBEFORE", (0, 0), (0, 0), 3, ink, "butt")]
    look += [(side + "PADDING", (0, 0), (0, 0), room) for side, room in (("LEFT", 9), ("TOP", 5), ("BOTTOM", 6))]
    content = [_paragraph(headline, _style(size, _BOLD, ink)), _paragraph(detail)]
    return platypus.Table([[content]], [_WIDTH], style=_PADDING + look, spaceAfter=4)


def _block(block: Block, width: float = _WIDTH) -> list[Flowable]:
    match block:
        case Table():
            title = [_paragraph(block.title, _style(8.5, _BOLD, spaceBefore=10, spaceAfter=2))] if block.title else []
            return [*title, _table(block, width), *(_block(block.note) if block.note else [])]
        case Step():
            caption = _caption(block.title, block.source, spaceBefore=6, spaceAfter=4)
            where = (
                [_paragraph(block.where, _style(_SMALL, colour=MUTED, leftIndent=10, spaceBefore=3))]
                if block.where
                else []
            )
            return [caption, Equation(block.lines, block.subject, indent=10), *where, Spacer(0, 3)]
        case Heading():
            return [CondPageBreak(90), _paragraph(block.text, _style(9.5, _BOLD, spaceBefore=14))]
        case Notice():
            return [Spacer(0, 3), _banner(block.tone, block.heading, block.text)]
        case Beside():
            widths = [width * block.share, width * (1 - block.share)]
            halves = [_block(half, room - 8) for half, room in zip((block.left, block.right), widths, strict=True)]
            return [platypus.Table([halves], widths, style=[*_PADDING, ("VALIGN", (0, 0), (-1, -1), "TOP")])]
        case Plate():
            caption = _paragraph(block.caption, _style(8, _BOLD, alignment=TA_CENTER, spaceBefore=2, spaceAfter=8))
            return [Spacer(0, 4), Drawing(block.figure), caption]
    return [_paragraph(block, _style(_SMALL, colour=MUTED, spaceBefore=4))]


def _table(table: Table, width: float) -> Flowable:
    rows: list[list[Any]] = []
    look = [*_PADDING, ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE)]
    if headed := any(column.heading for column in table.columns):
        styles = [_style(_SMALL, colour=MUTED, alignment=_CELLS[column.style].alignment) for column in table.columns]
        rows.append([_paragraph(column.heading, style) for column, style in zip(table.columns, styles, strict=True)])
        look += [("VALIGN", (0, 0), (-1, 0), "BOTTOM"), ("LINEBELOW", (0, 0), (-1, 0), 0.5, MUTED)]
    for index, row in enumerate(table.rows):
        if isinstance(row, Group):
            # A figure at the head of a page must not lose the heading that says what it is a figure of.
            kept = len(list(takewhile(lambda row: not isinstance(row, Group), table.rows[index + 1 : index + 9])))
            here = (0, len(rows)), (-1, len(rows))
            look += [("SPAN", *here), ("BACKGROUND", *here, WASH), ("NOSPLIT", here[0], (-1, len(rows) + kept))]
            rows.append([_caption(row.title, row.remark), *[""] * (len(table.columns) - 1)])
        else:
            rows.append([_cell(cell, _CELLS[column.style]) for cell, column in zip(row, table.columns, strict=True)])
    total = sum(column.share for column in table.columns)
    widths = [width * table.width * column.share / total for column in table.columns]
    return platypus.Table(rows, widths, style=look, repeatRows=int(headed), splitInRow=200, hAlign="LEFT")


def _cell(cell: Cell, style: ParagraphStyle) -> Flowable | list[Flowable]:
    match cell:
        case Math():
            return Equation([[cell]])
        case Meter():
            ink = TONES["pass" if cell.passed else "fail"][0]
            return [_paragraph(cell.text, _style(7.5, _BOLD, ink)), Bar(cell.share, ink)]
        case Value(mark=mark) if mark:
            font, ink = (_BOLD, TONES["warn"][0]) if mark == "placeholder" else (_REGULAR, MUTED)
            return [_paragraph(cell.text, style), _paragraph(mark, _style(6.5, font, ink, alignment=style.alignment))]
        case Value():
            return _paragraph(cell.text, style)
    return _paragraph(cell, style)


def _signatures(document: Document) -> list[Flowable]:
    rows = [[_paragraph(text, _REMARK) for text in ("", "Name", "Date", "Signature")]]
    rows += [[_paragraph(text) for text in (role, name, "", "")] for role, name in document.signatories]
    look = [*_PADDING, ("GRID", (0, 1), (-1, -1), 0.5, MUTED)]
    look += [(side + "PADDING", (0, 1), (-1, -1), 10) for side in ("TOP", "BOTTOM")]
    verdict = _paragraph(f"{document.verdict.headline}.", _style(8, _BOLD, TONES[document.verdict.tone][0]))
    return [verdict, _paragraph(document.verdict.detail), platypus.Table(rows, [72, 170, 85, _WIDTH - 327], style=look)]
