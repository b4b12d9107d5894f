"""How far a mark reaches: which fields it speaks of, and which answers it rests on."""

from tvex.compose.slots import Slot
from tvex.kinds.matching import Matching
from tvex.kinds.verdicts import Verdict
from tvex.marking.attempt import Attempt
from tvex.marking.key import Key
from tvex.marking.marks import MISSED


def field_verdicts(slot: Slot, verdict: Verdict, attempt: Attempt) -> list[str]:
    """Returns a verdict for each of the answer's fields, or "" where there is none of its own."""
    name, count = slot.answer.name, len(slot.field_names)
    if count == 1 or verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH, Verdict.BLANK):
        return [verdict] * count
    typed, cells = attempt.typed[name], attempt.judged[name].cells
    filled = [text for text in typed if text.strip()]
    if len(filled) == 1 and sum(cell.verdict is not Verdict.BLANK for cell in cells) > 1:
        return [verdict if text.strip() else "" for text in typed]  # One box holds them all.
    if len(cells) == count:
        return [cell.verdict for cell in cells]
    if isinstance(slot.kind, Matching) and verdict in MISSED:
        letters = slot.kind.read(typed, attempt.lang)[0].meaning
        return [
            (Verdict.CORRECT if letter == right else Verdict.WRONG) if text.strip() else ""
            for text, letter, right in zip(typed, letters, attempt.key.values[name], strict=True)
        ]
    return [""] * count


def answers_behind(key: Key, name: str, verdict: Verdict) -> set[str]:
    """Returns the answers whose change may alter this verdict on `name`, and `name` itself."""
    if verdict is Verdict.FOLLOW_THROUGH:  # A slip that was paid for in any other answer
        return set(key.kinds)
    if verdict is Verdict.BLANK:
        return {name}
    graph, names = key.script.graph, list(key.kinds)
    earlier = names[: names.index(name)]

    def steps(answer: str) -> set[str]:
        return {step.name for step in graph.leading_to(answer).derived}

    own = steps(name)
    related = {other for other in earlier if own & steps(other)}
    # What agrees with the key stays right, unless the student's own choice stands in for the key.
    rests_on_choice = any(key.kinds[each].key_is_example for each in (name, *related))
    return {name} if verdict is Verdict.CORRECT and not rests_on_choice else {name, *related}
