import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tvex.errors import InputError
from tvex.intake.roster import Student, load_roster, read_roster, safe_file_name

CLASS = [
    Student("0123456", "Erika", "Müller", "e@example.org"),
    Student("7654321", "Jörg Uwe", "von Groß", "j@example.org"),
]
HEAD = "Matrikelnummer;Vorname;Nachname;E-Mail\n"
ERIKA = "0123456;Erika;Müller;e@example.org\n"
JOERG = "7654321;Jörg Uwe;von Groß;j@example.org\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "students.csv").write_bytes(text.encode(encoding))
        return read_roster(tmp_path / "students.csv")

    return read


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "students.csv").write_text(text, "utf-8")
        return load_roster(tmp_path / "students.csv")

    return load


def ids(roster):
    return [student.id for student in roster.students]


def left_out(roster):
    return [(each.who, each.may_be_student) for each in roster.left_out]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_and_delimiters(read, encoding, delimiter):
    assert read((HEAD + ERIKA + JOERG).replace(";", delimiter), encoding) == CLASS


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("id,name,email", "{id},{first} {last},{mail}"),
        ("ID;Name, Vorname;Mail", "{id};{last}, {first};{mail}"),
        ("E-MAIL; name ;VORNAME;Matr.-Nr.", "{mail}; {last} ;{first};{id}"),
        (
            "Titel;Vorname;Nachname;Titel2;Nutzernamen;Privatadr;E-Mail;Studiengänge",
            '"";"{first}";"{last}";"";"{id}";"";"{mail}";"Informatik, Bachelor, 3"',
        ),
        (
            "Status;Vorname;Nachname;Benutzername;E-Mail;Matrikelnummer",
            "autor;{first};{last};u{id};{mail};{id}",
        ),
        (
            "Vorname,Nachname,ID-Nummer,Institution,Abteilung,E-Mail-Adresse",
            "{first},{last},{id},,,{mail}",
        ),
        (
            '"First name","Last name","ID number","Email address",Groups',
            "{first},{last},{id},{mail},",
        ),
        (
            'ID,"Vollständiger Name",ID-Nummer,E-Mail-Adresse,Status,Bewertung',
            'Teilnehmer/in9{id},"{first} {last}",{id},{mail},"Keine Abgabe",',
        ),
        (
            "Rolle/Status;Benutzername;Nachname;Vorname;E-Mail;Matrikelnummer",
            "Mitglied;u{id};{last};{first};{mail};{id}",
        ),
        ("Login;Firstname;Surname;Matriculation number;E-Mail", "{id};{first};{last};;{mail}"),
        ("sep=;\nid;name;email", '="{id}";{first} {last};{mail}'),
        ("id,name,email", "'{id},{first} {last},Name <{mail}>"),
        ("id,name,email", "{id}.0,{first}\xa0{last},mailto:{mail}"),
        ('"id,name,email"', '"{id},{first} {last},{mail}"'),
    ],
)
def test_layouts_of_real_systems(read, header, row):
    rows = [row.format(id=s.id, first=s.first_name, last=s.last_name, mail=s.email) for s in CLASS]
    assert read("\n".join([header, *rows])) == CLASS


def test_titles_headings_totals_and_staff_are_no_students(read):
    text = (
        f"Test und Verlässlichkeit, WS 2026, Liste\n;;;\nStand;21.12.2026\n{HEAD}"
        f"Lehrende;;;\n;Ada;Lehr;l@example.org\nGruppe A;;;\n{ERIKA}\n"
        f"Übungsgruppe 2 (Mo 10:15)\n{HEAD}{JOERG};;;\nSumme;2;;\nStand: 21.12.2026\n"
    )
    assert read(text) == CLASS


@pytest.mark.parametrize(
    ("header", "cells", "groups", "team"),
    [
        ("Gruppe;Team", "Mo, 10 Uhr;7", ["Mo, 10 Uhr"], "7"),
        ("Tutor/-in;Übungsgruppe;Team-Nr.", "Benno;A;Rot", ["A", "Benno"], "Rot"),
        ("Groups;Team name", "A, B;-", ["A", "B"], ""),
        ("Gruppe;Abgabegruppe", "keiner Funktion oder Gruppe zugeordnet;kein Team", [], ""),
        ("Gruppen;Team", "Keine Gruppen;(not assigned)", [], ""),
    ],
)
def test_groups_tutors_and_teams(read, header, cells, groups, team):
    (student,) = read(f"id;name;{header}\n1;Li Na;{cells}")
    assert (student.groups, student.team) == (groups, team)
    assert all(student.is_in(group.upper()) for group in groups)
    assert not student.is_in("Mo")


