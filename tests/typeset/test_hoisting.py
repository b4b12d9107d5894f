import pytest

from tvex.typeset.typst.compiler import string
from tvex.typeset.typst.hoisting import hoisted


def test_repeated_arguments_are_defined_once():
    sources = ['#f($a "$" \\$$, [#"b";], $c$)', '#g([#"b";], box($a "$" \\$$))']
    assert hoisted(sources).splitlines() == [
        '#let tvex-0 = $a "$" \\$$',
        '#let tvex-1 = [#"b";]',
        "#f(tvex-0, tvex-1, $c$)",
        "#g(tvex-1, box(tvex-0))",
    ]


@pytest.mark.parametrize(
    "source",
    [
        f"#strong[#{string(text)};]"
        for text in ("f($x$, $x$)", 'f([#"a";], [#"a";])', '\\", $x$, $x$', "image(bytes(")
    ]
    + ['#strong[$x$#" ";$x$]', '#strong[#"a";]'],
)
def test_users_text_and_markup_stay_as_they_are(source):
    assert hoisted([source, source]) == f"{source}\n{source}\n"
