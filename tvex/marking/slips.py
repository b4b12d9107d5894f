"""A slip: one small error in a calculation, and the words that name it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeAlias

from tvex.document.markup import plain_text
from tvex.graph.quantities import Quantity
from tvex.graph.rules import FunctionRule, Rule
from tvex.graph.solving import Route
from tvex.graph.values import Values, flat, from_function, map_items
from tvex.kinds.verdicts import NAMED_MISTAKE, Reason, Verdict
from tvex.numeric.printing import Printed
from tvex.numeric.units import unit
from tvex.text import LANGUAGES, Lang, Text, localized

Rules: TypeAlias = Mapping[str, Rule]  # in place of the steps' own

_AS_WORDED = Text("{cause}", "{cause}")
MISREAD_GIVEN = Reason("misread-given", Verdict.WRONG, _AS_WORDED)
UNIT_NOT_CONVERTED = Reason("unit-not-converted", Verdict.WRONG, _AS_WORDED)
FORMULA_SLIP = Reason("formula-slip", Verdict.WRONG, _AS_WORDED)
WRONG_STEP = Reason("wrong-step", Verdict.WRONG, _AS_WORDED)

_STATED = Text("Sie haben {}.", "You have {}.")
_ASKED = Text("Haben Sie {}?", "Have you {}?")
_OR_ASKED = Text("Oder haben Sie {}?", "Or have you {}?")


class Words(NamedTuple):
    deed: str  # completes "Haben Sie …?" and "Have you …?"
    fact: str = ""  # a sentence on what is right
    general: str = ""  # the deed without one student's numbers, where it has any


@dataclass(frozen=True, eq=False)
class Slip:
    reason: Reason
    about: str  # the quantity at fault; of several slips that fit it, one is named
    words: Callable[[Lang], Words] | None = None
    values: Values = field(default_factory=dict)  # estimates in place of givens or steps
    rules: Rules = field(default_factory=dict)
    # By answer: the factor between what was computed and what was written down.
    factors: Mapping[str, float] = field(default_factory=dict)
    # The same slip in other steps: each entry has the rules of steps that go wrong together.
    elsewhere: Callable[[], Sequence[Rules]] = tuple
    solved: bool = False  # from the answer that shows it, which is thus no evidence for it

    @cached_property
    def recurring(self) -> list["Slip"]:
        """Returns the versions of this slip in which it is made in other steps too."""
        return [
            Slip(self.reason, self.about, self.words, rules={**rules, **self.rules})
            for rules in self.elsewhere()
            if rules
        ]

    def reaches(self, name: str, ancestors: frozenset[str]) -> bool:
        changed = (*self.values, *self.rules)
        return name in self.factors or name in changed or not ancestors.isdisjoint(changed)

    def on(self, own: Values, way: Rules, name: str) -> tuple[Values, Route]:
        """Returns the values and the route of a student who slips so on the way to `name`."""
        values = {source: value for source, value in own.items() if source not in self.factors}
        values |= {source: from_function(value) for source, value in self.values.items()}
        rules = {**way, **self.rules}
        if name in self.factors:
            rules[name] = FunctionRule(partial(_scaled, self.factors[name]), (name,))
        return values, Route(rules, guessed=self.reason is not NAMED_MISTAKE)

    @property
    def is_misreading(self) -> bool:
        return self.reason in (MISREAD_GIVEN, UNIT_NOT_CONVERTED) and not self.solved


def together(slips: Sequence[Slip]) -> Slip:
    return Slip(
        slips[0].reason,
        slips[0].about,
        values={name: value for slip in slips for name, value in slip.values.items()},
        rules={name: rule for slip in slips for name, rule in slip.rules.items()},
        factors={name: factor for slip in slips for name, factor in slip.factors.items()},
    )


def sentences(slips: Sequence[Slip], lang: Lang, *, sure: bool) -> str:
    """Returns the cause as a statement, or as a question for each slip that may be it."""
    frames = [_STATED] if sure else [_ASKED, *[_OR_ASKED] * len(slips)]
    worded = dict.fromkeys(slip.words(lang) for slip in slips if slip.words)
    return " ".join(
        f"{frame[lang].format(deed)} {fact}".strip()
        for frame, (deed, fact, _) in zip(frames, worded, strict=False)
    )


def general_cause(slip: Slip) -> tuple[Text, ...]:
    """Returns the slip's words as a `Judgement` has its causes."""
    worded = [slip.words(lang) for lang in LANGUAGES] if slip.words else []
    return (Text(*(words.general or words.deed for words in worded)),) if worded else ()


def label(quantity: Quantity, lang: Lang) -> str:
    """Returns a quantity's symbol as plain text, or else its meaning; empty without either."""
    tex = localized(quantity.tex, lang)
    return plain_text(f"${tex}$" if tex else localized(quantity.meaning or "", lang))


def with_unit(printed: Any, unit_name: str, lang: Lang) -> str:
    """Returns a `Printed`, or a list of them, as plain text followed by the unit."""
    numbers: list[Printed] = list(flat(printed))
    text = "; ".join(number.plain(lang) for number in numbers)
    return f"{text if len(numbers) == 1 else f'({text})'} {unit(unit_name).plain(lang)}".strip()


def _scaled(factor: float, result: Any) -> Any:
    return map_items(lambda number: number * factor, result)
