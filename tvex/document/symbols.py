"""The symbols that math may use: each with its LaTeX command, its character and its role."""

from dataclasses import dataclass
from typing import Literal

Role = Literal["letter", "other", "binary", "relation", "open", "close", "punct", "large", "space"]


@dataclass(frozen=True)
class Symbol:
    tex: str
    char: str
    role: Role


_COMMANDS: dict[Role, str] = {
    "letter": """alpha α beta β gamma γ delta δ varepsilon ε epsilon ϵ zeta ζ eta η theta θ
        vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ varsigma ς
        tau τ upsilon υ varphi φ phi ϕ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ
        Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ""",
    "other": """infty ∞ partial ∂ nabla ∇ emptyset ∅ varnothing ∅ forall ∀ exists ∃ lnot ¬ neg ¬
        ldots … dots … dotsc … cdots ⋯ dotsb ⋯ vdots ⋮ ddots ⋱ prime ′ top ⊤ bot ⊥ angle ∠
        square □ Box □ blacksquare ■ triangle △ checkmark ✓ vert | Vert ‖ | ‖ backslash \\
        % % # # & & _ _ $ $""",
    "binary": """cdot ⋅ times × div ÷ pm ± mp ∓ land ∧ wedge ∧ lor ∨ vee ∨ oplus ⊕ ominus ⊖
        otimes ⊗ odot ⊙ cup ∪ cap ∩ setminus ∖ circ ∘ bullet ∙ ast ∗ star ⋆ veebar ⊻
        barwedge ⊼""",
    "relation": """le ≤ leq ≤ ge ≥ geq ≥ leqslant ⩽ geqslant ⩾ ne ≠ neq ≠ approx ≈ equiv ≡ sim ∼
        simeq ≃ cong ≅ propto ∝ ll ≪ gg ≫ lesssim ≲ gtrsim ≳ in ∈ notin ∉ ni ∋ subset ⊂
        subseteq ⊆ supset ⊃ supseteq ⊇ to → rightarrow → leftarrow ← gets ← leftrightarrow ↔
        Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ Longrightarrow ⟹ implies ⟹
        Longleftrightarrow ⟺ iff ⟺ longrightarrow ⟶ mapsto ↦ uparrow ↑ downarrow ↓ nearrow ↗
        searrow ↘ mid ∣ nmid ∤ parallel ∥ perp ⟂ triangleq ≜ prec ≺ succ ≻""",
    "open": "{ { lbrace { lbrack [ lceil ⌈ lfloor ⌊ langle ⟨ lvert | lVert ‖",
    "close": "} } rbrace } rbrack ] rceil ⌉ rfloor ⌋ rangle ⟩ rvert | rVert ‖",
    "punct": "colon :",
    "large": """sum ∑ prod ∏ int ∫ iint ∬ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁""",
}
_CHARACTERS: dict[Role, str] = {
    "letter": "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "other": "./|@",
    "binary": "+",
    "relation": "=<>:",
    "open": "([",
    "close": ")]!?",
    "punct": ",;",
}
_SPACES = {
    r"\,": "\u202f",
    r"\:": " ",
    r"\;": " ",
    "\\ ": " ",
    "~": "\xa0",
    r"\!": "",
    r"\quad": "  ",
    r"\qquad": "    ",
}
_SAME_AS = {"·": r"\cdot", "µ": r"\mu", "\u2126": r"\Omega", "\u202f": r"\,", "\u2009": r"\,"}


def _table() -> dict[str, Symbol]:
    table = {char: Symbol(char, char, role) for role, row in _CHARACTERS.items() for char in row}
    table["-"] = table["−"] = Symbol("-", "−", "binary")
    table["*"] = Symbol("*", "∗", "binary")
    for role, row in _COMMANDS.items():
        words = row.split()
        for name, char in zip(words[::2], words[1::2], strict=True):
            table["\\" + name] = symbol = Symbol("\\" + name, char, role)
            if not char.isascii():
                table.setdefault(char, symbol)
    table |= {tex: Symbol(tex, char, "space") for tex, char in _SPACES.items()}
    return table | {char: table[tex] for char, tex in _SAME_AS.items()} | {"\xa0": table["~"]}


# By what an author types: a command or a character.
SYMBOLS = _table()

FUNCTIONS = frozenset(
    {"ln", "log", "lg", "exp", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arg", "deg"}
    | {"arcsin", "arccos", "arctan", "dim"}
)
FUNCTIONS_WITH_LIMITS = frozenset({"min", "max", "lim", "sup", "inf", "det", "gcd", "Pr"})
# The combining character that stands for each accent in plain text.
ACCENTS = {
    "overline": "\u0305",
    "underline": "\u0332",
    "bar": "\u0304",
    "hat": "\u0302",
    "widehat": "\u0302",
    "tilde": "\u0303",
    "widetilde": "\u0303",
    "vec": "\u20d7",
    "dot": "\u0307",
    "ddot": "\u0308",
}
MATRIX_FENCES = {
    "matrix": ("", ""),
    "array": ("", ""),
    "aligned": ("", ""),
    "pmatrix": ("(", ")"),
    "bmatrix": ("[", "]"),
    "vmatrix": ("|", "|"),
    "cases": ("{", ""),
}
SUPERSCRIPTS = dict(zip("0123456789+−=()ni", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ", strict=True))
SUBSCRIPTS = dict(zip("0123456789+−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎", strict=True))
