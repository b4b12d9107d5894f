"""How an answer and its form fields are named."""

from collections.abc import Container


def slot_name(exercise: str, answer: str) -> str:
    return f"{exercise.replace('.', '-')}_{answer}"  # A period would nest the field.


def slot_of(field: str, names: Container[str]) -> str | None:
    """Returns which of these slots a field belongs to, judged by its name alone."""
    while field and field not in names:
        field = field.rpartition("_")[0]
    return field or None