def test_a_student_in_several_groups_is_one_student(read):
    head = "id;name;Gruppen;Team\n1;Li Na;Mo, 10 Uhr;Rot\n2;Bo Ek;;ROT\n"
    li, bo = read(head + "1;Li Na;Di;")
    assert (li.is_in("Mo, 10 Uhr"), li.is_in("Di"), li.team, bo.team) == (True, True, "Rot", "Rot")
    with pytest.raises(InputError, match=r'line 4: .* team "Blau", but in team "Rot" in line 2'):
        read(head + "1;Li Na;Di;Blau")
    with pytest.raises(InputError, match="already in line 2"):
        read(head + "1;Al Ma;Di;")


@pytest.mark.parametrize(
    ("header", "student", "others"),
    [
        ("Status", "autor", "dozent|tutor|user|accepted|awaiting|claiming"),
        (
            "Rolle/Status",
            "Kursmitglied",
            "Kursadministration|Kursbetreuung|Kursadministrator|Kurstutor|Warteliste|Aufnahmeantrag",
        ),
        ("Rolle/Status", "Gruppenmitglied", "Gruppenadministration|Gruppenadministrator"),
        ("Role/Status", "Course Member", "Course Administrator|Tutor|Waiting List|Subscriber"),
        ("Rollen", "Teilnehmer/in", "Trainer/in|Trainer/in ohne Bearbeitungsrecht|Keine Rollen"),
        ("Roles", "Student", "Teacher, Manager|Non-editing teacher"),
    ],
)
def test_only_students_are_taken_and_the_others_are_named(load, header, student, others):
    roles = others.split("|")
    rows = [f"{role};u{n};Ada;L{n};{n % 2 * f'900000{n}'}\n" for n, role in enumerate(roles)]
    head = f"{header};Anmeldename;Vorname;Nachname;Matrikelnummer\n"
    roster = load("".join([head, *rows, f"{student};ln;Li;Na;0100001"]))
    assert (ids(roster), roster.logins, roster.notes) == (["0100001"], {"0100001": "ln"}, [])
    assert left_out(roster) == [(f"Ada L{n}", False) for n in range(len(roles))]
    assert all(role in str(each) for role, each in zip(roles, roster.left_out, strict=True))


def test_the_heading_rows_of_studip_5_0(load):
    def block(heading, number):
        return f'{heading}\n"Frau";"Ada";"L{number}";"u{number}";"Weg 1\nOrt";"010000{number}"\n'

    headings = ["Lehrende", "Tutor/-innen", "Studierende", "Leser/-innen"]
    headings += ["Vorläufig akzeptierte Personen", "Anmeldeliste"]
    blocks = [block(heading, n) for n, heading in enumerate(headings)]
    blocks.insert(2, block("", 9).lstrip())
    head = "Anrede;Vorname;Nachname;Nutzernamen;Privatadr;Matrikelnummer\n"
    roster = load(head + "".join(blocks))
    assert ids(roster) == ["0100002"]
    assert left_out(roster) == [(f"Ada L{n}", False) for n in (0, 1, 9, 3, 4, 5)]


@pytest.mark.parametrize("end", ["\n", HEAD, "Gruppe A\n"])
def test_a_heading_holds_only_for_its_block(load, end):
    roster = load(f"Anmeldeliste\n{HEAD}Tutoren\n0999999;Ada;Lehr;\n{end}{ERIKA}")
    assert (roster.students, left_out(roster)) == (CLASS[:1], [("Ada Lehr", False)])


