"""Sheet 5's results, found a second way, and how it marks."""

import re
from itertools import combinations, product

import numpy as np
import pytest
import sympy
from tvex.exercises.subject import codes, syntax

import tvex
from tvex.compose.problems import ProblemComposer
from tvex.errors import InputError
from tvex.logic.automaton import automaton_dfa
from tvex.logic.dfa import Dfa
from tvex.logic.ebnf import ebnf_dfa

NUMERAL = re.compile("(?=.)M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")


def variant(number, **given):
    return tvex.exercise(f"5.{number}").variant(given=given)


def drawn(number, count):
    return [tvex.exercise(f"5.{number}").variant(seed) for seed in range(count)]


def verdicts(exercise, **typed):
    marks = exercise.grade(typed, "en")
    return [marks[name].verdict for name in typed]


def test_capture_and_recapture_finds_the_faults_of_a_simulated_inspection():
    first, second = np.random.default_rng(1).random((2, 100_000)) < [[0.6], [0.5]]
    found, both = [int(first.sum()), int(second.sum())], int((first & second).sum())
    solution = variant(1, found=found, both=both, NLOC=4000).solution
    assert solution["total"] == pytest.approx(100_000, rel=0.01)
    assert solution["missed"] == pytest.approx((~first & ~second).sum(), rel=0.03)
    assert solution["FC"] == pytest.approx(0.8, rel=0.01)
    assert solution["per_kNLOC"] == pytest.approx([count / 4 for count in found])


@pytest.mark.parametrize("count", [1, 9])
def test_the_new_faults_of_a_team_add_up_to_its_coverage(count):
    solution = variant(2, K=0.3, FC1=0.4, FC_target=0.7, found1=60, count=count).solution
    assert len(solution["new"]) == count
    assert sum(solution["new"]) == pytest.approx(150 * (1 - 0.6 * count**-0.3))
    assert 0.6 * solution["inspectors"] ** -0.3 == pytest.approx(0.3)


def test_dividing_by_the_share_not_found_costs_points_once():
    typed = {"total": "250", "new": ["100", "29.3", "13.0", "7.74"]}
    assert verdicts(variant(2), **typed) == ["partial", "follow-through"]


@pytest.mark.parametrize("factor", [7, 11, 17, 23])
def test_detection_agrees_with_flipping_the_bits_of_every_code_word(factor):
    for bits in (*combinations(range(7), 2), *combinations(range(5), 3)):
        mask = sum(2**bit for bit in bits)
        always = all((factor * x ^ mask) % factor for x in range(128))
        assert codes.always_detected(factor, bits) == always


def test_arithmetic_codes_give_both_outcomes_with_bits_inside_the_code_word():
    variants = drawn(5, 30)
    assert 8 <= sum(each.solution["detected"] for each in variants) <= 22
    for each in variants:
        assert sympy.isprime(each.given["C"])
        assert max(each.given["bits"]) < each.solution["y"].bit_length()


def test_checksums_agree_with_byte_arithmetic_and_differ_in_what_they_reveal():
    seen = set()
    for each in drawn(6, 20):
        rows = np.array(each.given["rows"], dtype=np.uint8)
        assert each.solution["sums"] == rows.sum(axis=1, dtype=np.uint8).tolist()
        assert each.solution["xors"] == np.bitwise_xor.reduce(rows, axis=1).tolist()
        assert {"b", "c"} & set(each.solution["revealed"])
        seen.update(each.solution["revealed"])
    assert seen == set("abcd")


def test_each_corruption_is_matched_with_the_checksums_that_change():
    rows = [[1, 2], [1, 3], [5, 6], [4, 255], [2, 1]]
    assert variant(6, rows=rows).solution["revealed"] == ["a", "b", "c", "d"]


@pytest.mark.parametrize("polynomial", [2, 3, 11, 12, 37, 0x107, 0x11021])
@pytest.mark.parametrize("data", ["1", "0010111", "110100111010110010111"])
def test_the_signature_is_the_remainder_of_a_polynomial_division(polynomial, data):
    x = sympy.Symbol("x")
    top, bottom = (
        sympy.Poly(list(map(int, bits)), x, modulus=2) for bits in (data, f"{polynomial:b}")
    )
    remainder = "".join(str(bit % 2) for bit in top.rem(bottom).all_coeffs())
    solution = variant(7, polynomial=polynomial, data=data).solution
    assert solution["signature"] == int(remainder, 2)
    assert solution["MC"] == 1 - 0.5 ** bottom.degree()


def test_a_slip_in_the_first_half_of_the_register_run_costs_points_once():
    # 111 followed by 0100 1010 leaves the remainder 001.
    assert verdicts(variant(7), halfway="111", signature="001") == ["wrong", "follow-through"]


def test_parities_are_even_once_the_flipped_bit_is_restored():
    for each in drawn(8, 10):
        block = np.array([list(map(int, row)) for row in each.given["rows"]])
        assert each.solution["row_parity"] == "".join(map(str, block.sum(axis=1) % 2))
        assert each.solution["column_parity"] == "".join(map(str, block.sum(axis=0) % 2))
        *rows, last = ([int(bit) for bit in row] for row in each.given["received"])
        received = np.array(rows)
        received[each.solution["error_row"] - 1, each.solution["error_column"] - 1] ^= 1
        assert not (received.sum(axis=1) % 2).any()
        assert (received[:, :-1].sum(axis=0) % 2).tolist() == last


def test_the_hamming_code_meets_its_check_matrix_and_corrects_every_single_flip():
    checks = np.array([[position >> k & 1 for position in range(1, 13)] for k in range(4)])
    for word in range(256):
        code = codes.hamming_code(word)
        assert not (checks @ [code >> bit & 1 for bit in range(12)] % 2).any()
        for position in range(13):
            received = code ^ (1 << position >> 1)
            assert codes.syndrome(received) == position
            assert codes.corrected_data(received, position) == word


