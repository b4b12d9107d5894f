"""`course.toml`, checked key by key."""

import difflib
import re
import tomllib
from datetime import date, datetime, time
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from tvex.course.grade_key import USUAL_KEY, Amount, GradeKey, read_amount, read_key
from tvex.course.lti_settings import Platform, each_once, tables_of_platforms
from tvex.course.mail_settings import NO_PASSWORD, PASSWORD_KEY, ImapServer, MailSettings
from tvex.course.web_settings import WebSettings
from tvex.errors import InputError
from tvex.intake.decoding import decode_text
from tvex.kinds.base import DEFAULT_TOLERANCE, Tolerance
from tvex.text import Lang, Text

FORMAT = 1
Rule = Literal["void", "full_marks"]
RULES: tuple[Rule, ...] = ("void", "full_marks")
_NEEDS_QUOTES = re.compile(r"\d+([.,]\d+)? ?%|\d+,\d+")

_HINTS = {  # by what the line that TOML refuses has
    r"[T ]\d\d:\d\d(?![:\d])": "; give the seconds too, as in 2027-01-22T23:59:00",
    r"=\s*[„“”‚‘’]": '; use plain quotes, "…"',
    r"=\s*https?:": "; put the address in quotes",
    r'"[^"]*\\': "; write a path with / for \\, or in single quotes",
}


def _text(value: Any) -> Text:
    if isinstance(value, str):
        return Text(value, value)
    if isinstance(value, dict) and value.keys() == {"de", "en"}:
        return Text(str(value["de"]), str(value["en"]))
    raise ValueError('write "…" or { de = "…", en = "…" }')


def _share(value: Any) -> float:
    if isinstance(value, str) and value.strip().endswith("%"):
        try:
            value = float(value.strip()[:-1].replace(",", ".")) / 100
        except ValueError:
            value = None
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise ValueError('write a share from 0 to 1, or a percentage such as "50%"')
    return round(float(value), 12)


def _tolerance(value: Any) -> Tolerance:
    if not isinstance(value, dict):
        value = {"relative": value}
    if not value or not value.keys() <= {"relative", "absolute", "digits"}:
        raise ValueError('write "2%", { relative = "2%" }, { absolute = 0.5 } or { digits = 3 }')
    relative = _share(value["relative"]) if "relative" in value else None
    absolute, digits = value.get("absolute"), value.get("digits")
    if relative == 1:
        raise ValueError('1 would be 100 %; write "1%"')
    if absolute is not None and not (isinstance(absolute, int | float) and absolute >= 0):
        raise ValueError("an absolute tolerance is a number from 0 up")
    if digits is not None and not (isinstance(digits, int) and 1 <= digits <= 15):
        raise ValueError("digits is a whole number from 1 to 15")
    return Tolerance(relative, absolute, digits)


def _deadline(value: Any) -> datetime:
    if isinstance(value, str):
        try:
            value = (datetime if ":" in value else date).fromisoformat(value)
        except ValueError:
            value = None
    if isinstance(value, datetime):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time(23, 59, 59))
    raise ValueError("write a day such as 2027-01-15, or a moment such as 2027-01-15T12:00:00")


def _exercise_id(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f'put the exercise in quotes, "{value}": as a number, 2.10 would be 2.1')
    return value


TextSetting = Annotated[Text, BeforeValidator(_text)]
Share = Annotated[float, BeforeValidator(_share)]
ToleranceSetting = Annotated[Tolerance, BeforeValidator(_tolerance)]
ExerciseId = Annotated[str, BeforeValidator(_exercise_id)]
Points = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Platforms = Annotated[
    dict[str, Platform], BeforeValidator(tables_of_platforms), AfterValidator(each_once)
]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class AnswerSettings(_Section):
    points: Points | None = None
    tolerance: ToleranceSetting | None = None


class ExerciseSettings(AnswerSettings):
    answers: dict[str, AnswerSettings] = {}


class ExamSettings(_Section):
    minutes: Annotated[int, Field(gt=0, strict=True)]
    aids: TextSetting | None = None  # what students may use
    formula_book: bool = False
    spares: Annotated[int, Field(ge=0, le=1000, strict=True)] = 5  # copies without a name
    grades: Annotated[GradeKey, PlainValidator(read_key)] = USUAL_KEY
    pass_grade: str | None = None  # the worst that passes, where several fail
    bonus_worth: Annotated[Amount, PlainValidator(read_amount)] = read_amount(1)  # of a bonus point
    bonus_can_pass: bool = False

    @field_validator("pass_grade")
    @classmethod
    def _is_in_the_key(cls, name: str, info: ValidationInfo) -> str:
        if key := info.data.get("grades"):
            key.passing_from(name)
        return name

    @property
    def key(self) -> GradeKey:
        return self.grades if self.pass_grade is None else self.grades.passing_from(self.pass_grade)


class SheetSettings(_Section):
    title: TextSetting | None = None
    exercises: list[ExerciseId] | None = None
    void: list[ExerciseId] = []  # count for nobody
    full_marks: list[ExerciseId] = []  # go to all who handed in
    deadline: Annotated[datetime, BeforeValidator(_deadline)] | None = None
    counts: bool = True  # towards admission; an exam never does
    exam: ExamSettings | None = None

    @field_validator(*RULES, mode="before")
    @classmethod
    def _is_a_list(cls, value: Any) -> Any:
        if not isinstance(value, list):
            raise ValueError('write a list of exercises, such as ["2.4"]')
        return value

    @field_validator("full_marks")
    @classmethod
    def _is_not_void(cls, exercises: list[str], info: ValidationInfo) -> list[str]:
        if both := [each for each in exercises if each in info.data.get("void", ())]:
            raise ValueError(f"{both[0]} is also void; list it in only one of the two")
        return exercises


