import pytest

from tvex.document.formula import parse_formula
from tvex.graph.placeholders import filled
from tvex.graph.signs import Value

# The author's math, in which each # is a value; the values; what is printed.
CASES = r"""
x^2 + # x              | -1        | x^2 - x
x^2 + # x              | 1         | x^2 + x
x^2 + # x + 3          | 0         | x^2 + 3
x^2 + #\,x + #         | -2, -3    | x^2 - 2\,x - 3
x^2 - # x - #          | -1, 0     | x^2 + x
y = # x + #            | -1, 0     | y = -x
y = # x + #            | 0, 3      | y = 3
y = # x + #            | 0, -3     | y = -3
y = # x + #            | 0, 0      | y = 0
y = # x - #            | 0, -3     | y = 3
# x + # y = #          | 0, 1, 0   | y = 0
# x + # y = 3          | 0, 0      | 0 y = 3
# x^{2} + # x y + # y  | 1, 0, -1  | x^{2} - y
# x &+ # y &= 3        | 2, -1     | 2 x &- y &= 3
# x & + & # y & = 3    | 2, -4     | 2 x & - & 4 y & = 3
(x - #)^2              | 0         | x^2
f(x - #)               | 0         | f(x)
(x - #)(x + #)         | -2, -3    | (x + 2)(x - 3)
|x - #| < #            | -2, 1     | |x + 2| < 1
|# x + #|              | 1, 0      | |x|
-#                     | -3        | 3
e^{-# t}               | -1        | e^{t}
e^{-# t}               | 1         | e^{-t}
e^{# t}                | 0         | e^{0 t}
1 + # e^{-t} \sin(2t)  | 0         | 1
\sin(# t)              | 1         | \sin(t)
s^2 + # s + 1          | 1         | s^2 + s + 1
\frac{# x + 1}{x + #}  | 0, -1     | \frac{1}{x - 1}
5 + #                  | 0         | 5 + 0
5 + # \cdot x          | 1         | 5 + 1 \cdot x
3 \cdot #              | -2        | 3 \cdot (-2)
3 \pm #                | -2        | 3 \pm (-2)
#^2                    | -2        | (-2)^2
1 - #^2                | -2        | 1 - (-2)^2
#^2                    | 2{,}5     | 2{,}5^2
#^2                    | 2 x       | (2 x)^2
#^2                    | \frac{1}{2} | \left( \frac{1}{2} \right)^2
#^2                    | 5\,\mathrm{m} | (5\,\mathrm{m})^2
#^\circ                | -30       | -30^\circ
#^{-1} | \begin{pmatrix} 1 & -2 \end{pmatrix} | \begin{pmatrix} 1 & -2 \end{pmatrix}^{-1}
2 #                    | 3         | 2 \cdot 3
2#                     | -3        | 2(-3)
x #                    | -3        | x \cdot (-3)
# #                    | 2, 3      | 2 \cdot 3
##                     | -1, x + 1 | -(x + 1)
##                     | 1, -x     | 1(-x)
# 2^x                  | 1         | 1 \cdot 2^x
# \frac{1}{2}          | 3         | 3 \cdot \frac{1}{2}
x^#                    | -12       | x^{-12}
\sqrt#                 | 12        | \sqrt{12}
1/#                    | 2 x       | 1/(2 x)
#/2                    | x + 1     | (x + 1)/2
# \cdot x              | x + 1     | (x + 1) \cdot x
1 - #                  | x + 1     | 1 - (x + 1)
1 - #                  | -x + 1    | 1 - (-x + 1)
1 + #                  | -x + 1    | 1 - x + 1
f(x) = #               | x + 1     | f(x) = x + 1
\frac{#}{#}            | x + 1, -2 | \frac{x + 1}{-2}
\int_0^1 #\,dx         | x + 1     | \int_0^1 (x + 1)\,dx
\int_{#}^{#} #\,dx     | -1, 2, 1  | \int_{-1}^{2} 1\,dx
\int x + #\,dx         | 0         | \int x + 0\,dx
\lim_{x \to #} #       | -1, x + 1 | \lim_{x \to -1} (x + 1)
\frac{d}{dx} #         | x + 1     | \frac{d}{dx} (x + 1)
\ln #                  | 2 x       | \ln (2 x)
\log_2 #               | 8         | \log_2 8
]#; #[                 | -1, 1     | ]-1; 1[
U = # V                | 1         | U = 1 V
m = #\,\mathrm{kg}     | 1         | m = 1\,\mathrm{kg}
m = # kg               | 1         | m = 1 kg
R = 2 + #\,\Omega      | 0         | R = 2 + 0\,\Omega
a_{##} + S#            | 1, 2, 3   | a_{12} + S3
0{,}#                  | 5         | 0{,}5
\text{bei } #          | -3        | \text{bei } -3
#\quad #               | 1, -3     | 1\quad -3
#                      | 1 - 10^{-5} | 1 - 10^{-5}
g: #                   | y = x + 1 | g: y = x + 1
x \in #                | \left] -1;\ 2 \right] | x \in \left] -1;\ 2 \right]
"""


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_a_value_gets_the_signs_and_brackets_of_its_place(case):
    math, values, expected = case.rsplit(" | ", 2)
    waiting = iter(values.strip().split(", "))
    text = filled("$" + math.replace("#", r"\val{v}") + "$", str, lambda _: Value(next(waiting)))
    assert text.replace(" ", "") == f"${expected}$".replace(" ", "")
    parse_formula(text.strip("$").replace("&", ""))


def test_a_string_is_put_in_as_it_is():
    assert filled(r"$2 \val{sign} 1 - \val{sign}$", str, lambda _: "-") == "$2 - 1 - -$"
