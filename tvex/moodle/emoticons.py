"""Keeps text from Moodle's emoticon filter, which makes an icon of the option letter in "(h)"."""

import re

_FACES = ":-) :) :-D ;-) :-/ V-. :-P :-p B-) ^-) ^-^ 8-) :o) :-( :( 8-. :-I :-X 8-o P-| 8-[ xx-P"
_OTHERS = "|-. }-] (grr) (h) (heart) (y) (n) (martin)"
_EMOTICON = re.compile("|".join(map(re.escape, [*_FACES.split(), *_OTHERS.split(), "( )"])))


def without_emoticons(html: str) -> str:
    """Returns HTML that looks the same, with the last character of each emoticon as an entity.

    The filter searches the source. Unlike a tag, an entity may stand in math and in attributes.
    """
    count = 1
    while count:  # An entity's semicolon can start another emoticon.
        html, count = _EMOTICON.subn(lambda found: f"{found[0][:-1]}&#{ord(found[0][-1])};", html)
    return html
