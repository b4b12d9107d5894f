"""A regular language, given as a grammar or as an automaton, and judged by the words it holds."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Target, Typed
from tvex.kinds.discrete import Discrete, Reading, clipped, joined
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict, for_review
from tvex.logic.automaton import read_automaton
from tvex.logic.dfa import Dfa
from tvex.logic.ebnf import read_ebnf
from tvex.logic.nfa import Language
from tvex.logic.problems import Code, Problem, quoting
from tvex.logic.terminals import plain
from tvex.reading.limits import MAX_TEXT_LENGTH, OverLimitError
from tvex.text import Lang, Text

WRONGLY_ACCEPTED = Reason(
    "wrongly-accepted",
    Verdict.WRONG,
    Text(
        "Ihre Lösung akzeptiert {word}, obwohl es nicht zur Sprache gehört.",
        "Your answer accepts {word}, although it is not in the language.",
    ),
    cause=Text("ungültige Wörter akzeptiert", "accepted invalid words"),
)
WRONGLY_REJECTED = Reason(
    "wrongly-rejected",
    Verdict.WRONG,
    Text(
        "Ihre Lösung weist {word} zurück, obwohl es zur Sprache gehört.",
        "Your answer rejects {word}, although it is in the language.",
    ),
    cause=Text("gültige Wörter zurückgewiesen", "rejected valid words"),
)
NEARLY_RIGHT = for_review(
    "nearly-right",
    "Vieles stimmt, aber nicht alles: {fault}",
    "Much is right, but not all: {fault}",
    Text(". Ein Mensch entscheidet über die Punkte.", ". A person will decide on the points."),
)
NOT_DETERMINISTIC = Reason(
    "not-deterministic",
    Verdict.PARTIAL,
    Text(
        "Die Sprache stimmt, aber der Automat ist nicht deterministisch: "
        "In {state} ist der Folgezustand für „{label}“ nicht eindeutig.",
        "The language is right, but the automaton is not deterministic: "
        "in {state}, the next state for “{label}” is not unique.",
    ),
    cause=Text("Automat nicht deterministisch", "automaton not deterministic"),
)

# From this likeness of the smallest automata on, a wrong language may deserve some points.
_NEARLY_RIGHT_FROM = 0.6

_WORD = Text("das Wort „{}“", "the word “{}”")
_EMPTY_WORD = Text("das leere Wort", "the empty word")
_UNDEFINED = Text("Was „{}“ bedeutet, ist nicht festgelegt.", "What “{}” means is not defined.")
_SUMMARY = Text("Sprache mit den kürzesten Wörtern {}", "language whose shortest words are {}")


class _Regular(Discrete):
    max_length: ClassVar[int] = MAX_TEXT_LENGTH
    per_line: ClassVar[int] = 1

    @abstractmethod
    def languages(self, text: str) -> list[Language]:
        """Returns the languages that the text can mean, the likeliest first."""

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        text = plain(joined(typed))
        return [
            Reading(text, _summary(language.dfa, lang), language, far_fetched=bool(place))
            for place, language in enumerate(self.languages(text))
        ]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        language: Language = reading.meaning
        right = _key_dfa(self, key)
        word = language.dfa.difference(right)
        if word is None:
            if language.choice:
                return NOT_DETERMINISTIC(lang, state=language.choice[0], label=language.choice[1])
            return CORRECT(lang)
        # The fault may lie in how the text was read.
        if language.doubt:
            raise language.doubt
        for guess in language.guesses:
            if not right.has_part(guess):
                raise quoting(Code.UNKNOWN_NAME, _UNDEFINED, guess)
        reason = WRONGLY_REJECTED if right.accepts(word) else WRONGLY_ACCEPTED
        found = reason(lang, word=_WORD[lang].format(clipped(word)) if word else _EMPTY_WORD[lang])
        if language.dfa.finals and language.dfa.minimal().likeness(right) >= _NEARLY_RIGHT_FROM:
            return NEARLY_RIGHT(lang, fault=found.message.removesuffix("."))
        return found

    def stands_for(self, reading: Reading, value: Any) -> bool:
        return reading.meaning.dfa.difference(_key_dfa(self, value)) is None

    def spell(self, value: Any, lang: Lang) -> str:
        return str(value).strip()

    def show(self, value: Any, lang: Lang) -> Markup:
        items = list(filter(None, map(str.strip, self.spell(value, lang).splitlines())))
        lines = (
            items[start : start + self.per_line] for start in range(0, len(items), self.per_line)
        )
        return "\\\n".join(f"`{'; '.join(line)}`" for line in lines)


@lru_cache(maxsize=64)
def _key_dfa(kind: _Regular, key: str) -> Dfa:
    try:
        return kind.languages(key)[0].dfa.minimal()
    except (Problem, OverLimitError) as problem:
        raise AuthorError(f"cannot read the key {clipped(key)!r}: {problem}") from None


def _summary(dfa: Dfa, lang: Lang) -> str:
    words = dfa.shortest_words(4)
    listed = ", ".join(f'"{word}"' for word in words[:3]) + ", …" * (len(words) > 3)
    return clipped(_SUMMARY[lang].format(listed)) if words else "∅"


@dataclass(frozen=True)
class Ebnf(_Regular):
    """Asks for a grammar. The key is a grammar in EBNF, without recursion."""

    def languages(self, text: str) -> list[Language]:
        return read_ebnf(text)

    def form(self, key: Any) -> Form:
        example = '`name = "a" [ "b" ] { "0"..."9" | rest } ;`'
        hint = Text(
            f"Regeln wie {example}. Setzen Sie Terminale in Anführungszeichen, "
            'auch das Leerzeichen: `" "`.',
            f'Rules such as {example}. Put terminals in quotes, the space too: `" "`.',
        )
        return Line("full", 8, hint)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns a grammar of quite another language, since a near miss goes to a person."""
        return ['s = "§" {"§"};']


@dataclass(frozen=True)
class Automaton(_Regular):
    """Asks for an automaton. The key is a deterministic one as text, such as `Dfa.text()` gives."""

    per_line: ClassVar[int] = 3  # forty transitions, one a line, would fill a page

    def languages(self, text: str) -> list[Language]:
        return [read_automaton(text)]

    def form(self, key: Any) -> Form:
        hint = Text(
            "Zuerst `Start: A; Ende: B, C`, dann Übergänge wie `A -x-> B; B -0-9-> C; "
            'C -" "-> A`, auch mehrere je Zeile. Fehlende Übergänge weisen die Eingabe zurück.',
            "First `Start: A; Final: B, C`, then transitions such as `A -x-> B; B -0-9-> C; "
            'C -" "-> A`, also several to a line. Missing transitions reject the input.',
        )
        return Line("full", 12, hint)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the key with one more accepting state, and with one less."""
        right = _key_dfa(self, target.key)
        changed = (right.finals ^ {0}, right.finals - {max(right.finals, default=0)})
        return [replace(right, finals=finals).text() for finals in changed if finals]
