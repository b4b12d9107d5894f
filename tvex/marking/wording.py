"""The words of an exercise, which its answers may repeat."""

from functools import lru_cache

from tvex.graph.script import Say, Script


@lru_cache(maxsize=1024)
def wording(script: Script, name: str) -> str:
    """Returns the story and the question that asks for `name`, in both languages."""
    answer = script.graph.answers[name]
    texts = [item.text for item in script.intro if isinstance(item, Say) and item.on_sheet]
    texts += [question.text for question in script.questions if answer in question.items]
    return " ".join(f"{text.de} {text.en}" for text in texts)
