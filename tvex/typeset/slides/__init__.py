"""Decks as PDF, through Beamer or Typst."""

from tvex.typeset.slides.engines import SlideSetter

__all__ = ["SlideSetter"]
