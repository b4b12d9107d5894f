"""Concept questions: each variant shows a few entries of a pool, in random order.

An entry has a key, so its wording can be mended after sheets were issued. Sheets store digests
of the keys, which tell a student nothing.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from tvex.graph.randomness import Rng
from tvex.kinds.base import Kind
from tvex.kinds.choice import Choice, Selection
from tvex.kinds.forms import LETTERS
from tvex.kinds.matching import Matching, Ordering
from tvex.text import Text, as_text, required_text

_DIGEST_LENGTH = 6
_TRIES = 200


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()[:_DIGEST_LENGTH]


@dataclass(frozen=True)
class PoolEntry:
    """Holds one entry of a concept question, as `right`, `wrong`, `pair` and `stage` make it."""

    key: str
    text: Text
    why: Text
    is_right: bool = True
    prompt: Text | None = None
    about: str = ""

    @property
    def digest(self) -> str:
        """Returns what a sheet stores in place of the key."""
        return _digest(self.key)


def right(
    key: str, *, de: str | None = None, en: str | None = None, why: Text | str, about: str = ""
) -> PoolEntry:
    """Returns a true option, with the reason `why` for the solution.

    A selection never shows two options that are `about` the same thing.
    """
    return PoolEntry(key, required_text(de, en), as_text(why), about=about)


def wrong(
    key: str, *, de: str | None = None, en: str | None = None, why: Text | str, about: str = ""
) -> PoolEntry:
    """Returns a false option; in a matching, one that fits no prompt."""
    return PoolEntry(key, required_text(de, en), as_text(why), is_right=False, about=about)


def pair(
    key: str, prompt: Text | str, option: Text | str, why: Text | str | None = None
) -> PoolEntry:
    """Returns a prompt with the option that fits it, for `ex.match`.

    Several prompts may share an option, which is then listed once.
    """
    return PoolEntry(key, as_text(option), as_text(why or ""), prompt=as_text(prompt))


def stage(
    key: str, *, de: str | None = None, en: str | None = None, why: Text | str | None = None
) -> PoolEntry:
    """Returns one item of a sequence, for `ex.order`."""
    return PoolEntry(key, required_text(de, en), as_text(why or ""))


@dataclass(frozen=True)
class PoolQuestion:
    """All but `draw` are functions of what was drawn."""

    draw: Callable[[Rng], Any]
    kind: Callable[[Any], Kind]
    key: Callable[[Any], Any]
    notes: Callable[[Any], Sequence[Text]]


class _Pool:
    def __init__(self, entries: Sequence[PoolEntry], shown: int) -> None:
        if not all(isinstance(entry, PoolEntry) for entry in entries):
            raise ValueError(
                "an option is no entry of a pool; pass each by itself, as right(…), wrong(…), "
                "pair(…) or stage(…), and unpack a list with *"
            )
        self.entries = entries
        self._by_digest = {entry.digest: entry for entry in entries}
        self.right = [entry for entry in entries if entry.is_right]
        self.wrong = [entry for entry in entries if not entry.is_right]
        if len(self._by_digest) < len(entries):
            raise ValueError("two entries of the pool have the same key; give each its own")
        if not 2 <= shown <= len(entries):
            raise ValueError(
                f"cannot show {shown} of the pool's {len(entries)} entries; "
                "add entries, or set shown= from 2 to their number"
            )

    def __getitem__(self, digests: Sequence[str]) -> list[PoolEntry]:
        if not set(digests) <= self._by_digest.keys():
            raise ValueError("an entry that the sheet showed is no longer in the pool")
        return [self._by_digest[digest] for digest in digests]

    def texts(self, digests: Sequence[str]) -> tuple[Text, ...]:
        return tuple(entry.text for entry in self[digests])

    def whys(self, digests: Sequence[str]) -> list[Text]:
        return [entry.why for entry in self[digests]]

    def right_letters(self, digests: Sequence[str]) -> list[str]:
        return [LETTERS[place] for place, entry in enumerate(self[digests]) if entry.is_right]


def _digests(entries: Sequence[PoolEntry]) -> list[str]:
    return [entry.digest for entry in entries]


def choice(entries: Sequence[PoolEntry], shown: int) -> PoolQuestion:
    pool = _Pool(entries, shown)
    if not pool.right or len(pool.wrong) < shown - 1:
        raise ValueError(
            f"a choice of {shown} needs a right option and {shown - 1} wrong ones; "
            "add options, or lower shown="
        )

    def draw(rng: Rng) -> list[str]:
        return _digests(rng.shuffled([rng.choice(pool.right), *rng.sample(pool.wrong, shown - 1)]))

    def key(drawn: Sequence[str]) -> str:
        letters = pool.right_letters(drawn)
        if len(letters) != 1:
            raise ValueError(f"{len(letters)} of the options shown are right, not one")
        return letters[0]

    return PoolQuestion(draw, lambda drawn: Choice(pool.texts(drawn)), key, pool.whys)


def ticked_key(entries: Sequence[PoolEntry], drawn: Sequence[str], letter: str) -> str:
    return next(entry.key for entry in entries if entry.digest == drawn[LETTERS.index(letter)])


def selection(entries: Sequence[PoolEntry], shown: int) -> PoolQuestion:
    pool = _Pool(entries, shown)

    def draw(rng: Rng) -> list[str]:
        for _ in range(_TRIES):
            one_each = {entry.about or entry.key: entry for entry in rng.shuffled(entries)}
            picked = rng.sample(one_each.values(), shown)
            if 0 < sum(entry.is_right for entry in picked) < shown:
                return _digests(picked)
        raise ValueError("a selection needs right and wrong options; add some of each")

    return PoolQuestion(
        draw, lambda drawn: Selection(pool.texts(drawn)), pool.right_letters, pool.whys
    )


def matching(entries: Sequence[PoolEntry], shown: int) -> PoolQuestion:
    """Returns a question that draws prompts and their options.

    It shows one option more than needed, if the pool has one.
    """
    pool = _Pool(entries, shown)

    def draw(rng: Rng) -> list[list[str]]:
        prompts = rng.sample(pool.right, shown)
        options = {entry.text: entry for entry in rng.shuffled(entries)}
        needed = [options.pop(text) for text in dict.fromkeys(entry.text for entry in prompts)]
        spare = rng.sample(options.values(), min(1, len(options)))
        return [_digests(prompts), [_masked(entry) for entry in rng.shuffled(needed + spare)]]

    by_mask = {_masked(entry): entry.digest for entry in entries}

    def options(drawn: Sequence[Sequence[str]]) -> tuple[Text, ...]:
        return pool.texts([by_mask.get(mask, "") for mask in drawn[1]])

    def kind(drawn: Sequence[Sequence[str]]) -> Kind:
        return Matching(tuple(e.prompt or e.text for e in pool[drawn[0]]), options(drawn))

    def key(drawn: Sequence[Sequence[str]]) -> list[str]:
        return [LETTERS[options(drawn).index(entry.text)] for entry in pool[drawn[0]]]

    return PoolQuestion(draw, kind, key, lambda drawn: pool.whys(drawn[0]))


def _masked(entry: PoolEntry) -> str:
    """An option's digest differs from its prompt's, or equal digests would give the key away."""
    return _digest(f"option {entry.key}")


def ordering(entries: Sequence[PoolEntry], shown: int) -> PoolQuestion:
    pool = _Pool(entries, shown)

    def in_order(drawn: Sequence[str]) -> list[PoolEntry]:
        return sorted(pool[drawn], key=entries.index)

    def draw(rng: Rng) -> list[str]:
        while True:
            picked = rng.sample(entries, shown)
            if picked != sorted(picked, key=entries.index):
                return _digests(picked)

    return PoolQuestion(
        draw,
        lambda drawn: Ordering(pool.texts(drawn)),
        lambda drawn: [LETTERS[drawn.index(entry.digest)] for entry in in_order(drawn)],
        lambda drawn: [entry.why for entry in in_order(drawn)],
    )