def test_decoding_follows_an_own_syndrome_unless_that_spares_the_work():
    own = {"syndromes": ["5", "9", "15"], "decoded": ["A7", "4B", "none"]}
    assert verdicts(variant(9), **own) == ["partial", "follow-through"]
    marks = variant(9).grade({"syndromes": ["15"] * 3, "decoded": ["none"] * 3}, "en")
    assert marks["decoded"].points == pytest.approx(marks["decoded"].max_points / 3)


@pytest.mark.parametrize("highest", [0, 7, 9, 10, 19, 31, 99, 100, 127, 255])
def test_the_grammar_of_a_range_holds_exactly_its_numbers(highest):
    rules = 'digit = "0"..."9"; hex = digit | "A"..."F"; unused = "#" hex;'
    for base, width, style in ((10, 0, "d"), (16, 2, "02X")):
        body = syntax.numbers_up_to(highest, base, width=width)
        words = [f"{number:{style}}" for number in range(highest + 1)]
        expected = Dfa.of_words([*words, *(f"#{digit:X}" for digit in range(16))])
        assert ebnf_dfa(f"start = {body} | unused; {rules}").difference(expected) is None


def test_grammar_and_automaton_hold_exactly_the_listed_instructions():
    solution = variant(10, mnemonics=["or", "xor", "mul"], registers=11, width=5).solution
    names, registers = ("or", "xor", "mul"), [f"r{number}" for number in range(11)]
    expected = Dfa.of_words(
        [f"{name} {a},{b};" for name, a, b in product(names, registers, registers)]
        + [f"{name}i {a},0x{b:02X};" for name, a, b in product(names, registers, range(32))]
    )
    assert ebnf_dfa(solution["ebnf"]).difference(expected) is None
    assert automaton_dfa(solution["automaton"]).difference(expected) is None


def test_an_automaton_follows_an_own_grammar_unless_that_is_trivial():
    grammar = """line = (op " " reg "," reg | op "i " reg ",0x" h h) ";"; op = "add" | "sub";
        reg = "r" (d | ("1" | "2") d | "30" | "31"); d = "0"..."9"; h = d | "A"..."F";"""
    assert verdicts(variant(10), ebnf=grammar) == ["correct"]
    slip = grammar.replace('"31"', '"31" | "32"')
    own = {"ebnf": slip, "automaton": ebnf_dfa(slip).text()}
    assert verdicts(variant(10), **own) == ["review", "follow-through"]
    assert "r32" in variant(10).grade(own, "en")["ebnf"].message
    trivial = {"ebnf": 'line = "a";', "automaton": "Start: A; Final: B; A -a-> B"}
    assert verdicts(variant(10), **trivial) == ["wrong", "wrong"]


def test_roman_numerals_are_well_formed_and_distinct():
    numerals = {syntax.roman(number) for number in range(1, 4000)}
    assert len(numerals) == 3999
    assert all(map(NUMERAL.fullmatch, numerals))
    assert syntax.roman(1949) == "MCMXLIX"


@pytest.mark.parametrize("highest", [1, 4, 14, 88, 139, 444, 3999])
def test_the_smallest_automaton_has_a_state_for_each_set_of_continuations(highest):
    endings = {}
    for numeral in map(syntax.roman, range(1, highest + 1)):
        for cut in range(len(numeral) + 1):
            endings.setdefault(numeral[:cut], set()).add(numeral[cut:])
    states = len(set(map(frozenset, endings.values())))
    assert variant(11, highest=highest).solution["states"] == states


@pytest.mark.parametrize(
    ("number", "given"),
    [(10, {"mnemonics": ["cmp", "shl"], "width": 12}), (11, {"highest": 138})],
)
def test_the_largest_drawn_keys_fit_their_fields(number, given):
    largest = variant(number, **given)
    key = largest.solution["automaton"]
    assert len(key.splitlines()) <= largest.key.kinds["automaton"].form(key).lines
    assert max(map(len, key.splitlines())) <= 100


@pytest.mark.parametrize(
    ("number", "given"),
    [
        (1, {"found": [40, 30, 20], "both": 15, "hours": [2, 3, 4]}),
        (5, {"x": 1, "C": 3, "bits": [5, 0, 2]}),
        (6, {"rows": [[1, 2, 3], [1, 2]]}),
        (7, {"polynomial": 2, "data": "1"}),
        (8, {"rows": ["101"]}),
        (9, {"words": [0, 255, 1, 2], "received": [0]}),
        (11, {"highest": 1}),
        (11, {"highest": 3999}),
    ],
)
def test_other_shapes_are_printed_and_their_keys_earn_all_points(number, given):
    other = variant(number, **given)
    composer = ProblemComposer(other, "de")
    assert len(composer.task().blocks) == len(composer.solution().blocks)
    typed = {n: kind.spell(other.key.values[n], "en") for n, kind in other.key.kinds.items()}
    assert set(verdicts(other, **typed)) == {"correct"}


@pytest.mark.parametrize(
    ("number", "given", "cause"),
    [
        (7, {"data": "10201"}, "zeros and ones"),
        (7, {"polynomial": 1}, "at least 2"),
        (8, {"rows": ["101", "10"]}, "equally long"),
        (9, {"words": [256]}, "8 bits"),
        (11, {"highest": 4000}, "1 to 3999"),
    ],
)
def test_impossible_givens_are_refused_with_their_cause(number, given, cause):
    with pytest.raises(InputError, match=cause):
        variant(number, **given)
