"""Imports and marks Moodle XML by Moodle's rules. It shares no code with the export."""

import base64
import html
import re
from dataclasses import dataclass
from xml.etree import ElementTree

_START = re.compile(r"\{(\d*):([A-Z_]+):")
_CREDIT = re.compile(r"=|%(-?\d+(?:[.,]\d*)?)%")
_NUMERAL = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_TYPES = {"NUMERICAL", "SHORTANSWER", "MULTICHOICE", "MULTICHOICE_V", "MULTIRESPONSE"}
_EPSILON = 1e-14
EMOTICONS = [
    *(":-)", ":)", ":-D", ";-)", ":-/", "V-.", ":-P", ":-p", "B-)", "^-)", "8-)", ":o)", ":-("),
    *(":(", "8-.", ":-I", ":-X", "8-o", "P-|", "8-[", "(grr)", "xx-P", "|-.", "}-]", "(h)"),
    *("(heart)", "(y)", "(n)", "(martin)", "( )"),
]


@dataclass
class Option:
    text: str
    credit: float
    feedback: str


@dataclass
class Gap:
    weight: int
    type: str
    options: list

    def credit(self, response, interface="en"):
        """Returns the credit for a response: a text, an option's place, or a list of places."""
        if self.type == "MULTIRESPONSE":
            total = sum(option.credit for option in self.options if option.credit > 0)
            ticked = [self.options[place].credit for place in response]
            return min(1, max(0, sum(c / total if c > 0 else c for c in ticked)))
        found = self.match(response, interface)
        return found.credit if found else 0

    def match(self, response, interface="en"):
        if self.type.startswith("MULTICHOICE"):
            return self.options[response]
        if self.type == "SHORTANSWER":
            return next((o for o in self.options if _fits(o.text, response)), None)
        value = read_number(response, interface)
        return next((o for o in self.options if value is not None and _within(o.text, value)), None)

    def right_response(self):
        """Returns what Moodle shows as the right answer."""
        places = [place for place, option in enumerate(self.options) if option.credit == 1]
        if self.type.startswith("MULTI"):
            return places if self.type == "MULTIRESPONSE" else places[0]
        return self.options[places[0]].text.partition(":")[0]


@dataclass
class Question:
    type: str
    category: list
    name: str
    text: str  # with {#1}, {#2}, … for the gaps
    gaps: list
    feedback: str
    files: dict  # by the element that they belong to, then by name
    element: ElementTree.Element


def read_number(response, interface):
    """Reads a number as Moodle does. Whatever follows it is taken for a unit, and ignored."""
    text = re.sub(r"[x*×]10(?:\^|\*\*)(?=[-+]?\d)", "e", response.replace(" ", "").lower())
    is_decimal_comma = interface == "de" and "." not in text and text.count(",") == 1
    found = re.match(f"[-+]?{_NUMERAL}", text.replace(",", "." if is_decimal_comma else ""))
    return float(found[0]) if found else None


def emoticons_in(source):
    """Returns what the emoticon filter would replace. It searches the HTML's source."""
    return [each for each in EMOTICONS if each in source]


def _within(answer, value):
    centre, tolerance = (float(f"{float(numeral):.14g}") for numeral in answer.split(":"))
    tolerance += _EPSILON * max(tolerance, abs(centre), _EPSILON)
    return centre - tolerance <= value <= centre + tolerance


def _fits(pattern, response):
    pieces = (re.escape(piece) for piece in pattern.split("*"))
    return re.fullmatch(".*".join(pieces), response.strip(), re.IGNORECASE)


def _end(source, start, stops, guards):
    while source[start] not in stops or source.endswith(guards, 0, start):
        start += 1
    return start


def _unquoted(text):
    return html.unescape(text).replace("\\}", "}").replace("\\#", "#")


def read_cloze(source):
    gaps = []
    while start := _START.search(source):
        options, place = [], start.end()
        while source[place - 1] != "}":
            credit = 0
            if mark := _CREDIT.match(source, place):
                credit, place = float(mark[1] or 100) / 100, mark.end()
            middle = end = _end(source, place + 1, "~#}", ("\\", "&", "&amp;"))
            if source[middle] == "#":
                end = _end(source, middle + 1, "~}", ("\\",))
            texts = source[place:middle], source[middle + 1 : end]
            options.append(Option(_unquoted(texts[0]), credit, _unquoted(texts[1])))
            place = end + 1
        gaps.append(_validated(Gap(int(start[1] or 1), start[2], options)))
        source = f"{source[: start.start()]}{{#{len(gaps)}}}{source[place:]}"
    return source, gaps


def _validated(gap):
    assert gap.type in _TYPES
    assert any(option.credit == 1 for option in gap.options)
    assert len(gap.options) >= (2 if gap.type.startswith("MULTI") else 1)
    if gap.type == "NUMERICAL":
        assert all(re.fullmatch(f"-?{_NUMERAL}:{_NUMERAL}", option.text) for option in gap.options)
    return gap


def read_bank(content):
    questions, category = [], []
    for element in ElementTree.fromstring(content).findall("question"):
        kind = element.get("type")
        if kind == "category":
            path = element.findtext("category/text").replace("//", "\0").split("/")
            category = [name.replace("\0", "/").strip() for name in path]
            continue
        text, gaps = read_cloze(element.findtext("questiontext/text"))
        assert bool(gaps) == (kind == "cloze")
        assert re.findall(r"\{#(\d+)\}", text) == [str(n + 1) for n in range(len(gaps))]
        files = {
            child.tag: {f.get("name"): base64.b64decode(f.text) for f in child.findall("file")}
            for child in element
        }
        name, feedback = element.findtext("name/text"), element.findtext("generalfeedback/text")
        questions.append(Question(kind, category, name, text, gaps, feedback, files, element))
    return questions
