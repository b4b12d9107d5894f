import pytest

from tvex.authoring import Exercise, Text, pair, right, stage, wrong
from tvex.errors import InputError
from tvex.kinds.forms import LETTERS

WHY = Text("darum", "because")


def same(word):
    return Text(word, word)


def asking(method, *entries, shown):
    ex = Exercise(de="T", en="T")
    with ex.part(de="?", en="?"):
        getattr(ex, method)("q", *entries, shown=shown)
    return ex


def claims(words, truth, suffix=""):
    return [truth(w, de=w + suffix, en=w + suffix, why=WHY, about=w[-1]) for w in words.split()]


def chosen(variant):
    options = variant.key.kinds["q"].options
    return [options[LETTERS.index(letter)].en for letter in variant.solution["q"]]


def test_the_right_option_stands_anywhere():
    ex = asking("choose", *claims("yes1 yes2", right), *claims("no1 no2 no3", wrong), shown=3)
    variants = [ex.variant(seed) for seed in range(30)]
    assert {variant.solution["q"] for variant in variants} == {"a", "b", "c"}
    assert {chosen(variant)[0] for variant in variants} == {"yes1", "yes2"}


def test_a_selection_mixes_right_and_wrong_and_never_shows_opposites():
    ex = asking("select", *claims("yes1 yes2 yes3", right), *claims("no1 no2 no3", wrong), shown=3)
    for variant in map(ex.variant, range(30)):
        options = [option.en for option in variant.key.kinds["q"].options]
        assert sorted(option[-1] for option in options) == ["1", "2", "3"]
        assert chosen(variant) == [option for option in options if option.startswith("yes")]
        assert 0 < len(chosen(variant)) < 3


def test_a_matching_pairs_its_prompts_and_stores_no_hint():
    ex = asking("match", *(pair(w, same(w), same(w.upper())) for w in "vwxyz"), shown=3)
    for variant in map(ex.variant, range(10)):
        kind = variant.key.kinds["q"]
        assert chosen(variant) == [prompt.en.upper() for prompt in kind.prompts]
        assert len(kind.options) == 4
        prompts, options = variant.given["q_shown"]
        assert set(prompts).isdisjoint(options)


def test_an_ordering_is_never_shown_in_order():
    ex = asking("order", *(stage(w, de=w, en=w) for w in "wxyz"), shown=3)
    for variant in map(ex.variant, range(30)):
        assert chosen(variant) == sorted(chosen(variant))
        assert variant.solution["q"] != ["a", "b", "c"]


def test_an_issued_question_survives_new_wording_but_not_a_lost_entry():
    issued = asking("choose", *claims("yes", right), *claims("no", wrong), shown=2).variant(1)
    reworded = [*claims("other no", wrong, "!"), *claims("yes", right, "!")]
    assert (
        asking("choose", *reworded, shown=2).variant(given=issued.given).solution == issued.solution
    )
    with pytest.raises(InputError, match="no longer in the pool"):
        asking("choose", reworded[0], reworded[2], shown=2).variant(given=issued.given)
