"""A report of `tvex check` in words, for the terminal and the preview."""

from tvex.checking.check import Report


def facts(report: Report, seeds: int) -> list[str]:
    """Returns how much the variants differ, and what copying earns."""
    found = [f"{report.distinct} of {seeds} variants differ"] if report.distinct else []
    if (copied := report.copied).most:
        exempt = f" (exempt: {report.exemption})" if report.exemption else ""
        found.append(
            f"copying earns {copied.earned_share:.0%}, "
            f"{copied.correct_share:.0%} as correct{exempt}"
        )
    return found


def findings(report: Report) -> list[str]:
    """Returns each fault, with the first seeds that show it."""
    lines = []
    for fault, shown_by in report.faults.items():
        where = ["the course's figures" if seed is None else f"seed {seed}" for seed in shown_by]
        more = f" and {len(where) - 2} more" if len(where) > 2 else ""
        lines.append(fault + (f" ({', '.join(where[:2])}{more})" if where else ""))
    return lines
