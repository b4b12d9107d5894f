"""How a quantity's name becomes a symbol in LaTeX math."""

import re

_GREEK = {
    *("alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "kappa", "mu", "nu", "xi"),
    *("pi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega", "Delta", "Phi", "Omega"),
}
_SHORT_GREEK = {"lam": r"\lambda", "eps": r"\varepsilon"}
_NAME = re.compile(r"([A-Za-z]+)(\d*)(?:_(\w+))?")
_SUBSCRIPT = re.compile(r"_(?:\{((?:[^{}]|\{[^{}]*\})*)\}|((?:\\[A-Za-z]+(?:\{[^{}]*\})?|\w)))$")


def default_tex(name: str) -> str:
    r"""Returns the LaTeX for a name: `zeta1` is ζ₁, `DL_max` is DL with the subscript max."""
    match = _NAME.fullmatch(name)
    if not match:
        return rf"\mathit{{{name.replace('_', '')}}}"
    stem, number, suffix = match.groups()
    if stem in _GREEK:
        stem = f"\\{stem}"
    elif len(stem) > 1:
        stem = _SHORT_GREEK.get(stem, rf"\mathit{{{stem}}}")
    subscript = ",".join(
        filter(None, [number, suffix and rf"\mathrm{{{suffix.replace('_', ',')}}}"])
    )
    return f"{stem}_{{{subscript}}}" if subscript else stem


def indexed(tex: str, index: str) -> str:
    """Adds `index` to the symbol's subscript."""
    match = _SUBSCRIPT.search(tex)
    if not match:
        return f"{tex}_{{{index}}}"
    return f"{tex[: match.start()]}_{{{match[1] or match[2]},{index}}}"
