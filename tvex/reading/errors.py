"""Why a text has no value. Each of these becomes the verdict `review`."""


class UnreadableError(Exception):
    """The text is not understood."""


class SeveralAnswersError(UnreadableError):
    """The text offers a choice of answers."""


class ContradictionError(UnreadableError):
    """The two sides of an equals sign differ."""


class BoundError(UnreadableError):
    """The text gives a bound that excludes its own number, like "r > 13"."""


class UndefinedError(UnreadableError):
    """The calculation has no real value, like 1/0."""


class UnknownSignError(UnreadableError):
    def __init__(self, sign: str) -> None:
        super().__init__(sign)
        self.sign = sign


class UnknownWordError(UnreadableError):
    def __init__(self, word: str) -> None:
        super().__init__(word)
        self.word = word
