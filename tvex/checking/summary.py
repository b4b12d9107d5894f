"""A report of `tvex check` in words, for the terminal and the preview."""

from tvex.checking.check import Report
from tvex.text import Lang, Text

_DIFFER = Text("{} von {} Varianten sind verschieden", "{} of {} variants differ")
_COPYING = Text(
    "Abschreiben bringt {:.0%}, {:.0%} als richtig", "copying earns {:.0%}, {:.0%} as correct"
)
_EXEMPT = Text(" (ausgenommen: {})", " (exempt: {})")


def facts(report: Report, seeds: int, lang: Lang = "en") -> list[str]:
    """Returns how much the variants differ, and what copying earns."""
    found = [_DIFFER[lang].format(report.distinct, seeds)] if report.distinct else []
    if (copied := report.copied).most:
        exempt = _EXEMPT[lang].format(report.exemption) if report.exemption else ""
        found.append(_COPYING[lang].format(copied.earned_share, copied.correct_share) + exempt)
    return found


def findings(report: Report) -> list[str]:
    """Returns each fault, with the first seeds that show it."""
    lines = []
    for fault, shown_by in report.faults.items():
        where = ["the course's figures" if seed is None else f"seed {seed}" for seed in shown_by]
        more = f" and {len(where) - 2} more" if len(where) > 2 else ""
        lines.append(fault + (f" ({', '.join(where[:2])}{more})" if where else ""))
    return lines
