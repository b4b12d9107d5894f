"""Whose a platform's folder is, and the way from a platform's list to its download."""

import io
import zipfile
from pathlib import Path

import pytest

from tests.support.semester import Semester
from tvex import classroom
from tvex.classroom.senders import Directory
from tvex.intake.collect import Problem, collect
from tvex.intake.roster import Student

NAMES = {
    "0100001": ("Jördis", "Weißmüller"),
    "0100002": ("Çağla", "Yılmaz"),
    "0100003": ("Łucja", "Żółć, von der Heide"),
    "0100004": ("Anna", "Meyer"),
    "0100005": ("Anna Lena", "Meyer"),
    "0100006": ("Šárka", "O'Neill-Žák"),
    "0100007": ("小明", "王"),
    "0100008": ("Иван", "Попов"),
    "0100009": ("Олег", "Серов"),
    "0100010": ("Max", "Muster"),
    "0100011": ("Max", "Muster"),
    "0100012": ("Martin", "Thomas"),
    "0100013": ("Thomas", "Martin"),
    "0100014": ("Maria Garcia", "Lopez"),
    "0100015": ("Ay", "Kaya"),
    "lnk": ("Li", "Nak"),
}
STUDENTS = [Student(id_, *name) for id_, name in NAMES.items()]
IVAN = "_" * 10 + "_" + "_" * 8
PHOTO = b"GIF89a"


def numbers(path, logins=None):
    found = Directory(STUDENTS, logins).folder_of(f"all.zip/{path}/scan.pdf")
    return [each.removeprefix("01000").lstrip("0") for each in found[1]] if found else []


@pytest.mark.parametrize(
    ("folder", "owners"),
    [
        ("Blatt_2_Abgaben_2026/Weissmueller_Joerdis_j_w.2_312", "1"),
        ("Team 7/Y__lmaz_Ca__la_cy_313", "2"),
        ("Yilmaz_Cagla_cy_313", "2"),
        ("Y_lmaz_Ça_la_cy_313", "2"),
        ("__o____, von der Heide___ucja_lz_4", "3"),
        ("Meyer_Anna_lena_5", "4"),
        ("Meyer_Anna Lena_alm_5", "5"),
        ("Meyer_Anna_lena_m_5", "4 5"),
        ("O'Neill-__ak_Sarka_s@uni.example_6", "6"),
        ("___" + "_" + "______" + "_xm1_7", "7"),
        (f"{IVAN}_ip_8", "8 9"),
        ("Muster_Max_mm_9", "10 11"),
        ("Muster_Max_0100011_9", "11"),
        ("Thomas_Martin_mt_9", "12"),
        ("Garcia Lopez_Maria_mg_9", "14"),
        ("Kaya_Ay__e_ak_9", ""),
        ("Neuname_Li_lnk_9", "lnk"),
        ("Fremd_Fred_x_lnk_9", ""),
        ("Meyer_Anna_am_5/b.zip/Muster_Max_0100011_9", "4"),
        ("Żółć, von der Heide, Łucja (l@uni.example)/Aufgabe 1", "3"),
        ("Muster, Max (100010)/Aufgabe 2", "10"),
        ("Muster, Max (mm)/Aufgabe 2", "10 11"),
        ("Meyer, Anna (0999999)/Aufgabe 2", ""),
        ("Meyer, Anna (0100010)/Aufgabe 2", "10"),
        ("Nak, Li (0100099)/Aufgabe 1", "lnk"),
        ("Anna_Lena_Meyer/Answer", "5"),
        ("Dr._Anna_Meyer,_M.Sc./Answer", "4"),
        ("Ça?la_Y?lmaz/Answer", "2"),
        ("Abgaben/Weißmüller, Jördis/Blatt 2", "1"),
        ("0100002", "2"),
        ("lnk/Blatt 2", ""),
        ("Jördis Weißmüller_12_assignsubmission_file", "1"),
    ],
)
def test_whom_a_folder_fits(folder, owners):
    assert numbers(folder) == owners.split()


