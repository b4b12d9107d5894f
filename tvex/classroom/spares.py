"""An exam's copies without a name. Each is issued to a stand-in until it is assigned."""

_PREFIX = "spare-"


def is_spare(student: str) -> bool:
    return student.startswith(_PREFIX)
