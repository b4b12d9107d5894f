"""Finds and runs pdflatex."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_PACKAGES = (
    "texlive-latex-base texlive-latex-recommended texlive-fonts-recommended texlive-lang-german"
    " lmodern"
)
_NEEDED = ("lmodern", "amsmath", "amssymb", "array", "booktabs", "color", "graphicx")
_FOR_SLIDES = ("beamerbaseframe", "pgfcore", "geometry", "hyperref", "translator", "xcolor")
_PROBE_SECONDS = 30
_ERROR = re.compile(r"^(?:\S*main\.tex:(\d+):|\S+:\d+:|!) *(.+)", re.MULTILINE)


@dataclass(frozen=True)
class Run:
    pdf: bytes | None
    log: str

    @property
    def failure(self) -> tuple[int | None, str]:
        """Returns the line and the cause of the first error."""
        match = _ERROR.search(self.log)
        if match is None:
            return None, (self.log.strip().splitlines() or ["it wrote no PDF"])[-1]
        context = re.search(r"^l\.(\d+) ", self.log[match.end() :], re.MULTILINE)
        line = match[1] or (context and context[1])
        cause = match[2].rstrip(".")
        culprit = re.match(r"\n.*(\\[a-zA-Z@]+) *\n", self.log[match.end() :])
        if culprit and cause == "Undefined control sequence":
            cause += " " + culprit[1]
        return int(line) if line else None, cause


def obstacle(*, slides: bool = False) -> str:
    """Returns why pdflatex cannot be used; nothing if it can."""
    program, needed = shutil.which("pdflatex"), _NEEDED + _FOR_SLIDES * slides
    return _probe(program, needed) if program else "pdflatex was not found"


def install_hint(*, slides: bool = False) -> str:
    packages = _PACKAGES + " texlive-pictures" * slides
    return f"install TeX Live (on Debian: {packages}), or choose the engine typst"


@cache
def _probe(program: str, needed: tuple[str, ...]) -> str:
    """Looks for the packages without loading them, and embeds one letter to prove the fonts."""
    source = (
        r"\makeatletter\def\need#1{\IfFileExists{#1.sty}{}{\errmessage{#1.sty is missing}}}"
        + "".join(rf"\need{{{name}}}" for name in needed)
        + r"\ifx\l@ngerman\undefined\errmessage{German hyphenation is missing}\fi"
        + r"\pdfmapfile{lm.map}\font\probe=ec-lmr10 \shipout\hbox{\probe x}\@@end"
    )
    run = run_pdflatex(source, {}, _PROBE_SECONDS)
    return "" if run.pdf else f"{program} does not work ({run.failure[1]})"


def run_pdflatex(source: str, assets: Mapping[str, bytes], seconds: float) -> Run:
    options = ["-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "-file-line-error"]
    with tempfile.TemporaryDirectory(prefix="tvex-") as name:
        folder = Path(name)
        for file, content in {**assets, "main.tex": source.encode()}.items():
            (folder / file).write_bytes(content)
        try:
            process = subprocess.run(
                [shutil.which("pdflatex") or "pdflatex", *options, "main.tex"],
                cwd=folder,
                env=os.environ | {"max_print_line": "10000"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=seconds,
            )
        except subprocess.TimeoutExpired:
            return Run(None, f"! no result after {seconds:.0f} s")
        except OSError as error:
            return Run(None, f"! {error}")
        pdf, log = folder / "main.pdf", folder / "main.log"
        output = log.read_bytes() if log.exists() else process.stdout + process.stderr
        done = process.returncode == 0 and pdf.exists()
        text = output.decode(errors="replace").replace("\r\n", "\n")
        return Run(pdf.read_bytes() if done else None, text)