def test_titles_and_groups_that_name_a_teacher_rule_nobody_out(load):
    text = f"Dozent:\nAda Lehr\n{HEAD}Tutor (Benno)\n{ERIKA}Tutor: Bo Ek\n{JOERG}{ERIKA}"
    roster = load(text + "Tutorinnen und Tutoren (1)\n0999999;Bo;Ek;")
    assert (roster.students, left_out(roster)) == (CLASS, [("Bo Ek", False)])


def test_a_login_that_sounds_like_a_role_is_no_heading(load):
    assert ids(load("Login\nleser\nstudent\nab")) == ["leser", "student", "ab"]


def test_teams_that_may_be_none_are_named(load):
    rows = ["A;1", "B;1", "A;2", ";2", *["A;9"] * 6, "A;0", "A;0", "A;09"]
    roster = load("id;name;Gruppe;Team\n" + "".join(f"{n};N;{r}\n" for n, r in enumerate(rows)))
    assert re.findall(r'(\d) students of team "(.)"', "".join(roster.notes)) == [("7", "9")]
    assert [student.team for student in roster.students[-3:]] == ["", "", "9"]


def test_a_workbooks_sheet_for_the_waiting_list(tmp_path):
    book = openpyxl.Workbook()
    for title, row in [("Mitglieder", ERIKA), ("Warteliste", JOERG)]:
        sheet = book.create_sheet(title)
        sheet.append(HEAD.strip().split(";"))
        sheet.append(row.strip().split(";"))
    book.save(tmp_path / "a.xlsx")
    roster = load_roster(tmp_path / "a.xlsx")
    assert (roster.students, left_out(roster)) == (CLASS[:1], [(CLASS[1].name, False)])


def test_a_number_in_either_of_two_columns_goes_before_the_login(load):
    head = "Status;Name;Benutzername;Matrikelnummer;Matrikelnummer\n"
    roster = load(head + "autor;A;a;;01\nautor;B;b;02;\nautor;C;c;;\nautor;D;d;04;05")
    assert (ids(roster), left_out(roster)) == (["01", "02", "04"], [("C", True)])
    assert roster.notes == ['line 5: "D" has the ID 04, and not 05 from a later column']
    assert ids(load(head + "autor;A;a;;\ntutor;B;b;02;")) == ["a"]


@pytest.mark.parametrize(
    ("row", "who"),
    [(";Jörg;Groß;", "Jörg Groß"), ("#NV;Jörg;Groß;", "Jörg Groß"), (";;;j@x.org", "j@x.org")],
)
def test_someone_without_an_id_is_left_out_and_named_once(load, row, who):
    roster = load(f"{HEAD}{ERIKA}{row}\n{row}")
    assert (roster.students, left_out(roster)) == (CLASS[:1], [(who, True)])


@pytest.mark.parametrize(
    ("header", "values", "taken", "noted"),
    [
        ("Status", "immatrikuliert|accepted|", "012", ""),
        ("Status", "angemeldet|abgemeldet", "01", "1"),
        ("Status", "Student|Wiederholer|", "012", "1"),
        ("Rolle", "Mitglied|Sekretariat|Student, Tutor|", "023", "2"),
        ("Role", "Étudiant|Tutor", "0", "0"),
    ],
)
def test_unknown_roles_and_other_meanings_of_status(load, header, values, taken, noted):
    rows = [f"{n};N{n};{value}" for n, value in enumerate(values.split("|"))]
    roster = load("\n".join([f"id;name;{header}", *rows]))
    assert ids(roster) == list(taken)
    assert re.findall(r'"N(\d)"', " ".join(roster.notes)) == list(noted)
    assert len(roster.left_out) == len(rows) - len(taken)
    assert all(each.may_be_student == ("Sekr" in each.reason) for each in roster.left_out)


def test_a_moodle_list_without_ids_uses_the_addresses(read):
    students = read("Vorname,Nachname,ID-Nummer,E-Mail-Adresse\nErika,Müller,,e@example.org")
    assert students == [Student("e@example.org", "Erika", "Müller", "e@example.org")]


