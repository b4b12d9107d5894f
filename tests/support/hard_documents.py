"""Formulas, texts and tables that strain a typesetter."""

from tests.support.documents import LONG_SUM, SVG
from tvex.document.model import (
    Choices,
    Code,
    Entries,
    Entry,
    Equation,
    Field,
    Figure,
    Legend,
    Option,
    Paragraph,
    Part,
    Plain,
    Table,
)

FORMULAS = [
    r"\frac{3{,}33}{1{,}5} + \sqrt[3]{x} \sqrt{2{,}5} - 25\,000\,\mathrm{h} \pm 40\,\% \mp 0{,}5^2",
    r"\sum_{i=1}^{n} \prod_{j} \int_0^\infty e^{-\lambda t}\,\mathrm{d}t \binom{n}{k} \lceil x"
    r" \rceil",
    r"\overline{a \land b} \lor \lnot \bar{c} \oplus \hat{p} \vec v \tilde n \dot x \underline{u}",
    r"\ln\left(\frac{1}{2}\right) \log_2 n \exp(x) \min_{i} \operatorname{Var}(X) \Phi^{-1}(1 -"
    r" \alpha)",
    r"P(A \mid B) \le |x| \ge \left|\frac{a}{b}\right| \ne \{1, 2, \dots\} \in [a;\ b] \to x' +"
    r" y''_1",
    r"\begin{pmatrix} 0{,}9 & 0{,}1 \\ -1 & x \end{pmatrix} \begin{cases} 1 & \text{für } x < 0"
    r" \\ 0 & \text{sonst} \end{cases}",
    r"\mathit{MTBF}_\mathrm{ges} \mathbf{A} \mathtt{0x1F} \mathbb{N} \eta_{\text{DS}}"
    r" \mathrm{MF/DS} n! \#F 5\,\text{€} 20\,^\circ\mathrm{C}",
    r"a \bmod 2 \equiv 1 \pmod{7} \overset{!}{=} \underbrace{a + b}_{n} \xrightarrow{p} \bigl( x"
    r" \bigr) \not\subset \mathrm{\mu s} 3\,\mu\mathrm{s}",
    r"\left[\begin{array}{cc|c} 1 & 0 & 1 \\ [a] & 1 & 0 \end{array}\right] \left. \frac{a}{b}"
    r" \right|_0^1 \left]0; 1\right[ \left\lfloor \frac{n}{2} \right\rfloor x := {}^2 \boxed{y}"
    r" a : b",
    r"\begin{aligned} a &= \frac{1}{2} \\ bb &= 2 \end{aligned} \left(1 - p\right)^{N} (1 -"
    r" p)^{N} \left\{ x \middle| y \right\} \text{50\% a\_b} -1 \cdot (-2)",
]
SPECIALS = "& _ # \\ $ { } ~ ^ @ < * // -- << ,, \"x\" 'y' !` [z] %s \\input{x} #panic() /* = |"
SCRIPTS = [
    "Дмитрий Шостакович",
    "Γιώργος",
    "Nguyễn Thị",
    "王小明",
    "محمد بن علي",
    "😀",
    "Łukasz İğ",
]


def strained_blocks():
    word = "W" * 2000
    wide = [[f"${n}$" for n in range(30)], [Field(f"c{n}", "cell") for n in range(30)]]
    long = [["Takt", "Zustand"], *([f"Z{n}", rf"$\frac{{1}}{{{n}}}$"] for n in range(70))]
    both = [[f"{row}-{column}00" for column in range(16)] for row in range(60)]
    chain = [
        rf"= \frac{{{LONG_SUM}}}{{2}}",
        rf"= 1 - \left({LONG_SUM}\right)^2",
        "= " + r" \cdot ".join(["0{,}9975"] * 20),
        r"= \{" + r",\ ".join(map(str, range(60))) + r"\}",
    ]
    entries = [
        Entry("Eine lange Beschriftung " * 6, Field("long")),
        Entry("Noch eine " * 20, Field("longer", "full"), "h"),
        *(Entry(f"$x_{{{n}}}$", Field(f"x{n}", "letter")) for n in range(9)),
    ]
    inner = [
        Equation("x", chain, result=True, tag="1.1"),
        Equation(LONG_SUM, ["= 1"]),
        Paragraph(rf"Im Satz ${LONG_SUM}$ und $\frac{{{LONG_SUM}}}{{2}}$, dann $$a^2$$ weiter."),
        Table(wide),
        Entries(entries),
        Table(long),
        Table(both),
        Table([["Name", "Text"], [Plain(word[:300]), Plain("Wort " * 500 + "\nEnde")]], align="lw"),
        Paragraph(Plain(word), "boxed"),
        Code("  eingerückt\n\n\t" + "lang " * 40 + "\n┌─┐ " + SPECIALS),
        Figure(SVG.replace('width="160pt" height="40pt"', 'width="1600pt" height="400pt"')),
        Choices([Option("a", "Erstens\n\n1. eins\n2. zwei\n   - tief", note="Lang. " * 40)]),
        Legend([("x", "sehr lange Bedeutung " * 9), ("y", "kurz")]),
    ]
    texts = [Paragraph(Plain(text)) for text in (SPECIALS, " ".join(SCRIPTS), "\na\x07\n\nb\u0378")]
    return [*texts, Part("a)", "Frage:\n\n- eins\n- zwei\n\nSchluss", "1 P.", inner)]
