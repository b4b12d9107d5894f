"""The words of an exercise, which its answers may repeat."""

from functools import lru_cache

from tvex.graph.script import Say, Script
from tvex.text import Text


@lru_cache(maxsize=1024)
def wording(script: Script, name: str) -> str:
    """Returns a line with the rest of the exercise's text, and one with what `name` asks for.

    In each, a tab parts German from English.
    """
    answer = script.graph.answers[name]
    story = [item.text for item in script.intro if isinstance(item, Say) and item.on_sheet]
    story += [q.meaning for q in script.graph.givens if q.meaning]
    asking = next(question for question in script.questions if answer in question.items)
    story += [question.text for question in script.questions if question is not asking]
    return f"{_line(script.title, *story)}\n{_line(*filter(None, (answer.meaning, asking.text)))}"


def _line(*texts: Text) -> str:
    return "\t".join(
        ". ".join(" ".join(text[lang].split()) for text in texts) for lang in ("de", "en")
    )
