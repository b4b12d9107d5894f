"""Errors that reach a user as one line. An unreadable answer is a verdict, not an error."""


class TvexError(Exception):
    """The message names the file, the place and the cause."""


class InputError(TvexError, ValueError):
    """A call or one of its files is unusable."""


class AuthorError(TvexError):
    """An exercise file, a formula or a template is at fault."""


class UndefinedKeyError(AuthorError):
    """A key has no value. In follow-through, a student's own values may be the cause."""


class TypesetError(TvexError):
    """LaTeX or Typst is missing or refused a document."""