@pytest.mark.parametrize(
    ("folder", "owners"),
    [
        (f"{IVAN}_i_p_8", "8"),
        ("Muster_Max_M.Muster_9", "10"),
        ("Muster, Max (mm2)/Aufgabe 1", "11"),
        ("Muster_Max_mm3_9", ""),
        ("Muster_Max Otto_mm2_9", "11"),
    ],
)
def test_logins_tell_namesakes_apart(folder, owners):
    logins = {"0100008": "i_p", "0100009": "os", "0100010": "m.muster", "0100011": "mm2"}
    assert numbers(folder, logins) == owners.split()


def download(files, packed):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    if packed:
        Path("download").write_bytes(stream.getvalue())
    else:
        zipfile.ZipFile(stream).extractall("download")
    return "download"


@pytest.mark.parametrize("packed", [True, False])
def test_studips_file_list_and_the_plugins_folders(tmp_path, monkeypatch, packed):
    monkeypatch.chdir(tmp_path)
    listing = (
        "\ufeffName;Größe;Vorname;Nachname;Downloads;Datum;Pfad\n"
        "a b.gif;6;Çağla;Yılmaz;0;24.12.2026 21:30;Übung 2/a b.gif\n"
        "c.gif;6;Anna;Meyer;0;24.12.2026 21:30;c.gif\n"
        "d.gif;6;Anna;Meyer;0;24.12.2026 21:30;d.gif\n"
        "d.gif;6;Li;Nak;0;24.12.2026 21:30;d.gif\n"
    )
    names = ["Übung_2/[3]_a_b.gif", "c.gif", "d.gif", "Li_Nak/Answer/e.gif", "Li_Nak/Feedback/f"]
    files = dict.fromkeys(names, PHOTO) | {"archive_filelist.csv": listing, "Ay_Kaya/Answer/": ""}
    directory = Directory(STUDENTS)
    found = {
        item.file[-1] if isinstance(item, Problem) else item.name[-5]: (
            item.message if isinstance(item, Problem) else directory.senders(item)
        )
        for item in collect([download(files, packed)])
    }
    assert found == {
        **{"b": ["0100002"], "c": ["0100004"], "d": [], "e": ["lnk"]},
        "f": "it lies in a folder for feedback, and is no submission",
    }


def test_from_a_platforms_list_to_its_download(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)

    def issue(*rows):
        head = "Rolle/Status,Anmeldename,Vorname,Nachname,Matrikelnummer"
        Path("list.csv").write_text("\n".join([head, *rows]), "utf-8")
        return semester.generate("--only=2.4", roster="list.csv")

    def waiting():
        files = classroom.waiting_files(semester.room)
        return {file.arrival.name.split("/")[1]: file.outcome.student for file in files}

    run = issue("Kursmitglied,cy,Çağla,Yılmaz,0100001", "Warteliste,gl,Gunda,Lau,0100009")
    assert run.status == 0
    assert 'line 3: "Gunda Lau" is left out: listed as "Warteliste"' in run.err
    # This file is stored before any roster tells whose it is, and must not be stored again.
    semester.grade(download({"Li Na/a.gif": PHOTO}, packed=True))
    rows = ["Kursmitglied,c_y,Çağla,Yılmaz,0100002", "Kursmitglied,ln,Li,Na,0100003"]
    run = issue(*rows, "Kursmitglied,oq,Otto,Quendel,")
    assert run.status == 1
    assert '"Otto Quendel" is left out: the row has no ID' in run.err
    run = issue("Kursmitglied,cy,Çağla,Yılmaz,")
    assert "cy is taken for Çağla Yılmaz (0100001)" in run.err
    assert list(semester.room.students()) == ["0100001", "0100002", "0100003"]

    owners = {"Y__lmaz_Ca__la_cy_3": "0100001", "Y__lmaz_Ca__la_c_y_4": "0100002"}
    owners |= {"Çağla_Yılmaz": None, "Na, Li": "0100003", "Li Na": None}
    files = {f"{folder}/a.gif": PHOTO for folder in owners if folder != "Çağla_Yılmaz"}
    for _ in range(2):
        semester.grade(download(files | {"Çağla_Yılmaz/Answer/a.gif": PHOTO}, packed=True))
        assert waiting() == owners
        assert len(classroom.waiting_files(semester.room)) == len(owners)
