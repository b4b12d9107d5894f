"""An exercise file reads top to bottom: draw, ask, solve."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from tvex.authoring import pools
from tvex.authoring.arguments import check_arguments
from tvex.authoring.builder import Builder
from tvex.authoring.data import data_item
from tvex.authoring.fitting import check_fit
from tvex.authoring.pictures import picture
from tvex.authoring.pools import PoolEntry
from tvex.errors import AuthorError, InputError, TvexError
from tvex.graph.blame import blamed, caller
from tvex.graph.draws import Draw
from tvex.graph.placeholders import placeholders
from tvex.graph.quantities import Answer, Derived, Given, NamedMistake, Requirement, Way
from tvex.graph.remedies import nearest
from tvex.graph.rules import FunctionRule
from tvex.graph.script import Question, Say, Script, Show, Tabulate
from tvex.kinds.base import Kind, Tolerance
from tvex.kinds.number import Number
from tvex.kinds.number_set import NumberSet
from tvex.kinds.relation import Relation
from tvex.numeric.functions import Expr
from tvex.numeric.symbols import default_tex
from tvex.text import LANGUAGES, Text, localized, required_text
from tvex.variants.drawing import drawn, from_givens
from tvex.variants.variant import Variant

Labels = Expr | Sequence[Text | str | float] | None


class Exercise:
    """Collects the givens, questions and steps of one exercise, in the order of the calls."""

    def __init__(
        self,
        *,
        de: str | None = None,
        en: str | None = None,
        tolerance: Tolerance | None = None,
        copyable: str = "",
    ) -> None:
        """Starts an exercise with the title `de` and `en`, and a `tolerance` for its answers.

        One language is enough, here and in every call that takes `de` and `en`.
        `copyable` states why another variant's numeric answers may often fit.
        """
        check_arguments(tolerance=tolerance)
        self.script = Script(
            required_text(de, en), caller(), tolerance=tolerance, copyable=copyable
        )
        self._builder = Builder(self.script)
        self._has_fitted = False

    def variant(
        self, seed: int | str | None = None, given: Mapping[str, Any] | None = None
    ) -> Variant:
        """Returns a solved variant with the values in `given`.

        The other givens are drawn for `seed`; without a seed they are the course's own.
        """
        script = self.script
        try:
            found = from_givens(script, given or {}) if seed is None else drawn(script, seed, given)
        except InputError as error:
            if given or not error.__cause__:
                raise
            raise InputError(str(error.__cause__)) from error  # No caller's givens are to blame.
        except Exception as error:
            # A key of the wrong sort breaks the test of fairness, or fails it on every draw.
            with suppress(InputError):
                check_fit(from_givens(script, {}).key)
            if isinstance(error, TvexError):
                raise
            raise blamed(error, script.origin) from error
        if not (given or self._has_fitted):
            check_fit(found.key)
            self._has_fitted = True
        return found

    def given(
        self,
        name: str,
        draw: Draw,
        *,
        course: Any = None,
        unit: str = "",
        percent: bool = False,
        listed: bool = True,
        show: Callable[[Any], str] | None = None,
        tex: Text | str | None = None,
        de: str = "",
        en: str = "",
    ) -> Expr:
        """Adds a random input, and returns its symbol.

        `course` is its value without a seed; `de` and `en` explain the symbol in the legend.
        """
        named = _named(name, tex, de, en, unit, percent)
        check_arguments(draw=draw, show=show)
        rule = self._builder.function(draw, "rng")
        return self._builder.add(Given(draw=rule, course=course, listed=listed, show=show, **named))

    def require(self, *conditions: Any) -> None:
        """Refuses draws that fail a condition, such as `N2 > 5 * N1` or a function.

        They are drawn again.
        """
        for condition in conditions:
            if isinstance(condition, bool):
                raise AuthorError(
                    "the condition is a constant; for == and != write Eq(a, b) and Ne(a, b), "
                    "or use a function: `lambda x: x != 0`"
                )
            check_arguments(condition=condition)
            requirement = Requirement(self._builder.rule(condition), caller())
            self.script.graph.requirements.append(requirement)

    @contextmanager
    def part(self, *, de: str | None = None, en: str | None = None) -> Iterator[None]:
        """Opens a question a), b), … for a `with` block that holds its steps and answers."""
        if self._builder.question:
            raise AuthorError("parts cannot be nested; end the one above by taking back the indent")
        self._builder.question = Question(*self._text(de, en, on_sheet=True))
        self.script.questions.append(self._builder.question)
        yield
        self._builder.question = None

    def step(
        self,
        name: str,
        how: Any,
        *,
        kind: Kind | None = None,
        unit: str = "",
        percent: bool = False,
        either_sign: bool = False,
        over: Labels = None,
        rows: Labels = None,
        tex: Text | str | None = None,
        de: str = "",
        en: str = "",
    ) -> Expr:
        """Adds an intermediate result, and returns its symbol.

        The solution derives it, unless `tex` is empty.
        """
        named = _named(name, tex, de, en, unit, percent)
        how_solved = self._solved(how, kind, unit, over, rows)
        return self._builder.add(Derived(either_sign=either_sign, **how_solved, **named))

    def answer(
        self,
        name: str,
        how: Any,
        *,
        kind: Kind | Callable[..., Kind] | None = None,
        points: float = 1,
        tolerance: Tolerance | None = None,
        unit: str = "",
        percent: bool = False,
        either_sign: bool = False,
        over: Labels = None,
        rows: Labels = None,
        tex: Text | str | None = None,
        de: str = "",
        en: str = "",
    ) -> Expr:
        """Adds a result that the student is asked for, and returns its symbol.

        A list is asked for as a table `over` heads. `either_sign` declares that the result, and
        what is computed from it, may be negative, zero or positive.
        """
        named = _named(name, tex, de, en, unit, percent)
        how_solved = self._solved(how, kind, unit, over, rows)
        check_arguments(points=points, tolerance=tolerance)
        answer = Answer(
            points=points, tolerance=tolerance, either_sign=either_sign, **how_solved, **named
        )
        if needs := getattr(kind, "needed_quantities", ()):
            places = getattr(kind, "names", ())
            if any(each in places and each not in self.script.graph.quantities for each in needs):
                raise AuthorError(
                    "the check gets the student's values as one tuple, and then quantities; "
                    f"write `def check(values, …):` and `{', '.join(places)} = values`"
                )
            # Follow-through reaches what the kind's check uses, though the key may not use it.
            self._builder.known(needs)
            answer.detours.append(FunctionRule(lambda example, *_: example, (name, *needs)))
        return self._builder.add(answer)

    def mistake(
        self,
        step: Expr,
        how: Any,
        *,
        de: str | None = None,
        en: str | None = None,
        credit: float = 0.5,
    ) -> None:
        """Names a typical wrong way to compute `step`, and what to tell the student.

        It earns the share `credit` of the points.
        """
        check_arguments(step=step, how=how, credit=credit)
        quantity, rule = self._builder.alternative(step, how)
        quantity.mistakes.append(NamedMistake(rule, required_text(de, en), credit, caller()))

    def way(self, step: Expr, how: Any, *, de: str | None = None, en: str | None = None) -> None:
        """Allows an approximation for `step` that earns full points. The solution mentions it."""
        check_arguments(step=step, how=how)
        quantity, rule = self._builder.alternative(step, how)
        quantity.ways.append(Way(rule, required_text(de, en), caller()))

    def follows(self, step: Expr, how: Any) -> None:
        """States how else `step` follows from earlier answers, such as a formula asked for.

        It serves follow-through alone, and the solution does not mention it.
        """
        check_arguments(step=step, how=how)
        quantity, rule = self._builder.alternative(step, how)
        quantity.detours.append(rule)

    def story(self, *, de: str | None = None, en: str | None = None) -> None:
        """Adds a paragraph to the sheet."""
        self._builder.place(Say(*self._text(de, en, on_sheet=True), on_sheet=True))

    def explain(self, *, de: str | None = None, en: str | None = None) -> None:
        """Adds a paragraph to the solution only."""
        self._builder.place(Say(*self._text(de, en, on_sheet=False), on_sheet=False))

    def show(self, build: Callable[..., Any]) -> None:
        """Adds a figure, table or text to the sheet.

        `build` makes it from quantities and `lang`.
        """
        self._builder.place(Show(self._builder.function(build, "lang"), caller(), on_sheet=True))

    def work(self, build: Callable[..., Any]) -> None:
        """Adds a figure, table or text as `show` does, but to the solution only."""
        self._builder.place(Show(self._builder.function(build, "lang"), caller(), on_sheet=False))

    def picture(
        self,
        file: Text | str,
        *,
        width: float | None = None,
        page: int = 1,
        de: str = "",
        en: str = "",
    ) -> None:
        """Adds a PNG, JPEG, SVG or PDF file that lies beside the exercise to the sheet.

        `width` is in cm, `page` picks one of a PDF's, and `de` and `en` describe what it shows.
        """
        figures = {
            lang: picture(localized(file, lang), Text(de, en)[lang], width=width, page=page)
            for lang in LANGUAGES
        }
        self.show(lambda lang: figures[lang])

    def table(self, *lists: Expr, over: Labels = None) -> None:
        """Adds lists of one length as a table.

        It stands on the sheet if all are given, else in the solution.
        """
        for each in lists:
            check_arguments(list=each)
        check_arguments(over=over)
        names = tuple(symbol.name for symbol in lists)
        self._builder.known(names)
        on_sheet = all(isinstance(self.script.graph.quantities[name], Given) for name in names)
        self._builder.place(Tabulate(names, self._builder.heads(over), caller(), on_sheet))

    def data(self, *lists: Expr) -> None:
        """Hands given lists of one length to each student as a CSV file, which the sheet names.

        An exam prints them as a table.
        """
        self._builder.place(data_item(self.script, lists))

    def appendix(self, build: Callable[..., Any]) -> None:
        """Adds blocks to the end of the sheet, such as a table of Φ.

        `build` makes them from `lang` alone.
        """
        check_arguments(appendix=build)
        self.script.appendices.append(FunctionRule(build, ("lang",)))

    def choose(
        self, name: str, *options: PoolEntry, shown: int = 4, points: float = 1, key_as: str = ""
    ) -> None:
        """Asks for the one right option among `shown` that are drawn from `options`.

        `key_as` names a hidden step with the key of the ticked option, for later steps to use.
        """
        self._from_pool(name, pools.choice(options, shown), points)
        if key_as:
            rule = FunctionRule(partial(pools.ticked_key, options), (f"{name}_shown", name))
            self.step(key_as, rule, tex="")

    def select(self, name: str, *options: PoolEntry, shown: int = 5, points: float = 2) -> None:
        """Asks to tick all that apply among `shown` that are drawn from `options`."""
        self._from_pool(name, pools.selection(options, shown), points)

    def match(self, name: str, *pairs: PoolEntry, shown: int = 4, points: float = 2) -> None:
        """Asks for the option that fits each of `shown` prompts, drawn from `pairs`."""
        self._from_pool(name, pools.matching(pairs, shown), points)

    def order(self, name: str, *stages: PoolEntry, shown: int = 5, points: float = 2) -> None:
        """Asks to sort `shown` of the `stages`, which are passed in their right order."""
        self._from_pool(name, pools.ordering(stages, shown), points)

    def _from_pool(self, name: str, question: pools.PoolQuestion, points: float) -> None:
        check_arguments(name=name, points=points)
        inputs = (f"{name}_shown",)
        self.given(inputs[0], question.draw, listed=False, tex="")
        rule, kind, notes = (
            FunctionRule(function, inputs)
            for function in (question.key, question.kind, question.notes)
        )
        self._builder.add(
            Answer(
                name=name, tex="", origin=caller(), rule=rule, kind=kind, notes=notes, points=points
            )
        )

    def _text(self, de: str | None, en: str | None, *, on_sheet: bool) -> tuple[Text, str]:
        text = required_text(de, en)
        quantities = self.script.graph.quantities
        if unknown := (placeholders(text.de) | placeholders(text.en)) - quantities.keys():
            meant = nearest(name := min(unknown), quantities)
            raise AuthorError(
                f"the placeholder {name} is not defined above; "
                + (f"write {meant}" if meant else "define it before this text")
                + ", or put other braces into $…$ or `…`"
            )
        return text, self._builder.text(text.de, text.en, on_sheet=on_sheet)[1]

    def _solved(self, how: Any, kind: Any, unit: str, over: Labels, rows: Labels) -> dict[str, Any]:
        if isinstance(kind, type):
            raise AuthorError(
                f"the kind is not called; write kind={kind.__name__}(), with brackets"
            )
        check_arguments(how=how, kind=kind, over=over, rows=rows)
        if isinstance(how, bool) and isinstance(kind, Relation | NumberSet):
            raise AuthorError(
                f"the key is {how}, since Python decides == and != at once; "
                "write Eq(left, right) or Ne(left, right)"
            )
        builder = self._builder
        return {
            "rule": builder.rule(how, unit),
            "kind": builder.function(kind) if callable(kind) else kind or Number(),
            "over": builder.heads(over),
            "rows": builder.heads(rows),
        }


def _named(
    name: str, tex: Text | str | None, de: str, en: str, unit: str, percent: bool
) -> dict[str, Any]:
    check_arguments(name=name, tex=tex, unit=unit)
    return {
        "name": name,
        "tex": default_tex(name) if tex is None else tex,
        "meaning": required_text(de, en) if de or en else None,
        "unit": unit,
        "percent": percent,
        "origin": caller(),
    }