class Admission(_Section):
    share: Share = 0.5
    bonus: list[Share] = [0.7, 0.85]  # one bonus point from each of these shares on


class Settings(_Section):
    format: Literal[1] = 1
    title: TextSetting = Text("Test und Verlässlichkeit", "Test and Dependability")
    lecturer: str = ""
    email: str = ""
    term: TextSetting = Text("", "")
    language: Lang = "de"
    timezone: str | None = None  # of the deadlines; by default the computer's
    tolerance: ToleranceSetting = DEFAULT_TOLERANCE
    admission: Admission = Admission()
    mail: MailSettings = MailSettings()
    web: WebSettings = WebSettings()
    lti: Platforms = {}
    sheets: dict[str, SheetSettings] = {}
    exercises: dict[str, ExerciseSettings] = {}

    @field_validator("timezone")
    @classmethod
    def _is_known(cls, name: str | None) -> str | None:
        try:
            return name and ZoneInfo(name).key
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError(f'no time zone is called {name!r}; try "Europe/Berlin"') from None

    @property
    def platforms(self) -> dict[str, Platform]:
        """Returns the learning platforms whose entries are complete, by name."""
        return {name: each for name, each in self.lti.items() if not each.missing}

    @property
    def platform_origins(self) -> list[str]:
        """Returns the sites that may show the students' pages in a frame."""
        return sorted({origin for each in self.platforms.values() for origin in each.origins})

    def exam(self, sheet: str) -> ExamSettings | None:
        return self.sheets[sheet].exam if sheet in self.sheets else None

    def counts(self, sheet: str) -> bool:
        """Tells whether the sheet's points count towards admission and the bonus."""
        return sheet not in self.sheets or (self.sheets[sheet].counts and not self.exam(sheet))

    def local(self, moment: datetime) -> datetime:
        """Returns the moment in the course's time zone."""
        return moment.astimezone(ZoneInfo(self.timezone) if self.timezone else None)

    def deadline(self, sheet: str) -> datetime | None:
        """Returns when the sheet is due. An exam is scanned afterwards, and so is never late."""
        is_homework = sheet in self.sheets and not self.exam(sheet)
        moment = self.sheets[sheet].deadline if is_homework else None
        if moment is None or moment.tzinfo:
            return moment
        return (
            moment.replace(tzinfo=ZoneInfo(self.timezone)) if self.timezone else moment.astimezone()
        )


def read_settings(path: Path) -> Settings:
    return checked_settings(path, parse_table(path, read_bytes(path)))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def parse_table(path: Path, data: bytes) -> dict[str, Any]:
    try:
        return _parsed(decode_text(data))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def checked_settings(path: Path, content: dict[str, Any]) -> Settings:
    if isinstance(content.get("format"), int) and content["format"] > FORMAT:
        raise InputError(f"{path}: format {content['format']} needs a newer tvex")
    try:
        return Settings.model_validate(content)
    except ValidationError as error:
        raise InputError(f"{path}: {_first_problem(error)}") from error


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        bare = _NEEDS_QUOTES.search(re.sub(r'"[^"]*"|#.*', "", line))
        hints = (hint for pattern, hint in _HINTS.items() if re.search(pattern, line))
        hint = f'; put "{bare[0]}" in quotes' if bare else next(hints, "")
        raise InputError(f"{error}{hint}") from error


def _first_problem(error: ValidationError) -> str:
    for *_, last in (each["loc"] for each in error.errors() if each["type"] == "extra_forbidden"):
        if PASSWORD_KEY.fullmatch(str(last)):
            return f"{last}: {NO_PASSWORD}"
    # A mistyped key also leaves the right one missing, and says more.
    problem = min(error.errors(), key=lambda each: each["type"] == "missing")
    place = ".".join(f'"{key}"' if "." in str(key) else str(key) for key in problem["loc"])
    if problem["type"] == "model_type":
        server = '{ host = "…" }'
        examples = {"exam": "{ minutes = 90 }", "smtp": server, "imap": server}
        example = examples.get(str(problem["loc"][-1]), "{ name = value }")
        return f"{place}: write a table of settings, such as {example}"
    if problem["type"] != "extra_forbidden":
        return f"{place}: {problem['msg'].removeprefix('Value error, ')}"
    key = str(problem["loc"][-1])
    if problem["loc"][:-1] == ("mail",) and key in ImapServer.model_fields:
        return f"{place}: say of which server, as in smtp.{key} or imap.{key}"
    if problem["loc"][0] == "lti" and key not in Settings.model_fields:
        return f"{place}: unknown setting; a platform has {', '.join(Platform.model_fields)}"
    if problem["loc"][0] == "web" and key not in Settings.model_fields:
        return f"{place}: unknown setting; [web] has {', '.join(WebSettings.model_fields)}"
    if key in WebSettings.model_fields:
        return f"{place}: this setting belongs under the heading [web]"
    if key.isdigit():
        return f'{place}: put the exercise in quotes, as in [exercises."2.4"]'
    sections = (Settings, Admission, SheetSettings, ExamSettings, ExerciseSettings, WebSettings)
    elsewhere = (MailSettings, ImapServer, Platform)
    known = [name for section in (*sections, *elsewhere) for name in section.model_fields]
    if key in known:
        return f"{place}: this setting belongs under another heading, or above the first one"
    close = difflib.get_close_matches(key, known, 1)
    return f"{place}: unknown setting" + (f"; did you mean {close[0]}?" if close else "")
