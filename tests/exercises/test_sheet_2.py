"""Sheet 2 on givens that are never drawn."""

import tvex


def test_a_netlist_may_number_its_signals():
    circuit = ["4 = AND(1, 2)", "5 = AND(4, 3)", "6 = OR(4, 5)"]
    variant = tvex.exercise("2.16").variant(given={"circuit": circuit})
    assert variant.solution["n_redundant"] == 5
    assert variant.grade({"y": "x1 & x2"})["y"].verdict == "correct"
