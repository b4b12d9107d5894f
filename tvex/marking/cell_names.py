"""What a message calls the cells of a table."""

from tvex.graph.quantities import Graph
from tvex.graph.values import Values, flat
from tvex.text import Text


def cell_names(graph: Graph, values: Values, name: str) -> tuple[Text, ...]:
    """Returns a plain name for each cell of the answer `name`, row by row."""
    return tuple(Text(str(place), str(place)) for place, _ in enumerate(flat(values[name]), 1))
