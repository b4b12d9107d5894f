"""A finite automaton that is typed as its transitions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from tvex.logic.dfa import Dfa, reaching
from tvex.logic.nfa import Language, Nfa
from tvex.logic.problems import Code, Problem, over_limit, quoting, unreadable
from tvex.logic.terminals import class_members, is_quoted, named, plain, word_for, words_between
from tvex.reading.limits import MAX_TEXT_LENGTH, OverLimitError
from tvex.text import Text

MAX_STATES = 200

_NO_START = Text("Der Startzustand ist nicht genannt.", "The start state is not named.")
_NO_FINAL = Text("Kein Endzustand ist genannt.", "No accepting state is named.")
_STRAY = Text("Der Zustand „{}“ kommt in keinem Übergang vor.", "No transition has the state “{}”.")

# Patterns rather than a Lark grammar: "," and ";" separate, but are labels too, and a word is a
# state or a label only by its place, which takes more look-ahead than LALR has.
_STATE = r"\w{1,40}+'*+"
_WORD = r"\"[^\"\n]*+\"|'[^'\n]*+'|<\w++>|\w++"
_UP_TO = r" *+(?:(?:, *+)?\.{2,3}(?: *+,)?|-|bis\b|to\b) *+"
_ITEM = re.compile(
    rf"(?>\[(?P<members>[-\w, ]{{1,60}})\]|(?P<first>{_WORD})(?:{_UP_TO}(?P<last>{_WORD}))?"
    r"|(?P<mark>[^\s\w\"'>→(){}\[\]]))"
)
_ANY_ITEM = re.sub(r"\?P<\w+>", "?:", _ITEM.pattern)
_OR = r" *+(?:[,|/]|oder\b|or\b) *+"
_ITEMS = rf"{_ANY_ITEM}(?:{_OR}{_ANY_ITEM}){{0,63}}"
_PARTS = {
    "S": rf"(?P<source>{_STATE})",
    "T": rf"(?P<target>{_STATE})",
    "L": rf"(?P<open>[({{] *+)?(?P<label>{_ITEMS})(?(open) *+[)}}])",
    "→": r"(?:-++>|=>|-*+[→⟶⇒↦])",
    " ": " *+",
    "_": " ++",
}
# The forms of a transition. A space may be left out, an underscore is one that must be there.
_MARKED = (
    r"S -+ L → T",
    r"S -_(?P<label>)→ T",
    r"S → L → T",
    r"S → T (?::|(?=[\[(])|(?:mit|bei|on|with)\b) L",
    r"(?:(?:δ|\\?delta|[dft]) )?\( S [,;] L \) (?:→|=) T",
    r"S [,:+] L → T",
    r"S_L → T",
    r"\( S , L , T \)",
)
_CHAINED = (r"-+ L → T",)  # A -a-> B -b-> C
_SAME_SOURCE = (r"L → T",)  # A: a -> B, b -> C
_TRIPLES = (r"S_L_T(?! (?:-|→|:))", r"S , L , T (?=[;\n]|$)", r"S ; L ; T", r"S \| L \| T")
_HEADER = re.compile(
    r"(?:(?P<start>(?:start|anfangs?|initial)(?:[- ]?(?:zustand|zustände|states?))?)"
    r"|(?:ende?|final[e]?|ziel|accept(?:ing|s|ed)?|akzeptier(?:end[er]*|t))"
    r"(?:[- ]?(?:zustand|zustände|zustaende|states?))?|[EF](?= *= *\{))\b *+(?P<sign>[:=])?\s*+",
    re.I,
)
# What a formal definition lists besides; the transitions imply it.
_REDUNDANT = re.compile(
    r"(?:übergänge|transitions|δ) *:"
    r"|(?:zustände|states|(?:eingabe)?alphabet|fehlerzustand|error state|[QZΣ](?= *=)) *[:=] *+"
    r"(?:\{[^{}\n]*+\}|[^\n>→:=;]*+(?=\n))",
    re.I,
)
_START_ARROW = re.compile(rf"{_PARTS['→']} *+(?={_STATE})")
_NEXT_STATE = re.compile(rf"(?P<gap>[ ,]*+(?:(?:und|and) )?)(?P<state>{_STATE})")
_STATE_RUN = re.compile(rf"({_STATE}){_UP_TO}({_STATE})(?= *+(?:[,;}}\n]|$))")  # q1 ... q8
_BETWEEN = re.compile(r"(?:[\s,;.•]|(?<![^\n])[-*] (?=\w++ *+[-:,]))*+")
_OTHERWISE = {"sonst", "else", "other", "others", "otherwise", "andere", "anderes", "rest"}


def automaton_dfa(text: str) -> Dfa:
    """Returns the smallest automaton for the language of a typed one. Raises `Problem`."""
    return read_automaton(text).dfa.minimal()


def read_automaton(text: str) -> Language:
    if len(text) > MAX_TEXT_LENGTH:
        raise OverLimitError
    typed = _Typed(plain(text).translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")))
    typed.scan()
    return typed.language()


@cache
def _compiled(form: str) -> re.Pattern[str]:
    return re.compile(form.translate(str.maketrans(_PARTS)))


def _match(forms: tuple[str, ...], text: str, position: int) -> re.Match[str] | None:
    return next(filter(None, (_compiled(form).match(text, position) for form in forms)), None)


@dataclass
class _Typed:
    text: str
    position: int = 0
    heading: str = ""  # the source that "A:" has named for the transitions after it
    starts: list[str] = field(default_factory=list)
    finals: list[str] = field(default_factory=list)
    edges: list[tuple[str, str, str]] = field(default_factory=list)  # source, label, target
    guesses: dict[str, None] = field(default_factory=dict)

    def scan(self) -> None:
        while self._skip(_BETWEEN) and self.position < len(self.text):
            if self._skip(_REDUNDANT):
                continue
            header = _HEADER.match(self.text, self.position)
            if header and self._is_header(header):
                self.position = header.end()
                (self.starts if header["start"] else self.finals).extend(self._states())
            elif not self._transition():
                if self.starts or self.edges or not self._skip(_START_ARROW):
                    raise unreadable(self.text[self.position :].partition("\n")[0])
                self.starts.append(self._states()[0])

    def _skip(self, pattern: re.Pattern[str]) -> bool:
        match = pattern.match(self.text, self.position)
        self.position = match.end() if match else self.position
        return match is not None

    def _is_header(self, header: re.Match[str]) -> bool:
        """A state may be called "Start" or "Ende" too."""
        if _match(_MARKED, self.text, self.position) and not header["sign"]:
            return False
        word = header[0].strip()
        is_state = header["start"] or any(word in (edge[0], edge[2]) for edge in self.edges)
        line = self.text[self.position :].partition("\n")[0]
        return bool(header["sign"]) or not (is_state and _match(_TRIPLES, line, 0))

    def _states(self) -> list[str]:
        """The list after a header. It ends with the line, or where something else starts."""
        braced = self._skip(re.compile(r"\{"))
        # Where "A a B" lines were joined into one, only commas can hold the list together.
        needs_commas = not braced and not re.search(r"[\n>→]|\w;", self.text)
        states: list[str] = []
        while match := _NEXT_STATE.match(self.text, self.position):
            place = match.start("state")
            header = _HEADER.match(self.text, place)
            if states and (
                (header and header["sign"])
                or (needs_commas and not match["gap"].strip())
                or self._starts_transition(match)
            ):
                break
            if run := _STATE_RUN.match(self.text, place):
                states += words_between(run[1], run[2])
            else:
                states.append(match["state"])
            self.position = (run or match).end()
            if len(states) + len(self.starts) + len(self.finals) > MAX_STATES:
                raise over_limit(MAX_STATES, "Zustände", "states")
        if not states or (braced and not self._skip(re.compile(r" *\}"))):
            raise unreadable(self.text[self.position :])
        return states

    def _starts_transition(self, listed: re.Match[str]) -> bool:
        # In "Final: C, D A, a -> B", D is not the source of a transition on A or a.
        ends_list = "," in listed["gap"] and self.text.startswith(" ", listed.end())
        if ends_list and _match(_MARKED, self.text, listed.end() + 1):
            return False
        return _match(_MARKED, self.text, listed.start("state")) is not None

    def _transition(self) -> bool:
        attempts: list[tuple[tuple[str, ...], str]] = [(_MARKED, "")]
        if self.edges:
            attempts.append((_CHAINED, self.edges[-1][2]))
        if self.heading:
            attempts.append((_SAME_SOURCE, self.heading))
        for forms, source in (*attempts, (_TRIPLES, "")):
            if match := _match(forms, self.text, self.position):
                self.edges.append((source or match["source"], match["label"], match["target"]))
                self.position = match.end()
                if not source:
                    is_heading = self.text.startswith(":", match.end("source"))
                    self.heading = match["source"] if is_heading else ""
                return True
        return False

    def _words(self, label: str) -> Iterator[str]:
        if not label:  # A - -> B
            yield " "
        position = 0
        while item := _ITEM.match(label, position):
            if item["members"] and "-" in item["members"]:
                yield from class_members(item["members"])
            elif item["members"]:
                yield from self._words(item["members"].strip())
            elif item["last"]:
                yield from words_between(word_for(item["first"]), word_for(item["last"]))
            else:
                token = item[0]
                is_symbol = len(token) == 1 and (token.isalnum() or token in ",;")
                if not (is_symbol or is_quoted(token) or named(token) is not None):
                    self.guesses[token] = None
                yield word_for(token)
            separator = re.compile(_OR).match(label, item.end())
            position = separator.end() if separator else len(label)
            if not separator and item.end() < len(label):
                raise unreadable(label)

    def language(self) -> Language:
        if not self.finals:
            raise Problem(Code.NO_ACCEPTING_STATE, _NO_FINAL)
        names = dict.fromkeys(name for edge in self.edges for name in (edge[0], edge[2]))
        if len(names) > MAX_STATES:
            raise over_limit(MAX_STATES, "Zustände", "states")
        for name in (*self.starts, *self.finals):
            if name not in names:
                raise quoting(Code.UNKNOWN_NAME, _STRAY, name)
        nfa = Nfa()
        numbers = {name: nfa.state() for name in names}
        for name in self.starts or [self.edges[0][0]]:
            nfa.connect(Nfa.START, "", numbers[name])
        for name in self.finals:
            nfa.connect(numbers[name], "", Nfa.END)
        useful = reaching(self.finals, ((source, target) for source, _, target in self.edges))
        choice = ("Start", "ε") if len(set(self.starts)) > 1 else None
        targets: dict[tuple[str, str], str] = {}
        for source, label, target in self.edges:
            if label.lower() in _OTHERWISE and target not in useful:
                continue
            for word in self._words(label):
                nfa.connect(numbers[source], word, numbers[target])
                # A label of several characters counts as one token.
                if targets.setdefault((source, word), target) != target or not word:
                    choice = choice or (source, word or "ε")
        doubt = None if self.starts else Problem(Code.NO_START_STATE, _NO_START)
        return Language(nfa.determinized(), tuple(self.guesses), doubt, choice)
