"""A document with every kind of block, and ways to read a PDF back."""

import math

import pypdfium2

from tvex.document.model import (
    Choices,
    Code,
    Document,
    Entries,
    Entry,
    Equation,
    Field,
    Figure,
    Heading,
    Legend,
    Option,
    Paragraph,
    Part,
    Plain,
    Problem,
    Table,
)

SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="160pt" height="40pt" viewBox="0 0 160 40">'
    '<rect x="1" y="1" width="158" height="38" fill="none" stroke="black"/>'
    '<text x="50" y="24" font-family="New Computer Modern" font-size="11">Prüfling ζ</text></svg>'
)
STORY = (
    "Eine Fertigung erreicht eine *Ausbeute* von $Y = 40\\,\\%$. Nach dem „Test“ – er kostet 3 € je"
    " Stück – sollen höchstens $\\mathit{DL} = 500\\,\\mathrm{dpm}$ der ausgelieferten Schaltkreise"
    " defekt sein; die Fehlfunktionsrate ζ bleibt ≤ 2·10⁻⁴ bei 5\u202fµs × 3\xa0Ω → **Abnahme** …"
)
LONG_SUM = " + ".join(rf"0{{,}}{n}25 \cdot \left(1 - 0{{,}}0{n}\right)^{{{n}}}" for n in range(10))


def document(*blocks, **fields):
    defaults = {"lang": "de", "course": "Test und Verlässlichkeit", "title": "Übungsblatt 2"}
    return Document(blocks=blocks, **(defaults | fields))


def questions(prefix="q"):
    def entry(name, label, unit="", *size):
        return Entry(label, Field(f"{prefix}-{name}", *size, tooltip=f"Größe {name}"), unit)

    options = [Option("a", "Ein Haftfehler $x_1 = 0$"), Option("b", "Eine Störung")]
    grid = [["$i$", "0", "1", "2"], ["$p_i$", *(Field(f"{prefix}-p{i}", "cell") for i in range(3))]]
    boxes = [entry("DC", r"$\mathit{DC} =$", "%"), entry("z", r"$\zeta_1 =$", "MF/DS")]
    wide = [entry("f", "$y =$", "", "full"), entry("why", "Begründung:", "", "full", 3)]
    choices = [Choices(options, name=f"{prefix}-one"), Choices(options, True, f"{prefix}-many")]
    parts = [
        Part("a)", "Welche Defektabdeckung ist nötig?", "2 P.", [Entries(boxes)]),
        Part("b)", "Füllen Sie die Tabelle aus. " * 5, "1,5 P.", [Table(grid), Entries(wide)]),
        Part("c)", "Was trifft zu?", "1 P.", choices),
    ]
    legend = Legend([("Y", "Ausbeute"), (r"\mathit{DL}", "Defektanteil"), (r"\zeta", "Rate")])
    blocks = [Paragraph(STORY), Figure(SVG, "Ein Kasten"), *parts, legend]
    return Problem("2.4", "Aufgabe 2.4: Ausbeute und Defektanteil", "4,5 Punkte", blocks)


def solution(number=40):
    formula = r"= 1 - \frac{\mathit{DL} \cdot Y}{\left(1 - Y\right) \cdot (1 - \mathit{DL})}"
    put_in = rf"= 1 - \frac{{5 \cdot 10^{{-4}} \cdot 0{{,}}{number}}}{{1 - 0{{,}}{number}}}"
    options = [Option("a", "Ein Haftfehler", True, "Er bleibt."), Option("b", "Eine Störung")]
    verdicts = [["Antwort", "Eingabe", "Urteil"], ["$Y$", Plain("0,4 & <b>"), "Richtig. " * 14]]
    steps = [
        Paragraph("Aus der Formel für den Defektanteil folgt:"),
        Equation(r"\mathit{DC}", [formula], tag="2.7"),
        Equation(r"\mathit{DC}", [put_in, r"\approx 1 - 3{,}33 \cdot 10^{-4}"], result=True),
        Equation(
            r"\mu_\mathrm{F}", [r"= \sum_{i=0}^{9} p_i", "= " + LONG_SUM, rf"= {number}"], True
        ),
        Paragraph("Das heißt:\n\n- fast jeder Defekt wird erkannt,\n- `x_1` bleibt gleich."),
        Table(verdicts, align="llw"),
        Choices(options, multiple=True),
        Code("if x:\n    y = {1}"),
        Paragraph("Der Test muss fast alle Defekte finden.", "boxed"),
    ]
    part = Part("a)", "Welche Defektabdeckung ist nötig?", "2 P.", steps)
    return Problem("2.5", "Aufgabe 2.5: Lösung", "2 Punkte", [Paragraph(STORY), part])


def sample():
    return document(
        Paragraph("Schreiben Sie Zahlen wie `3,3e-4` oder `1/3`.", "small"),
        Heading("Ausbeute"),
        questions(),
        solution(),
        subtitle="Test und Fehlerbeseitigung",
        byline="Institut für Informatik · Wintersemester",
        details=["Nguyễn Thị Ánh (0123456)", "Abgabe: 12. Januar"],
        footer="Blatt 2 · K7QX-29",
        hidden={"tvex_code": "K7QX-29"},
    )


def pixels(pdf):
    return [bytes(page.render(draw_annots=False).buffer) for page in pypdfium2.PdfDocument(pdf)]


def page_texts(pdf):
    with pypdfium2.PdfDocument(pdf) as pages:
        return [page.get_textpage().get_text_range() for page in pages]


def type_sizes(pdf):
    """Returns each character with the size in points at which it shows."""
    raw, matrix, found = pypdfium2.raw, pypdfium2.raw.FS_MATRIX(), []
    for page in pypdfium2.PdfDocument(pdf):
        text = page.get_textpage()
        for index in range(text.count_chars()):
            raw.FPDFText_GetMatrix(text, index, matrix)
            size = raw.FPDFText_GetFontSize(text, index) * math.hypot(matrix.a, matrix.b)
            found.append((chr(raw.FPDFText_GetUnicode(text, index)), size))
    return [(char, size) for char, size in found if not char.isspace()]
