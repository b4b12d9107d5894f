from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from tvex.logic.boolean import Expression, read_boolean

VARIABLES = ("a", "x_1", "B2")
MEANINGS = {
    "∧": lambda p, q: p and q,
    "∨": lambda p, q: p or q,
    "⊕": lambda p, q: p != q,
    "↔": lambda p, q: p == q,
    "→": lambda p, q: p <= q,
}
EXPRESSIONS = st.recursive(
    st.sampled_from([*VARIABLES, "0", "1"]).map(Expression),
    lambda parts: (
        st.builds(Expression, st.just("¬"), st.tuples(parts))
        | st.builds(Expression, st.sampled_from(list(MEANINGS)), st.tuples(parts, parts))
    ),
    max_leaves=8,
)


def value(expression, row):
    operands = [value(operand, row) for operand in expression.operands]
    if not operands:
        return {"0": 0, "1": 1, **dict(zip(VARIABLES, row, strict=True))}[expression.symbol]
    return int(not operands[0] if len(operands) == 1 else MEANINGS[expression.symbol](*operands))


@given(EXPRESSIONS)
def test_every_printed_form_reads_back_with_the_right_truth_table(expression):
    rows = enumerate(product((0, 1), repeat=len(VARIABLES)))
    table = sum(value(expression, row) << number for number, row in rows)
    for printed in (str(expression), expression.keyboard(), expression.tex()):
        (reading,) = read_boolean(printed, VARIABLES).likely
        assert reading.truth_table(VARIABLES) == table
