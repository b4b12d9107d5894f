import pytest
from sympy import ceiling, exp, log, sqrt, symbols

from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Phi, amount, function, plus_minus, product, total
from tvex.numeric.latex import number_term, to_tex, with_numbers
from tvex.numeric.precision import real
from tvex.numeric.printing import in_full, rounded
from tvex.numeric.symbols import default_tex, indexed

a, b, c = symbols("a b c")


def value(expr, **values):
    exact = {k: [*map(real, v)] if isinstance(v, list) else real(v) for k, v in values.items()}
    return evaluate(expr, exact)


def test_the_distance_from_one_keeps_its_digits():
    assert float(1 - value((1 - a) * (1 + a), a=1e-9)) == pytest.approx(1e-18, rel=1e-12, abs=0)


def test_decimal_fractions_cancel_and_round_up_exactly():
    assert value(a + b - c, a=0.1, b=0.2, c=0.3) == 0
    assert value(ceiling(log(a) / log(2)), a=2**29) == 29


def test_lists_go_item_by_item():
    assert value(total(a * b), a=[1, 2], b=[3, 4]) == 11
    assert value(product(a + c), a=[1, 2], c=1) == 6
    assert value(plus_minus(a, b), a=5, b=2) == [3, 7]
    assert value(a < b, a=[1, 3], b=2) is False
    with pytest.raises(ArithmeticError, match="different lengths"):
        value(a * b, a=[1, 2], b=[1, 2, 3])


@pytest.mark.parametrize("expr", [1 / (a - 1), log(a - 1), sqrt(-a), exp(exp(exp(9 * a)))], ids=str)
def test_undefined_and_huge_values_raise(expr):
    with pytest.raises(ArithmeticError):
        value(expr, a=1)


def test_a_function_can_be_read_off_its_table():
    halved = function("halved", "h", lambda x: x / 2, tables=[lambda x: int(x / 2)])
    assert evaluate(halved(a), {"a": real(5)}) == 2.5
    assert evaluate(halved(a), {"a": real(5)}, table=0) == 2


@pytest.mark.parametrize(
    ("expr", "tex"),
    [
        (2 * (1 - Phi(a)), r"2 \cdot (1 - \Phi(a))"),
        (b * a, r"a \cdot b"),
        (a ** (1 / (b + 1)), "a^{1/(b + 1)}"),
        (-log(1 - a) / b, r"-\frac{\ln(1 - a)}{b}"),
        (0.25 * a, r"0{,}25 \cdot a"),
        (total(a * b), r"\sum_i a_{i} \cdot b"),
        (a * amount(30, "d"), r"a \cdot 30\,\mathrm{d}"),
    ],
)
def test_formulas_print_as_written_by_hand(expr, tex):
    assert to_tex(expr, {"a": "a", "b": "b"}, "de", lists=["a"]) == tex


def test_numbers_get_the_brackets_that_they_need():
    numbers = {"a": number_term(in_full(-2), "", "en"), "b": number_term(in_full(3), "h", "en")}
    assert with_numbers(1 - a * b**2, numbers, "en") == r"1 - (-2) \cdot (3\,\mathrm{h})^{2}"


@pytest.mark.parametrize(
    ("printed", "tex"),
    [
        (rounded(0.99966677774, probability=True), r"1 - 3{,}33 \cdot 10^{-4}"),
        (rounded(0.947368421, probability=True, percent=True), r"94{,}74\,\%"),
        (rounded(20885.923), r"20\,900"),
        (rounded(0.4000001), "0{,}400"),
        (rounded(0.1234500001, 4), "0{,}1235"),
        (in_full(2 / 3), r"\frac{2}{3}"),
        (in_full(0.999999), "1 - 10^{-6}"),
    ],
)
def test_numbers_print_in_german(printed, tex):
    assert printed.tex("de") == tex


def test_names_become_symbols():
    assert default_tex("zeta1") == r"\zeta_{1}"
    assert default_tex("DL_max") == r"\mathit{DL}_{\mathrm{max}}"


@pytest.mark.parametrize("subscript", ["a", r"\lambda", r"\mathrm{S}", r"{\mathrm{S},1}"])
def test_an_index_joins_the_subscript(subscript):
    inner = subscript[1:-1] if subscript.startswith("{") else subscript
    assert indexed(f"I_{subscript}", "i") == f"I_{{{inner},i}}"


@pytest.mark.parametrize(
    ("expr", "count", "tex"),
    [
        (sqrt(total(a)), 40, r"\sqrt{100 + 101 + \dots + 139}"),
        (total(a) / 2, 40, r"\frac{100 + 101 + \dots + 139}{2}"),
        (exp(product(a)), 40, r"e^{100 \cdot 101 \cdot \dots \cdot 139}"),
        (sqrt(total(a)), 5, r"\sqrt{100 + 101 + 102 + 103 + 104}"),
        (total(a), 40, " + ".join(map(str, range(100, 140)))),
    ],
)
def test_a_long_sum_is_abridged_only_where_no_line_can_break(expr, count, tex):
    terms = [number_term(in_full(100 + place), "", "en") for place in range(count)]
    assert with_numbers(expr, {"a": terms}, "en") == tex