@pytest.mark.parametrize(
    "name", ["王小明", "Šárka Žák", "A&B_C #1", "محمد علي", "Martin King, Jr."]
)
def test_a_name_stays_itself(read, name):
    assert read(f"id;name\n1;{name}")[0].name == name


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + ERIKA + "\n" + ERIKA, 'line 4: the ID "0123456" is already in line 2'),
        ("id;name\nab1;A\nAB1;B", 'line 3: the ID "AB1" is already in line 2'),
        ("Status;id;name\nawaiting;1;Li Na", 'no students, only "Li Na" .listed as "awaiting"'),
        (HEAD + ERIKA + JOERG.replace(";", ","), "line 3: .* has no name"),
        (HEAD + "1,23E+06;Jörg;Groß;", "line 2: a spreadsheet has rounded the ID"),
        ("id,name,email\n1,Groß, Jörg,j@example.org", "line 2: .* are the columns shifted"),
        ("id,name\n1,Groß, Jörg", "line 2: the row has more cells"),
        (ERIKA + HEAD + JOERG, "line 1: a student stands above the header"),
        (ERIKA + JOERG, "no header names the columns"),
        ("Vorname;Nachname\nErika;Müller", "no column holds IDs"),
        ("Zahl;Name;E-Mail\n1234567;A;a@example.org", "if column 1 holds the IDs"),
        (HEAD, "no students"),
        ("", "empty"),
    ],
)
def test_a_faulty_roster_is_refused_by_line(read, text, cause):
    with pytest.raises(InputError, match=rf"students\.csv: .*{cause}"):
        read(text)


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman"])
def test_another_code_page_is_not_read_as_wrong_names(read, encoding):
    with pytest.raises(InputError, match=r"line 2: .* garbled"):
        read(HEAD + ERIKA, encoding)


def test_a_missing_roster(tmp_path):
    with pytest.raises(InputError, match=r"none\.csv: the roster cannot be read"):
        read_roster(tmp_path / "none.csv")


def test_a_workbook_with_number_cells_and_a_sheet_for_each_group(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Hinweise"])
    for number, student in zip([123456, 7654321.0], CLASS, strict=True):
        sheet = book.create_sheet(student.first_name)
        for row in (["Teilnehmende"], [], HEAD.strip().split(";")):
            sheet.append(row)
        sheet.append([number, student.first_name, student.last_name, student.email, "Notiz"])
    book["Erika"]["A4"].number_format = "0000000"
    book.save(tmp_path / "a.xlsx")
    assert read_roster(tmp_path / "a.xlsx") == CLASS
    sheet.append(["0123456", "Noch", "Einmal"])
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match=r'line 5 of sheet "Jörg Uwe".*line 4 of sheet "Erika"'):
        read_roster(tmp_path / "a.xlsx")


@pytest.mark.parametrize("student_id", ["0123456", "ab12", "e.m_x-1", "e@example.org", "7"])
def test_an_ordinary_id_is_its_own_file_name(student_id):
    assert safe_file_name(student_id) == student_id


@given(st.text() | st.sampled_from(["..", "../x", "CON", "nul.txt", "a.", "-a", "a" * 300]))
def test_any_id_gets_a_safe_name_of_its_own(student_id):
    name = safe_file_name(student_id)
    assert re.fullmatch(r"\w([\w.@+\-]{0,98}\w)?", name, re.ASCII)
    assert name.split(".")[0].upper() not in ("CON", "NUL")
    assert name != safe_file_name(student_id + "/")
    assert name == student_id or safe_file_name(name) != name


@pytest.mark.parametrize(
    ("text", "instead"),
    [
        ("Name;ID-Nummer;E-Mail\nA B;;a@example.org", ["addresses"]),
        ("Name;Matrikelnummer;Nutzername\nA B;;ab12", ["logins"]),
        ("Name;Nutzername\nA B;ab12", []),
        ("Name;E-Mail\nA B;a@example.org", []),
    ],
)
def test_an_empty_column_for_numbers_is_pointed_out(load, text, instead):
    assert re.findall(r"their (\w+) are the IDs", "".join(load(text).notes)) == instead


def test_a_second_address_in_a_cell_is_named(load):
    roster = load("id;Name;E-Mail\n1;A;a@x.org, a@y.org\n2;B;b@x.org <mailto:B@x.org>")
    assert [student.email for student in roster.students] == ["a@x.org", "b@x.org"]
    assert roster.notes == ['line 2: "A" has several addresses, and only a@x.org is used']
